//! Keeping time with the display.
//!
//! An interrupt handler may run through any range of lines in every frame. So with interrupts on,
//! nothing here waits for the display to be at a line: only for it to have got there.

use core::ops::Range;

use super::mask::{InterruptMask, without_interrupts};
use super::registers::VCOUNT;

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

/// Waits for the next window, and returns inside it with interrupts held off. If a handler runs
/// through that window, this takes the one after, and handlers wait until then.
#[inline]
pub(super) fn hold_next_window() -> InterruptMask {
    reach_window();
    let held = InterruptMask::new();
    while !window_is_open() {}
    held
}

/// Waits until the next window has opened, one line before V-blank.
#[inline(never)]
fn reach_window() {
    // This falls as the display goes on, through the wrap to line 0 too, until the window opens.
    let distance = || WINDOW.start.wrapping_sub(line());
    let mut before = u16::MAX;
    while let now @ 1.. = distance()
        && now <= before
    {
        before = now;
    }
    #[cfg(rt)]
    super::mailbox::heartbeat();
}

/// Waits out what is left of the window's first line.
#[inline(always)]
pub(super) fn reach_vblank() {
    while line() == WINDOW.start {}
}

/// Waits until the next V-blank begins. It sleeps meanwhile, unless interrupts are off, as in a
/// handler.
#[doc(alias = "swiWaitForVBlank")]
pub fn wait_for_vblank() {
    #[cfg(rt)]
    if super::sleep::until_vblank() {
        return super::mailbox::heartbeat();
    }
    reach_window();
    reach_vblank();
}
