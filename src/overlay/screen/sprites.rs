//! Sprites on the screen.

use super::area::Area;
use super::depth::Slot;
use super::span::Span;
use super::{Overlay, Rect};
use crate::gx::Sink;
use crate::math::divider::div32;
use crate::math::multiply::times_low_half;
use crate::math::{Angle, Fixed};
use crate::overlay::Sprite;
use crate::overlay::brush::{Corners, packed};

/// The most that a turned sprite's width and height may add up to, in pixels with 12 fraction bits.
const LARGEST_TURNED: i32 = 4096 << 12;
/// A sprite whose size has none of these bits is under that at up to [`SAFE_SCALE`].
const LARGE: u32 = !packed(255, 255);
const SAFE_SCALE: i32 = 8 << 12;

const ANGLE_STEPS: usize = 1024;
const ANGLE_STEP: u16 = (0x1_0000 / ANGLE_STEPS) as u16;

/// The sine with 14 fraction bits, over a turn and a quarter so that it gives the cosine too.
/// Corners fall on whole pixels, so [`Angle::sin`]'s slower interpolation would gain nothing.
static SINES: [i16; ANGLE_STEPS * 5 / 4] = {
    let (mut sines, mut step) = ([0; _], 0);
    while step < ANGLE_STEPS * 5 / 4 {
        let (sin, _) = Angle::from_bits((step as u16).wrapping_mul(ANGLE_STEP)).fine_sin_cos();
        sines[step] = ((sin + 64) >> 7) as i16;
        step += 1;
    }
    sines
};

