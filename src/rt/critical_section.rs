//! An implementation for the crate `critical-section`.
//!
//! link.x offers these two functions under that crate's names, so a program's own implementation
//! takes their place, and one that uses none carries none. They count their nesting instead of
//! returning a state, and so suit any of the crate's `restore-state` features.

use crate::hw::InterruptMask;

static mut DEPTH: u32 = 0;
static mut OUTERMOST: Option<InterruptMask> = None;

/// Returns zero, which is a valid state of every width.
#[unsafe(no_mangle)]
extern "C" fn __nds_gx_acquire() -> u64 {
    let mask = InterruptMask::new();
    // SAFETY: there is one core, and interrupts are off.
    unsafe {
        if DEPTH == 0 {
            OUTERMOST = Some(mask);
        }
        DEPTH += 1;
    }
    0
}

/// # Safety
///
/// Each call must match an earlier one of `__nds_gx_acquire`.
#[unsafe(no_mangle)]
unsafe extern "C" fn __nds_gx_release() {
    // SAFETY: interrupts are off until the mask is dropped, after it has left the static.
    unsafe {
        DEPTH -= 1;
        if DEPTH == 0 {
            drop((&raw mut OUTERMOST).replace(None));
        }
    }
}
