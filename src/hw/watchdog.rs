//! Waiting for the geometry engine, which can lock up.

use super::registers::GXSTAT;
use crate::gx::GeometryStatus;

/// More than two frames: a poll of a register takes at least four ticks.
const POLLS_BETWEEN_CHECKS: u32 = 1 << 19;
/// About half a second. An engine that is alive stands still for one frame at most, at a swap.
const POLLS_WITHOUT_PROGRESS: u32 = 1 << 21;

/// Polls until `result` gives one, for as long as the engine makes progress.
#[inline(always)]
pub(super) fn wait_for<T>(result: impl Fn() -> Option<T>) -> T {
    loop {
        if let Some(result) = (0..POLLS_BETWEEN_CHECKS).find_map(|_| result()) {
            return result;
        }
        expect_progress();
    }
}

#[cold]
#[inline(never)]
fn expect_progress() {
    let first = GXSTAT.read();
    let is_busy = GeometryStatus::from_bits(first).busy();
    if is_busy && (0..POLLS_WITHOUT_PROGRESS).all(|_| GXSTAT.read() == first) {
        locked_up();
    }
}

#[cold]
#[inline]
pub(super) fn locked_up() -> ! {
    panic!("the 3D engine has locked up: was a polygon left unfinished?")
}
