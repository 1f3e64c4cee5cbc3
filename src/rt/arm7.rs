//! The ARM7 program, and the word through which it reports.

use core::arch::global_asm;

use super::calibration::Calibration;
use crate::hw::registers::KEYINPUT;
use crate::input::{Keys, Touch};

/// Uncached. Bits 11:0 and 23:12 are the touch screen's readings, and bit 24 says that they are
/// valid; bits 30 and 31 are X and Y. Being one word, it is never seen half written.
pub(super) const REPORT: usize = 0x02FF_C000;

/// Where the firmware, or a loader, leaves the touch screen's calibration.
const CALIBRATION: usize = 0x02FF_FCD8;

global_asm!(
    include_str!("arm7.s"),
    include_str!("touch.s"),
    ".Lend:",
    arm7_report = const REPORT,
);

/// The keys that are held now, and the touch that the ARM7 last saw.
pub(super) fn read_input() -> (Keys, Option<Touch>) {
    // SAFETY: both addresses are main RAM that start.s makes readable, and any bits are valid.
    let (report, calibration) = unsafe {
        (
            (REPORT as *const u32).read_volatile(),
            &*(CALIBRATION as *const Calibration),
        )
    };
    let keys = !KEYINPUT.read() & 0x3FF | ((report >> 30) as u16) << 10;
    let readings = [report & 0xFFF, report >> 12 & 0xFFF];
    let touch = (report & 1 << 24 != 0).then(|| calibration.locate(readings));
    (Keys::from_bits(keys), touch)
}
