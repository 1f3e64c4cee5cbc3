//! Keeping time with the display.

use core::ops::Range;

use super::registers::VCOUNT;
use super::without_interrupts;

/// The first line of V-blank, at whose start a swap takes effect.
pub(super) const VBLANK: u16 = 192;

/// The rasteriser rests in lines 191 to 213. Nothing is begun in the last of them.
const WINDOW: Range<u16> = 191..213;

#[inline(always)]
pub(super) fn line() -> u16 {
    VCOUNT.read()
}

/// Whether the rasteriser is at rest, and will be for another line.
#[inline(always)]
fn window_is_open() -> bool {
    WINDOW.contains(&line())
}

/// Runs `work`, which must take less than a line, if the window is open. Interrupts are held off,
/// or a handler could delay it until the window has closed.
#[inline(always)]
pub(super) fn in_window(work: impl FnOnce()) -> Option<()> {
    without_interrupts(|| window_is_open().then(work))
}

/// Waits for the next window, which opens one line before V-blank.
#[inline]
pub(super) fn wait_for_window() {
    while (VBLANK..WINDOW.end).contains(&line()) {}
    while !window_is_open() {}
    #[cfg(rt)]
    crate::rt::heartbeat();
}

#[cfg(rt)]
pub(super) use crate::rt::wait_for_vblank;

/// Interrupts belong to someone else's start-up code, so this cannot sleep.
#[cfg(not(rt))]
pub(super) fn wait_for_vblank() {
    wait_for_window();
    while line() < VBLANK {}
}
