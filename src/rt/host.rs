//! What stands in for the start-up code on a PC.

use core::cell::Cell;

std::thread_local! {
    /// Each thread has its own, since tests run side by side.
    static VBLANKS: Cell<u32> = const { Cell::new(0) };
}

/// How many V-blanks have begun since start-up. On a PC, that is the frames that this thread's
/// `System` has displayed.
pub fn vblank_count() -> u32 {
    VBLANKS.get()
}

pub(crate) fn set_vblank_count(count: u32) {
    VBLANKS.set(count);
}

/// On the DS, tells `ndsgx run` that the program is not hung. On a PC nothing watches for that.
pub fn heartbeat() {}
