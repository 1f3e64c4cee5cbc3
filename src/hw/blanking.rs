//! Passing a V-blank, and making the changes that belong to the frame that it brings.

use super::registers::GXSTAT;
use super::scan;
use crate::gx::GeometryStatus;
use crate::gx::registers::{RegisterWords, writes};

/// Waits for V-blank, writes `settings` just before it, and tells whether the engine had nothing
/// left but a swap by then.
#[inline]
pub(super) fn pass(settings: &mut Option<RegisterWords>) -> bool {
    if settings.is_some() {
        let held = scan::hold_next_window();
        write_settings(settings);
        drop(held);
        scan::reach_vblank();
    } else {
        scan::wait_for_vblank();
    }
    has_caught_up()
}

/// As [`pass`], and runs `change` if the new picture has arrived. That goes ahead of the V-blank
/// handler, which may outlast the blanking.
pub(super) fn pass_with(settings: &mut Option<RegisterWords>, change: impl FnOnce()) -> bool {
    let _held = scan::hold_next_window();
    write_settings(settings);
    scan::reach_vblank();
    has_caught_up().then(change).is_some()
}

/// A console reads the registers as it renders, and melonDS copies them as V-blank begins. Line 191
/// is in the window and before the copy, so both apply what is written then to the same frame.
fn write_settings(settings: &mut Option<RegisterWords>) {
    if let Some(words) = settings.take() {
        for (address, value) in writes(words) {
            // SAFETY: these are the addresses of the render registers.
            unsafe { (address as *mut u32).write_volatile(value) };
        }
    }
}

#[inline(always)]
fn has_caught_up() -> bool {
    let is_busy = || GeometryStatus::from_bits(GXSTAT.read()).busy();
    // The swap itself takes a fifth of a line.
    while is_busy() && scan::line() == scan::VBLANK {}
    !is_busy()
}
