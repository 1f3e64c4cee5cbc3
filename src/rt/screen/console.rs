//! The 2D hardware: the second screen's layers, and a clean start for both screens.

use super::layout::WORDS;
use crate::hw::{not_unrolled, registers as reg, text_bank};

/// Overwrites the main screen's 2D settings, which a loader may have left in any state.
#[inline]
pub(crate) fn reset_2d() {
    reset_engine(reg::DISPCNT.address());
    // SAFETY: this only changes what is shown.
    unsafe { reg::BG_PALETTE[0].write(0) };
}

/// Powers both 2D engines, and zeroes the registers of the one at `base`.
#[inline(never)]
fn reset_engine(base: usize) {
    const DISPSTAT_AND_VCOUNT: usize = 4;
    // SAFETY: these registers only change what is shown.
    unsafe {
        reg::POWCNT1.modify(|power| power | 0x0203);
        for offset in (0..not_unrolled(0x70)).step_by(4) {
            if offset != DISPSTAT_AND_VCOUNT {
                ((base + offset) as *mut u32).write_volatile(0);
            }
        }
    }
}

/// The second screen's 32 KiB of tiles and maps, and its palette.
#[derive(Debug)]
pub(crate) struct TileMemory(());

impl TileMemory {
    /// Sets the second screen's layers up, whatever the program has done to them.
    pub(crate) fn new() -> Self {
        reset_engine(reg::DB_DISPCNT.address());
        text_bank::show();
        // SAFETY: these registers only change what is shown.
        unsafe {
            // Text in front with its map at 4 KiB, the bitmap behind with its map at 6 KiB.
            reg::DB_BGCNT[0].write(2 << 8);
            reg::DB_BGCNT[1].write(3 << 8 | 1);
        }
        Self(())
    }

    /// Shows the text, over the bitmap if asked.
    pub(crate) fn show(&mut self, bitmap: bool) {
        // SAFETY: this only changes what is shown.
        unsafe {
            reg::DB_DISPCNT.modify(|control| control | 1 << 16 | 1 << 8 | u32::from(bitmap) << 9)
        };
    }

    #[inline(always)]
    pub(crate) fn word(&self, index: usize) -> u32 {
        text_bank::words()[index % WORDS].read()
    }

    #[inline(always)]
    pub(crate) fn set_word(&mut self, index: usize, value: u32) {
        // SAFETY: this only changes what is shown.
        unsafe { text_bank::words()[index % WORDS].write(value) };
    }

    #[inline(always)]
    pub(crate) fn set_color(&mut self, index: usize, color: u16) {
        // SAFETY: this only changes what is shown.
        unsafe { reg::DB_BG_PALETTE[index % reg::DB_BG_PALETTE.len()].write(color) };
    }
}
