//! Which VRAM banks hold textures and palettes, and writing to them.

use super::registers::{LCDC_VRAM, RW, VRAMCNT};
use super::scan;
use crate::display::Bank;
use crate::gx::{Memory, VramError};

const KIB: usize = 1024;
const ENABLED: u8 = 0x80;
const FOR_CPU: u8 = ENABLED;
const FOR_3D: u8 = ENABLED | 3;

/// So few that copying them takes well under a line.
const WORDS_AT_ONCE: usize = 256;

impl Bank {
    const ALL: [Self; 7] = [
        Self::A,
        Self::B,
        Self::C,
        Self::D,
        Self::E,
        Self::F,
        Self::G,
    ];

    const fn memory(self) -> Memory {
        match self {
            Self::A | Self::B | Self::C | Self::D => Memory::Texture,
            Self::E | Self::F | Self::G => Memory::Palette,
        }
    }

    const fn bytes(self) -> usize {
        match self {
            Self::A | Self::B | Self::C | Self::D => 128 * KIB,
            Self::E => 64 * KIB,
            Self::F | Self::G => 16 * KIB,
        }
    }

    /// Where the CPU sees it, from the start of bank A.
    const fn cpu_offset(self) -> usize {
        match self {
            Self::G => 592 * KIB,
            Self::F => 576 * KIB,
            _ => self as usize * 128 * KIB,
        }
    }
}

/// The banks that belong to the 3D engine. The others are left alone, for 2D layers or sprites.
///
/// Banks are laid end to end in alphabetical order, so each memory starts at offset 0 and has no
/// gaps.
///
/// ```
/// use nds_gx::{gx::Memory, hw::{Bank, Banks}};
///
/// const BESIDE_A_CONSOLE: Banks = Banks::ALL.without(Bank::C);
/// assert_eq!(BESIDE_A_CONSOLE.bytes(Memory::Texture), 384 * 1024);
/// ```
#[doc(alias("vramSetBankA", "VRAMCNT"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Banks(u8);

impl Banks {
    /// No bank: untextured drawing only.
    pub const NONE: Self = Self(0);
    /// 512 KiB of textures and 96 KiB of palettes.
    pub const ALL: Self = Self(0x7F);

    /// Adds `bank`.
    #[must_use]
    pub const fn with(self, bank: Bank) -> Self {
        Self(self.0 | 1 << bank as u8)
    }

    /// Removes `bank`.
    #[must_use]
    pub const fn without(self, bank: Bank) -> Self {
        Self(self.0 & !(1 << bank as u8))
    }

    /// Whether `bank` is one of them.
    pub const fn contains(self, bank: Bank) -> bool {
        self.0 & 1 << bank as u8 != 0
    }

    /// How large they make `memory`.
    pub const fn bytes(self, memory: Memory) -> u32 {
        self.bytes_before(Bank::ALL.len(), memory) as u32
    }

    const fn bytes_before(self, mut index: usize, memory: Memory) -> usize {
        let mut bytes = 0;
        while index > 0 {
            index -= 1;
            let bank = Bank::ALL[index];
            if self.contains(bank) && bank.memory() as u8 == memory as u8 {
                bytes += bank.bytes();
            }
        }
        bytes
    }

    /// Where `bank` starts in its memory.
    const fn offset(self, bank: Bank) -> usize {
        self.bytes_before(bank as usize, bank.memory())
    }

    /// The `VRAMCNT` value that puts `bank` there.
    const fn control(self, bank: Bank) -> u8 {
        let slot = match (bank.memory(), self.offset(bank)) {
            (Memory::Texture, offset) => offset / (128 * KIB),
            // Palette banks can start at 0, 16, 64 or 80 KiB.
            (_, offset) => offset / (16 * KIB) % 2 + offset / (64 * KIB) * 2,
        };
        FOR_3D | (slot as u8) << 3
    }

    /// The `VRAMCNT` value for each bank, or 0 for one that is not ours.
    #[inline(always)]
    const fn controls(self) -> [u8; 7] {
        let mut controls = [0; 7];
        let mut index = 0;
        while index < controls.len() {
            if self.contains(Bank::ALL[index]) {
                controls[index] = self.control(Bank::ALL[index]);
            }
            index += 1;
        }
        controls
    }

