//! What both 2D engines need to show a bitmap.

use super::registers::AffineRegisters;

/// In `DISPCNT`: the mode in which layers 2 and 3 can be bitmaps.
pub(super) const TWO_BITMAPS: u32 = 5;
/// In `DISPCNT`.
pub(super) const WINDOW_0: u32 = 1 << 13;
/// In `BGCNT`: 256×256 pixels of 15-bit colour.
pub(super) const DIRECT_BITMAP: u16 = 1 << 14 | 1 << 7 | 1 << 2;

/// Puts the bitmap's pixel `origin` at the top left of the screen.
pub(super) fn set_unscaled(layer: &AffineRegisters, origin: [u8; 2]) {
    const ONE: u16 = 1 << 8;
    // SAFETY: these registers only change what is shown.
    unsafe {
        for (register, value) in layer.matrix.iter().zip([ONE, 0, 0, ONE]) {
            register.write(value);
        }
        for (register, pixels) in layer.origin.iter().zip(origin) {
            register.write(u32::from(pixels) << 8);
        }
    }
}
