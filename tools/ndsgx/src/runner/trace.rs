//! A reference that follows a program built with the feature `trace`, so that its frames can be saved.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail};
use nds_gx::gx::{Gpu, Memory, Opcode, RenderSettings, Sink};
use nds_gx::reference::Reference;

const REGISTER: u32 = 1;
const VRAM: u32 = 2;

/// Records cut both streams anywhere, so each keeps what is not yet whole.
#[derive(Default)]
pub struct Trace {
    reference: Option<Reference>,
    registers: BTreeMap<u32, u32>,
    commands: Vec<u8>,
    events: Vec<u8>,
}

impl Trace {
    /// Takes more of the commands, which are in the packed format.
    pub fn take_commands(&mut self, bytes: &[u8]) {
        self.commands.extend(bytes);
        let (words, reference) = (
            words(&self.commands),
            self.reference.get_or_insert_default(),
        );
        let mut rest = words.as_slice();
        while let Some((header, mut params)) = rest.split_first() {
            let opcodes = header.to_le_bytes().into_iter().filter_map(Opcode::from_id);
            if opcodes.clone().map(Opcode::param_count).sum::<usize>() > params.len() {
                break;
            }
            for opcode in opcodes.filter(|&opcode| opcode != Opcode::Nop) {
                reference.write(
                    opcode,
                    params.split_off(..opcode.param_count()).unwrap_or_default(),
                );
            }
            rest = params;
        }
        self.commands.drain(..4 * (words.len() - rest.len()));
    }

    /// Takes more of the writes to the render registers and to video memory.
    pub fn take_events(&mut self, bytes: &[u8]) -> Result<()> {
        self.events.extend(bytes);
        let (words, reference) = (words(&self.events), self.reference.get_or_insert_default());
        let mut rest = words.as_slice();
        loop {
            rest = match *rest {
                [REGISTER, address, value, ref after @ ..] => {
                    self.registers.insert(address, value);
                    reference
                        .set_settings(&RenderSettings::from_registers(self.registers.clone())?);
                    after
                }
                [VRAM, memory, offset, count, ref after @ ..] if after.len() >= count as usize => {
                    let (written, after) = after.split_at(count as usize);
                    let memory = if memory == 0 {
                        Memory::Texture
                    } else {
                        Memory::Palette
                    };
                    reference.write_vram(memory, offset, written)?;
                    after
                }
                [] | [REGISTER | VRAM, ..] => break,
                _ => bail!("the program's trace is damaged"),
            };
        }
        self.events.drain(..4 * (words.len() - rest.len()));
        Ok(())
    }

    /// Saves the last whole frame as a scene folder.
    pub fn save(&self, folder: &Path) -> Result<()> {
        let reference = self.reference.as_ref();
        reference
            .context("to save a frame, build the program with `--features nds-gx/trace`")?
            .save_scene(folder)?;
        eprintln!("Wrote {}", folder.display());
        Ok(())
    }
}

fn words(bytes: &[u8]) -> Vec<u32> {
    let whole = bytes.as_chunks().0.iter();
    whole.copied().map(u32::from_le_bytes).collect()
}
