//! A program's ELF file: what is loaded, and the names of its functions.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use object::elf::{EM_ARM, PT_LOAD};
use object::read::elf::{ElfFile32, FileHeader, ProgramHeader};
use object::{LittleEndian as LE, Object, ObjectSymbol, SymbolKind};

use crate::bus::MAIN_BYTES;
use crate::mailbox::ADDRESS;

pub struct Program {
    /// Main RAM, as a loader leaves it.
    pub memory: Vec<u8>,
    functions: BTreeMap<u32, String>,
}

impl Program {
    pub fn parse(elf: &[u8]) -> Result<Self> {
        let file = ElfFile32::<LE>::parse(elf).context("it is not a 32-bit ELF file")?;
        let machine = file.elf_header().e_machine(LE);
        ensure!(machine == EM_ARM, "it is not a program for the DS");

        let mut memory = vec![0; MAIN_BYTES];
        for segment in file.elf_program_headers() {
            let data = segment.data(LE, elf).ok().context("it is cut short")?;
            if segment.p_type(LE) == PT_LOAD && !data.is_empty() {
                let start = segment.p_paddr(LE).wrapping_sub(ADDRESS) as usize;
                let room = memory
                    .get_mut(start..)
                    .and_then(|it| it.get_mut(..data.len()));
                room.context("it does not fit main RAM")?
                    .copy_from_slice(data);
            }
        }
        let functions = file.symbols().filter(|it| it.kind() == SymbolKind::Text);
        let functions = functions.filter_map(|symbol| {
            let name = rustc_demangle::demangle(symbol.name().ok()?);
            Some((symbol.address() as u32, format!("{name:#}")))
        });
        Ok(Self {
            memory,
            functions: functions.collect(),
        })
    }

    pub fn function_at(&self, address: u32) -> &str {
        let before = self.functions.range(..=address).next_back();
        before.map_or("(no symbol)", |(_, name)| name)
    }
}