impl<S: Sink> Overlay<'_, S> {
    /// Draws a sprite with its top left corner at a pixel. Every texel lands on exactly one pixel,
    /// however the sprite is flipped or cut by the edge of the screen.
    #[inline]
    #[doc(alias = "glSprite")]
    pub fn sprite(&mut self, sprite: &Sprite, (x, y): (i32, i32)) {
        let pixels = sprite.pixels(packed(x, y));
        if sprite.fill == self.ready && ((x | y) as u32) < 256 && self.packed_region.holds(&pixels)
        {
            let slot = self.depths.next();
            self.brush.quad(pixels.all(), slot.z, &sprite.centered);
        } else {
            self.sprite_in_general(sprite, x, y);
        }
    }

    /// For a sprite that needs new state, an ID, a search for its depth, or cutting.
    #[cold]
    #[inline(never)]
    fn sprite_in_general(&mut self, sprite: &Sprite, x: i32, y: i32) {
        let area = Rect::new(x, y, sprite.width() as i32, sprite.height() as i32).area();
        let Some(slot) = self.begin(&area, &sprite.fill) else {
            return;
        };
        let pixels = sprite.pixels(packed(x, y));
        if self.packed_region.holds(&pixels) {
            self.brush
                .quad(slot.rectangle(&pixels), slot.z, &sprite.centered);
        } else {
            self.stretch(&slot, sprite, &area, false);
        }
    }

    /// Draws a sprite scaled to fill a rectangle. Each pixel shows the texel at its middle.
    #[doc(alias("glSpriteScale", "sprite_scaled"))]
    pub fn sprite_stretched(&mut self, sprite: &Sprite, rect: impl Into<Rect>) {
        self.sprite_in_area(sprite, &rect.into().area(), false);
    }

    fn sprite_in_area(&mut self, sprite: &Sprite, area: &Area, is_transposed: bool) {
        if let Some(slot) = self.begin(area, &sprite.fill) {
            self.stretch(&slot, sprite, area, is_transposed);
        }
    }

    fn stretch(&mut self, slot: &Slot, sprite: &Sprite, area: &Area, is_transposed: bool) {
        let [s, t] = sprite.edges();
        let (across, down) = if is_transposed { (t, s) } else { (s, t) };
        let span = |pixels, texels| Span { pixels, texels };
        self.draw_spans(
            slot,
            span(area.x, across),
            span(area.y, down),
            is_transposed,
        );
    }

    /// Draws a sprite with its middle at `center`, turned clockwise and scaled.
    ///
    /// The angle is taken to the nearest 1,024th of a turn, and quarter turns are as exact as
    /// [`sprite`](Self::sprite) is. A scale of zero or less draws nothing, and a huge one is limited
    /// so that the width and height add up to 4,096 pixels.
    #[inline(never)]
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.sprite_turned")
    )]
    #[doc(alias("glSpriteRotate", "glSpriteRotateScale", "sprite_rotated"))]
    pub fn sprite_turned(
        &mut self,
        sprite: &Sprite,
        (x, y): (i32, i32),
        angle: Angle,
        scale: Fixed,
    ) {
        // With its middle in the region, a sprite needs no other culling.
        if sprite.fill == self.ready
            && ((x | y) as u32) < 256
            && self
                .packed_region
                .holds(&Corners::sized(packed(x, y), 0, 0))
            && (1..=SAFE_SCALE).contains(&scale.to_bits())
            && !is_quarter_turns(angle)
            && sprite.size & LARGE == 0
        {
            let [a, b] = turned_corners(sprite, angle, scale.to_bits());
            let slot = self.depths.next();
            self.brush
                .quad(slot.parallelogram([x, y], a, b), slot.z, &sprite.inset);
        } else {
            self.sprite_turned_in_general(sprite, (x, y), angle, scale);
        }
    }

    #[cold]
    #[inline(never)]
    fn sprite_turned_in_general(
        &mut self,
        sprite: &Sprite,
        (x, y): (i32, i32),
        angle: Angle,
        scale: Fixed,
    ) {
        if scale <= Fixed::ZERO || sprite.size == 0 {
            return;
        }
        let (mut scale, sides) = (scale.to_bits(), (sprite.width() + sprite.height()) as i32);
        if i64::from(scale) * i64::from(sides) > LARGEST_TURNED.into() {
            scale = div32(LARGEST_TURNED, sides);
        }
        if is_quarter_turns(angle) {
            return self.sprite_squarely(sprite, (x, y), angle, scale);
        }
        let [a, b] = turned_corners(sprite, angle, scale);
        // The hardware may fill one more pixel along a slanted edge.
        let around = |middle: i32, axis: usize| {
            let reach = a[axis].abs().max(b[axis].abs()) + 1;
            [middle.saturating_sub(reach), middle.saturating_add(reach)]
        };
        let area = Area {
            x: around(x, 0),
            y: around(y, 1),
        };
        if let Some(slot) = self.begin(&area, &sprite.fill) {
            self.brush
                .quad(slot.parallelogram([x, y], a, b), slot.z, &sprite.inset);
        }
    }

    fn sprite_squarely(&mut self, sprite: &Sprite, (x, y): (i32, i32), angle: Angle, scale: i32) {
        let quarters = angle.to_bits() / Angle::QUARTER_TURN.to_bits();
        let is_transposed = quarters % 2 == 1;
        let mut size =
            [sprite.width(), sprite.height()].map(|side| (side as i32 * scale + (1 << 11)) >> 12);
        if is_transposed {
            size.reverse();
        }
        let [width, height] = size;
        let rect = Rect::new(
            x.saturating_sub(width / 2),
            y.saturating_sub(height / 2),
            width,
            height,
        );
        let sprite = sprite.flipped(quarters >= 2, matches!(quarters, 1 | 2));
        self.sprite_in_area(&sprite, &rect.area(), is_transposed);
    }
}

#[inline(always)]
fn is_quarter_turns(angle: Angle) -> bool {
    angle
        .to_bits()
        .is_multiple_of(Angle::QUARTER_TURN.to_bits())
}

/// The pixels from a turned sprite's middle to its top left and bottom left corners.
#[inline(always)]
fn turned_corners(sprite: &Sprite, angle: Angle, scale: i32) -> [[i32; 2]; 2] {
    let step = usize::from(angle.to_bits().wrapping_add(ANGLE_STEP / 2) / ANGLE_STEP);
    let scaled = |ratio: i16| times_low_half(scale << 2, ratio.into(), 0);
    let (sin, cos) = (scaled(SINES[step]), scaled(SINES[step + ANGLE_STEPS / 4]));
    let (width, height) = (sprite.width() as i32, sprite.height() as i32);
    // The middle of the left edge, with what rounds a half to the nearest pixel.
    let [x, y] = [(1 << 12) - width * cos, (1 << 12) - width * sin];
    let [up_x, up_y] = [height * sin, -(height * cos)];
    [
        [(x + up_x) >> 13, (y + up_y) >> 13],
        [(x - up_x) >> 13, (y - up_y) >> 13],
    ]
}
