//! The cartridge header, with GBATEK's offsets.

use anyhow::{Context, Result, ensure};

use super::{Rom, continue_crc16, crc16, put};

const ARM9_FIELDS: usize = 0x20;
const ARM7_FIELDS: usize = 0x30;
const BANNER_OFFSET: usize = 0x68;
const LOGO: usize = 0xC0;
const LOGO_CRC: usize = 0x15C;
const HEADER_CRC: usize = 0x15E;

/// The parts' offsets in the file.
pub struct Layout {
    pub arm9: u32,
    pub arm7: u32,
    pub banner: u32,
    pub end: u32,
}

pub fn write(file: &mut [u8], rom: &Rom, layout: &Layout, title: &str) {
    let short_title = title.lines().next().unwrap_or_default().bytes();
    let short_title = short_title.filter(|byte| (b' '..=b'~').contains(byte));
    let short_title: Vec<u8> = short_title.take(12).collect();
    put(file, 0, &short_title.to_ascii_uppercase());
    // The game and maker codes of homebrew.
    put(file, 0x0C, b"####00");
    // The chip holds 128 KiB << n.
    file[0x14] = layout.end.div_ceil(128 << 10).next_power_of_two().ilog2() as u8;

    let mut put_words = |offset, words: &[u32]| {
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        put(file, offset, &bytes);
    };
    for (fields, offset, binary) in [
        (ARM9_FIELDS, layout.arm9, &rom.arm9),
        (ARM7_FIELDS, layout.arm7, &rom.arm7),
    ] {
        let size = binary.bytes.len().next_multiple_of(4) as u32;
        put_words(fields, &[offset, binary.entry, binary.address, size]);
    }
    // Cartridge timings for plain and for encrypted commands.
    put_words(0x60, &[0x0058_6000, 0x0018_08F8, layout.banner]);
    put_words(0x80, &[layout.end, 0x4000]);

    let secure_area_crc = crc16(&file[0x4000..0x8000]);
    put(file, 0x6C, &secure_area_crc.to_le_bytes());
    // The secure area's delay.
    put(file, 0x6E, &0x051Eu16.to_le_bytes());
    write_logo(file);
    let header_crc = crc16(&file[..HEADER_CRC]);
    put(file, HEADER_CRC, &header_crc.to_le_bytes());
}

/// Nintendo's logo is not ours to ship, but loaders recognise a ROM by the logo's checksum.
/// So the field is blank, except for two bytes that give it the same checksum.
fn write_logo(file: &mut [u8]) {
    const EXPECTED: u16 = 0xCF56;
    let blank = crc16(&file[LOGO..LOGO_CRC - 2]);
    let mut endings = (0..=u16::MAX).map(u16::to_le_bytes);
    let ending = endings.find(|ending| continue_crc16(blank, ending) == EXPECTED);
    put(
        file,
        LOGO_CRC - 2,
        &ending.expect("two bytes reach every CRC-16"),
    );
    put(file, LOGO_CRC, &EXPECTED.to_le_bytes());
}

/// The ARM9 binary of any ROM. Checks the header as far as an emulator relies on it.
pub fn arm9_binary(file: &[u8]) -> Result<&[u8]> {
    ensure!(file.len() >= 0x200, "it is too short for a header");
    ensure!(
        file[HEADER_CRC..][..2] == crc16(&file[..HEADER_CRC]).to_le_bytes(),
        "its header's checksum is wrong"
    );
    let word = |at: usize| u32::from_le_bytes(std::array::from_fn(|i| file[at + i])) as usize;
    ensure!(word(BANNER_OFFSET) < file.len(), "it is cut short");
    let binary = |fields: usize| {
        let bytes = file.get(word(fields)..);
        let bytes = bytes.and_then(|bytes| bytes.get(..word(fields + 12)));
        bytes.context("it is cut short")
    };
    binary(ARM7_FIELDS)?;
    binary(ARM9_FIELDS)
}
