//! Bank H, which holds the second screen's text and bitmap under this library's start-up.
//!
//! With 3D on both screens, bank C needs the same addresses. H is then parked where only the CPU
//! sees it, so that printing goes on working and spoils nothing.

use super::registers::{self as reg, RW};

const SHOWN: u8 = 0x81;
const PARKED: u8 = 0x80;
const PARKED_ADDRESS: usize = 0x0689_8000;

/// From the address at which the bank is shown to the one at which it is now.
#[unsafe(link_section = ".sbss.nds_gx.text_bank")]
static mut OFFSET: usize = 0;

#[inline(always)]
pub(crate) fn words() -> &'static [RW<u32>; 0x2000] {
    // SAFETY: either address is 32 KiB of VRAM. The offset changes only with interrupts off.
    unsafe { &*((reg::DB_BG_VRAM.address() + OFFSET) as *const _) }
}

/// Gives the bank to the second screen. Interrupts must be off if it is parked.
#[inline(always)]
pub(crate) fn show() {
    // SAFETY: no Rust value lives in these banks.
    unsafe {
        if OFFSET != 0 {
            // A panic comes here while bank C is still in the way.
            reg::VRAMCNT[2].write(PARKED);
            OFFSET = 0;
        }
        reg::VRAMCNT_H.write(SHOWN);
    }
}

/// Interrupts must be off.
pub(super) fn park() {
    // SAFETY: no Rust value lives in the bank.
    unsafe {
        reg::VRAMCNT_H.write(PARKED);
        OFFSET = PARKED_ADDRESS - reg::DB_BG_VRAM.address();
    }
}
