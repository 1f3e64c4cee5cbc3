//! One axis of a textured rectangle, and how it is cut to the screen.

use crate::math::divider::div64;
use crate::overlay::sprite::TEXEL;

/// A run of pixels, and the texture coordinates of its two edges.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub pixels: [i32; 2],
    pub texels: [i32; 2],
}

impl Span {
    /// The part within `limits`, with the coordinates that make each pixel show the texel at its
    /// middle. The hardware's own clipping would round them.
    pub fn cut(&self, limits: [i32; 2]) -> Option<Self> {
        let ([first, end], [start, finish]) = (self.pixels, self.texels);
        let pixels = [first.max(limits[0]), end.min(limits[1])];
        if pixels[0] >= pixels[1] || start == finish {
            return None;
        }
        let (count, length) = (i64::from(end) - i64::from(first), i64::from(finish - start));
        let texels = if count * i64::from(TEXEL) == length.abs() {
            let half = (finish - start).signum() * TEXEL / 2;
            pixels.map(|pixel| start + (2 * (pixel - first) + 1) * half)
        } else {
            let [near, far] = pixels.map(|pixel| {
                let halves = 2 * (i64::from(pixel) - i64::from(first)) + 1;
                start + div64(halves * length, 2 * count) as i32
            });
            [
                near.clamp(start.min(finish) + 1, start.max(finish) - 1),
                far.clamp(i16::MIN.into(), i16::MAX.into()),
            ]
        };
        Some(Self { pixels, texels })
    }
}
