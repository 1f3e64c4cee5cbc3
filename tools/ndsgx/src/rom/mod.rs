//! The .nds file: a header, the two processors' binaries, and a banner.

mod banner;
mod binary;
pub mod bundled;
mod header;
pub mod scene;

use anyhow::{Context, Result, ensure};
pub use banner::{Banner, MAX_BANNER_BYTES};
pub use binary::{Binary, is_elf};
pub use header::arm9_binary;

use crate::mailbox::{self, Field, Mailbox};

/// For programs that bring no ARM7 binary: `mov r0, #0x04000000; mov r1, #0x80`, then
/// `strb r1, [r0, #0x301]` (halt) in a loop.
const IDLE_ARM7: [u32; 4] = [0xE3A0_0301, 0xE3A0_1080, 0xE5C0_1301, 0xEAFF_FFFD];

pub struct Rom {
    arm9: Binary,
    arm7: Binary,
}

impl Rom {
    /// An ARM9 program, with the ARM7 binary that it carries or else one that only sleeps.
    pub fn from_elf(elf: &[u8]) -> Result<Self> {
        let idle = IDLE_ARM7.map(u32::to_le_bytes);
        let arm7 = binary::embedded_arm7(elf)?.unwrap_or(idle.as_flattened());
        Self::with_arm7(elf, Binary::arm7(arm7)?)
    }

    pub fn with_arm7(elf: &[u8], arm7: Binary) -> Result<Self> {
        let arm9 = Binary::from_elf(elf, &[binary::MAIN_RAM])?;
        let (nine, seven) = (arm9.range(), arm7.range());
        ensure!(
            nine.end <= seven.start || seven.end <= nine.start,
            "the ARM9 binary, at {nine:#010x?}, overlaps the ARM7's, at {seven:#010x?}"
        );
        Ok(Self { arm9, arm7 })
    }

    pub fn arm9(&self) -> &[u8] {
        &self.arm9.bytes
    }

    pub fn arm7(&self) -> &[u8] {
        &self.arm7.bytes
    }

    /// Appends data that the program finds through its mailbox.
    pub fn with_payload(mut self, payload: &[u8]) -> Result<Self> {
        let code_end = self.arm9.range().end;
        let mut mailbox = Mailbox::find(&mut self.arm9.bytes)?
            .context("only a program with nds-gx's start-up can take a payload")?;
        let address = mailbox.get(Field::PayloadAddress);
        ensure!(
            address >= code_end,
            "the program's payload address is inside its code"
        );
        let limit = binary::ARM7_ADDRESS.min(self.arm7.address);
        let (size, room) = (payload.len(), limit.saturating_sub(address) as usize);
        ensure!(
            size <= room && room > 0,
            "{size} bytes do not fit in main RAM, where the program leaves {room}"
        );
        mailbox.set(Field::PayloadBytes, size as u32);
        self.arm9
            .bytes
            .resize((address - mailbox::ADDRESS) as usize, 0);
        self.arm9.bytes.extend(payload);
        Ok(self)
    }

    pub fn to_bytes(&self, banner: &Banner) -> Vec<u8> {
        // The ARM9 binary starts after the secure area, which a loader would try to decrypt.
        let mut rom = vec![0; 0x8000];
        let mut append = |part: &[u8]| {
            let offset = rom.len() as u32;
            rom.extend(part);
            rom.resize(rom.len().next_multiple_of(0x200), 0);
            offset
        };
        let layout = header::Layout {
            arm9: append(&self.arm9.bytes),
            arm7: append(&self.arm7.bytes),
            banner: append(banner.as_bytes()),
            end: append(&[]),
        };
        header::write(&mut rom, self, &layout, &banner.title);
        rom
    }
}

fn put(bytes: &mut [u8], offset: usize, value: &[u8]) {
    bytes[offset..][..value.len()].copy_from_slice(value);
}

/// The BIOS's checksum, also known as CRC-16/MODBUS.
fn crc16(bytes: &[u8]) -> u16 {
    continue_crc16(0xFFFF, bytes)
}

fn continue_crc16(crc: u16, bytes: &[u8]) -> u16 {
    bytes.iter().fold(crc, |crc, &byte| {
        (0..8).fold(crc ^ u16::from(byte), |crc, _| {
            (crc >> 1) ^ ((crc & 1) * 0xA001)
        })
    })
}
