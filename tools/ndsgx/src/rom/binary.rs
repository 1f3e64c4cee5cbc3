//! One processor's program, as the loader copies it to memory.

use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use object::elf::{EM_ARM, ET_EXEC, PT_LOAD};
use object::read::elf::{ElfFile32, FileHeader, ProgramHeader};
use object::{LittleEndian as LE, Object, ObjectSection};

/// The part of main RAM that a loader may fill.
pub const MAIN_RAM: Range<u32> = 0x0200_0000..0x023B_FE00;
/// The ARM7's own memory, where its binary may also be loaded.
pub const ARM7_RAM: Range<u32> = 0x037F_8000..0x0380_7E00;
/// Where an ARM7 binary goes when nothing says otherwise.
pub const ARM7_ADDRESS: u32 = 0x0238_0000;

/// The flag with which devkitARM's and BlocksDS' link scripts mark a segment for the DSi alone.
const DSI_SEGMENT: u32 = 0x0010_0000;

#[derive(Clone)]
pub struct Binary {
    pub address: u32,
    pub entry: u32,
    pub bytes: Vec<u8>,
}

impl Binary {
    /// Lays out the segments by their load addresses, which must all lie in one of `memories`.
    pub fn from_elf(elf: &[u8], memories: &[Range<u32>]) -> Result<Self> {
        let file = parse(elf)?;
        let mut segments = Vec::new();
        for segment in file.elf_program_headers() {
            let is_loaded = segment.p_type(LE) == PT_LOAD && segment.p_filesz(LE) > 0;
            if is_loaded && segment.p_flags(LE) & DSI_SEGMENT == 0 {
                let data = segment.data(LE, elf).ok();
                let data = data.context("the ELF file is cut short")?;
                segments.push((segment.p_paddr(LE), data));
            }
        }
        let address = segments.iter().map(|&(address, _)| address).min();
        let address = address.context("the ELF file has no code; was it linked with -Tlink.x?")?;
        let Some(memory) = memories.iter().find(|memory| memory.contains(&address)) else {
            bail!(
                "the program is linked at {address:#010x}, outside the DS's RAM; link it with -Tlink.x"
            );
        };

        let mut bytes = Vec::new();
        for (start, data) in segments {
            let end = u64::from(start) + data.len() as u64;
            ensure!(
                end <= memory.end.into(),
                "a segment ends at {end:#010x}, but a loader stops at {:#010x}",
                memory.end
            );
            let range = (start - address) as usize..(end - u64::from(address)) as usize;
            bytes.resize(bytes.len().max(range.end), 0);
            bytes[range].copy_from_slice(data);
        }
        let entry = file.elf_header().e_entry(LE);
        let binary = Self {
            address,
            entry,
            bytes,
        };
        ensure!(
            binary.range().contains(&entry),
            "the entry point, {entry:#010x}, is outside the program"
        );
        Ok(binary)
    }

    /// An ARM7 program, from an ELF file or from a raw binary that starts at its first byte.
    pub fn arm7(file: &[u8]) -> Result<Self> {
        if is_elf(file) {
            return Self::from_elf(file, &[MAIN_RAM, ARM7_RAM]);
        }
        let room = (MAIN_RAM.end - ARM7_ADDRESS) as usize;
        ensure!(
            (4..=room).contains(&file.len()),
            "an ARM7 binary has 4 to {room} bytes, not {}",
            file.len()
        );
        Ok(Self {
            address: ARM7_ADDRESS,
            entry: ARM7_ADDRESS,
            bytes: file.to_vec(),
        })
    }

    pub fn range(&self) -> Range<u32> {
        self.address..self.address + self.bytes.len() as u32
    }
}

pub fn is_elf(file: &[u8]) -> bool {
    file.starts_with(b"\x7fELF")
}

/// The ARM7 binary that nds-gx's start-up puts into the ARM9's ELF file.
pub fn embedded_arm7(elf: &[u8]) -> Result<Option<&[u8]>> {
    let file = parse(elf)?;
    let section = file.section_by_name(".arm7");
    let data = section.map(|section| section.data()).transpose()?;
    Ok(data.filter(|data| !data.is_empty()))
}

fn parse(elf: &[u8]) -> Result<ElfFile32<'_, LE>> {
    ensure!(is_elf(elf), "it is not an ELF file");
    let file =
        ElfFile32::<LE>::parse(elf).context("it is not a whole 32-bit ELF file for the DS")?;
    let header = file.elf_header();
    ensure!(header.e_machine(LE) == EM_ARM, "it is not built for ARM");
    ensure!(header.e_type(LE) == ET_EXEC, "it is not a linked program");
    Ok(file)
}
