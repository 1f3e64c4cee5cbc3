//! The ARM9's memory, as nds-gx's start-up code maps it.

use crate::cache::Cache;
use crate::io::Io;
use crate::mailbox;
use crate::meter::{Event, Meter};

pub const MAIN_BYTES: usize = 4 << 20;
pub const DTCM: u32 = 0x02FF_8000;
/// What the two processors share, which is not cached.
const SHARED: u32 = 0x02FF_C000;

pub struct Bus {
    pub main: Vec<u8>,
    itcm: Vec<u8>,
    dtcm: Vec<u8>,
    data_cache: Cache,
    code_cache: Cache,
    pub io: Io,
    pub meter: Meter,
    pub mailbox_was_written: bool,
}

impl Bus {
    pub fn new(main: Vec<u8>, meter: Meter) -> Self {
        Self {
            main,
            itcm: vec![0; 32 << 10],
            dtcm: vec![0; 16 << 10],
            data_cache: Cache::new(4 << 10),
            code_cache: Cache::new(8 << 10),
            io: Io::new(),
            meter,
            mailbox_was_written: false,
        }
    }

    #[inline]
    pub fn fetch(&mut self, address: u32) -> u32 {
        self.meter.count(Event::Instructions);
        if is_cached(address) && self.code_cache.read_misses(address) {
            self.meter.count(Event::Code);
        }
        self.memory(address)
            .map_or(0, |bytes| u32::from_le_bytes(*bytes))
    }

    #[inline]
    pub fn read<const N: usize>(&mut self, address: u32) -> [u8; N] {
        if is_cached(address) && self.data_cache.read_misses(address) {
            self.meter.count(Event::Data);
        }
        if let Some(bytes) = self.memory(address) {
            return *bytes;
        }
        let word = self.io.read(address, &mut self.meter).to_le_bytes();
        std::array::from_fn(|index| word[(address as usize + index) % 4])
    }

    #[inline]
    pub fn write<const N: usize>(&mut self, address: u32, bytes: [u8; N]) {
        if is_cached(address) && !self.data_cache.holds(address) {
            self.meter.count(Event::Writes);
        }
        self.mailbox_was_written |= address.wrapping_sub(mailbox::ADDRESS) < mailbox::BYTES as u32;
        match self.memory(address) {
            Some(room) => *room = bytes,
            None => self.io.write(address, &bytes, &self.main),
        }
    }

    /// The bytes at `address`, unless it is that of a register or of video memory.
    #[inline]
    fn memory<const N: usize>(&mut self, address: u32) -> Option<&mut [u8; N]> {
        let memory = match address {
            ..mailbox::ADDRESS => &mut self.itcm,
            DTCM..SHARED => &mut self.dtcm,
            mailbox::ADDRESS..DTCM | SHARED..0x0300_0000 => &mut self.main,
            _ => return None,
        };
        let offset = address as usize & (memory.len() - N);
        memory[offset..].first_chunk_mut()
    }
}

fn is_cached(address: u32) -> bool {
    (mailbox::ADDRESS..DTCM).contains(&address)
}