    /// Gives these banks to the engine, and switches off any others that it had `before`.
    #[inline(always)]
    pub(super) fn map(self, before: Self) {
        for (index, control) in self.controls().into_iter().enumerate() {
            if (self.0 | before.0) & 1 << index != 0 {
                // SAFETY: no Rust value lives in a bank that is the engine's.
                unsafe { VRAMCNT[index].write(control) };
            }
        }
    }

    /// Checks that there are banks for all of `words` words at the byte `offset`.
    pub(crate) fn check_write(
        self,
        memory: Memory,
        offset: u32,
        words: usize,
    ) -> Result<(), VramError> {
        memory.check_write(offset, words)?;
        let end = self.bytes(memory);
        if offset + 4 * words as u32 > end {
            let offset = offset.max(end);
            return Err(VramError::Unmapped { memory, offset });
        }
        Ok(())
    }

    /// The bank that holds byte `offset` of `memory`, and the offset within it.
    fn locate(self, memory: Memory, mut offset: usize) -> Option<(Bank, usize)> {
        for bank in Bank::ALL {
            if self.contains(bank) && bank.memory() == memory {
                if offset < bank.bytes() {
                    return Some((bank, offset));
                }
                offset -= bank.bytes();
            }
        }
        None
    }

    /// Copies as many of `words` as the blanking window has time for, and returns how many.
    pub(super) fn write(self, memory: Memory, offset: usize, words: &[u32]) -> usize {
        let mut done = 0;
        while done < words.len()
            && let Some((bank, start)) = self.locate(memory, offset + 4 * done)
        {
            let count = WORDS_AT_ONCE.min((bank.bytes() - start) / 4);
            let chunk = &words[done..words.len().min(done + count)];
            let control = self.control(bank);
            if scan::in_window(|| write_bank(bank, control, start, chunk)).is_none() {
                break;
            }
            done += chunk.len();
        }
        done
    }
}

/// Takes `bank` from the rasteriser for as long as the copy lasts.
fn write_bank(bank: Bank, control: u8, start: usize, words: &[u32]) {
    let target = &LCDC_VRAM[(bank.cpu_offset() + start) / 4..][..words.len()];
    let (source_blocks, source_rest) = words.as_chunks();
    let (target_blocks, target_rest) = target.as_chunks();
    // SAFETY: the bank is the engine's, which is not reading it.
    unsafe {
        VRAMCNT[bank as usize].write(FOR_CPU);
        for (source, target) in source_blocks.iter().zip(target_blocks) {
            copy_block(source, target);
        }
        // Not `memcpy`, which may store bytes. VRAM ignores those.
        for (&word, target) in source_rest.iter().zip(target_rest) {
            target.write(word);
        }
        VRAMCNT[bank as usize].write(control);
    }
}

/// The compiler does not merge volatile stores, and the bus charges most for the first of a run.
#[cfg_attr(nds, instruction_set(arm::a32))]
#[cfg_attr(not(nds), expect(unused_variables))]
#[inline]
fn copy_block(source: &[u32; 8], target: &[RW<u32>; 8]) {
    #[cfg(nds)]
    // SAFETY: both blocks have eight words.
    unsafe {
        core::arch::asm!(
            "ldmia {source}, {{r0-r5, r8, r12}}",
            "stmia {target}, {{r0-r5, r8, r12}}",
            source = in(reg) source,
            target = in(reg) target,
            out("r0") _, out("r1") _, out("r2") _, out("r3") _,
            out("r4") _, out("r5") _, out("r8") _, out("r12") _,
            options(nostack, preserves_flags),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_banks_fill_both_memories() {
        let expected = [0x83, 0x8B, 0x93, 0x9B, 0x83, 0x93, 0x9B];
        assert_eq!(Banks::ALL.controls(), expected);
        assert_eq!(Banks::ALL.bytes(Memory::Texture), 512 << 10);
        assert_eq!(Banks::ALL.bytes(Memory::Palette), 96 << 10);
    }

    #[test]
    fn banks_close_up_round_a_missing_one() {
        let banks = Banks::ALL.without(Bank::C).without(Bank::E);
        assert_eq!(banks.controls(), [0x83, 0x8B, 0, 0x93, 0, 0x83, 0x8B]);
        let texture = |offset| banks.locate(Memory::Texture, offset);
        assert_eq!(texture(256 * KIB + 4), Some((Bank::D, 4)));
        assert_eq!(texture(384 * KIB), None);
        assert_eq!(banks.locate(Memory::Palette, 16 * KIB), Some((Bank::G, 0)));
    }
}
