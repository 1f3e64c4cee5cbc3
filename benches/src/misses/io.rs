//! As much of the registers as the benchmarks need. Nothing here takes any time.

use nds_gx::hw::registers as reg;

use crate::bus::MAIN_BYTES;
use crate::geometry::Geometry;
use crate::meter::Meter;

const BASE: usize = 0x0400_0000;
const VBLANK_LINE: u32 = 192;
const LINES: u32 = 263;

const DISPSTAT: usize = reg::DISPSTAT.address();
const DMA: usize = reg::DMA.address();
/// The halves of `System`'s clock.
const CLOCK_LOW: usize = reg::TIMERS.address() + 8;
const CLOCK_HIGH: usize = CLOCK_LOW + 4;
const KEYS: usize = reg::KEYINPUT.address();
const NO_KEY_DOWN: u32 = 0x3FF;
const IF: usize = reg::IF.address();
const QUOTIENT: usize = 0x0400_02A0;
const ROOT: usize = 0x0400_02B4;

pub struct Io {
    /// What was last written to each register.
    bytes: [u8; 0x1100],
    line: u32,
    requests: u32,
    /// The clock is read as its high half, its low half, and its high half again.
    clock: (u32, u8),
    geometry: Geometry,
}

impl Io {
    pub fn new() -> Self {
        Self {
            bytes: [0; _],
            line: 0,
            requests: 0,
            clock: (0, 0),
            geometry: Geometry::new(),
        }
    }

    #[inline]
    pub fn interrupts(&self) -> bool {
        self.requests != 0
            && self.requests & self.word(reg::IE.address()) & self.word(reg::IME.address()) != 0
    }

    pub fn begin_vblank(&mut self) {
        (self.line, self.requests) = (VBLANK_LINE, 1);
    }

    /// The word that holds `address`.
    pub fn read(&mut self, address: u32, meter: &mut Meter) -> u32 {
        let address = address as usize & !3;
        match address {
            DISPSTAT => {
                // Each look at the display finds it a line further on, so no wait is long.
                self.line = (self.line + 1) % LINES;
                self.requests |= u32::from(self.line == VBLANK_LINE);
                self.word(address) & 0xFFFF | self.line << 16
            }
            CLOCK_LOW | CLOCK_HIGH => {
                let (count, reads) = &mut self.clock;
                if *reads == 0 {
                    *count = meter.read_clock();
                }
                *reads = (*reads + 1) % 3;
                *count >> if address == CLOCK_HIGH { 16 } else { 0 } & 0xFFFF
            }
            KEYS => NO_KEY_DOWN,
            IF => self.requests,
            QUOTIENT..0x0400_02B0 => (self.divide() >> (8 * (address - QUOTIENT))) as u32,
            ROOT => self.double(reg::SQRT_PARAM.address()).isqrt() as u32,
            _ => self
                .geometry
                .read(address)
                .unwrap_or_else(|| self.word(address)),
        }
    }

    pub fn write(&mut self, address: u32, bytes: &[u8], main: &[u8]) {
        let address = address as usize;
        let register = self.bytes.get_mut(address.wrapping_sub(BASE)..);
        let Some(register) = register.and_then(|it| it.get_mut(..bytes.len())) else {
            return;
        };
        register.copy_from_slice(bytes);
        let word = self.word(address & !3);
        match address {
            IF => self.requests &= !word,
            DMA..0x0400_00E0 if (address - DMA) % 12 == 8 && word >> 31 != 0 => {
                self.transfer(address - 8, word & 0x1F_FFFF, main);
            }
            _ => self.geometry.write(address, word),
        }
    }

    /// DMA reads past the cache. Only a list that it sends has any effect on the program.
    fn transfer(&mut self, channel: usize, words: u32, main: &[u8]) {
        let (source, destination) = (self.word(channel), self.word(channel + 4));
        let (list, _) = main[source as usize % MAIN_BYTES..].as_chunks();
        for &word in list.iter().take(words as usize) {
            self.geometry
                .write(destination as usize, u32::from_le_bytes(word));
        }
        self.bytes[channel + 11 - BASE] &= 0x7F;
    }

    /// The quotient, and the remainder above it.
    fn divide(&self) -> u128 {
        let mode = self.word(reg::DIVCNT.address()) & 3;
        let operand = |address: usize, is_wide: bool| match is_wide {
            true => self.double(address) as i64,
            false => (self.word(address) as i32).into(),
        };
        let numerator = operand(reg::DIV_NUMER.address(), mode != 0);
        let (quotient, remainder) = match operand(reg::DIV_DENOM.address(), mode == 2) {
            0 => (if numerator < 0 { 1 } else { -1 }, numerator),
            by => (numerator.wrapping_div(by), numerator.wrapping_rem(by)),
        };
        u128::from(quotient as u64) | u128::from(remainder as u64) << 64
    }

    fn word(&self, address: usize) -> u32 {
        let bytes = self.bytes.get(address.wrapping_sub(BASE)..);
        let bytes = bytes.and_then(<[u8]>::first_chunk);
        bytes.map_or(0, |&bytes| u32::from_le_bytes(bytes))
    }

    fn double(&self, address: usize) -> u64 {
        u64::from(self.word(address)) | u64::from(self.word(address + 4)) << 32
    }
}
