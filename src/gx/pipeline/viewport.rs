//! From clip coordinates to pixels.

use crate::gx::Viewport;
use crate::math::divider::div64_32;

/// The bits of w that vertex RAM keeps.
pub(crate) const STORED_W_MASK: i32 = 0xFF_FFFF;

/// The viewport as the geometry engine holds it. The default is the reset state: no area at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ScreenMapping {
    left: u32,
    top: u32,
    width: u32,
    height: u32,
}

impl ScreenMapping {
    pub const fn new(viewport: Viewport) -> Self {
        Self {
            left: viewport.left() as u32,
            top: viewport.top() as u32,
            width: viewport.width() as u32,
            height: viewport.height() as u32,
        }
    }

    /// The column and the row, counted downwards, of a point in clip space.
    #[inline]
    pub fn project(&self, position: &[i32; 4]) -> (u16, u8) {
        let [x, y, _, w] = *position;
        let w = w & STORED_W_MASK;
        if w == 0 {
            return (0, 0);
        }
        let shift = u32::from(w > 0xFFFF);
        let scale = |offset: i32, size: u32| {
            let product = (offset as u32 >> shift).wrapping_mul(size);
            div64_32(product.into(), (w >> shift) * 2) as u32
        };
        let column = scale(w.wrapping_add(x), self.width) + self.left;
        let row = scale(w.wrapping_sub(y), self.height) + self.top;
        (column as u16 & 0x1FF, row as u8)
    }
}
