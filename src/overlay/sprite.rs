//! A picture from a texture.

use super::Paint;
use super::brush::{Corners, packed};
use super::fill::Fill;
use crate::gx::bits::{halves, pair};
use crate::gx::{Alpha, Rgb15, TextureBinding, TextureFormat};

/// Texture coordinates count sixteenths of a texel.
pub(super) const TEXEL: i32 = 16;

/// A rectangle of a texture, perhaps flipped, tinted or translucent.
///
/// It is a small value that is cheap to make, so choosing the frame of an animation as you draw is
/// fine. It does not own its texture: keep that alive while the sprite is in use.
///
/// ```
/// use nds_gx::overlay::Sprite;
/// use nds_gx::prelude::*;
///
/// fn hero(sheet: &Texture, step: u32, faces_left: bool) -> Sprite {
///     Sprite::new(sheet).cell(16, 16, step).flipped(faces_left, false)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
#[doc(alias = "glImage")]
// In this order, drawing loads the words in pairs.
#[repr(C, align(8))]
pub struct Sprite {
    pub(super) fill: Fill,
    /// The width and the height, packed.
    pub(super) size: u32,
    width: u32,
    /// The texture coordinates for one texel a pixel. The hardware samples a pixel at its top left,
    /// so these are half a texel on: as far as can be from where any rounding matters.
    pub(super) centered: Corners,
    /// Those for any size and angle: just inside, so that the next cell of a sheet never shows.
    pub(super) inset: Corners,
}

impl Sprite {
    /// A white square of one pixel without a texture, for plain particles and billboards.
    pub const SOLID: Self = Self::from_edges(Fill::flat(Paint::WHITE), [[0, TEXEL]; 2]);

    /// The whole of a texture. If the texture's upload has not finished, the sprite is empty and
    /// draws nothing.
    #[inline]
    pub fn new(texture: impl Into<TextureBinding>) -> Self {
        let texture = texture.into();
        let (params, fill) = (texture.params, Fill::new(texture, Paint::WHITE));
        let edges = [params.width(), params.height()].map(|side| [0, side.texels() as i32 * TEXEL]);
        match params.format() {
            TextureFormat::None => Self::empty(fill),
            _ => Self::from_edges(fill, edges),
        }
    }

    #[inline]
    const fn empty(fill: Fill) -> Self {
        Self::from_edges(fill.hidden(), [[0; 2]; 2])
    }

    #[inline]
    const fn from_edges(fill: Fill, [[left, right], [top, bottom]]: [[i32; 2]; 2]) -> Self {
        const fn point(s: i32, t: i32) -> u32 {
            pair(s as i16, t as i16)
        }
        let (width, height) = (right - left, bottom - top);
        let (across, down) = (width.signum(), height.signum());
        let (half_s, half_t) = (across * TEXEL / 2, down * TEXEL / 2);
        Self {
            fill,
            size: packed(width.abs(), height.abs()) / TEXEL as u32,
            width: (width.abs() / TEXEL) as u32,
            centered: Corners::new(
                point(left + half_s, top + half_t),
                point(right + half_s, bottom + half_t),
            ),
            inset: Corners::new(
                point(left + across, top + down),
                point(right - across, bottom - down),
            ),
        }
    }

    /// The part of the texture whose top left texel is (`x`, `y`). Past its edges, a texture that
    /// repeats does so.
    ///
    /// # Panics
    ///
    /// If the part ends beyond texel 2,047, where texture coordinates wrap.
    #[inline]
    #[track_caller]
    pub const fn region(self, x: u32, y: u32, width: u32, height: u32) -> Self {
        assert!(
            x.saturating_add(width) < 2048 && y.saturating_add(height) < 2048,
            "a sprite's region must end before texel 2048"
        );
        if self.size == 0 || width == 0 || height == 0 {
            return Self::empty(self.fill);
        }
        const fn axis(start: u32, length: u32, [old_start, old_end]: [i32; 2]) -> [i32; 2] {
            let ends = [start as i32 * TEXEL, (start + length) as i32 * TEXEL];
            reversed_if(old_end < old_start, ends)
        }
        let [across, down] = self.edges();
        Self::from_edges(self.fill, [axis(x, width, across), axis(y, height, down)])
    }

    /// Takes this sprite as a sheet of equal cells, counted in rows from the top left, and gives
    /// one. After the last cell the count starts again, so `index` can be a running timer.
    ///
    /// # Panics
    ///
    /// If a cell is empty, or larger than the sheet.
    #[inline]
    #[track_caller]
    #[doc(alias("frame", "tile", "glLoadTileSet"))]
    pub fn cell(self, width: u32, height: u32, index: u32) -> Self {
        if self.size == 0 {
            return self;
        }
        assert!(
            (1..=self.width()).contains(&width) && (1..=self.height()).contains(&height),
            "a cell must not be empty, or larger than its sheet"
        );
        let (columns, rows) = (self.width() / width, self.height() / height);
        let [left, top] = self.edges().map(|[a, b]| (a.min(b) / TEXEL) as u32);
        let (rows_passed, column) = divide(index, columns);
        let (_, row) = divide(rows_passed, rows);
        self.region(left + column * width, top + row * height, width, height)
    }

    /// This sprite, mirrored from left to right if `across`, and from top to bottom if `down`.
    #[inline]
    #[doc(alias("mirror", "GL_FLIP_H", "GL_FLIP_V"))]
    pub const fn flipped(self, across: bool, down: bool) -> Self {
        let [s, t] = self.edges();
        Self::from_edges(self.fill, [reversed_if(across, s), reversed_if(down, t)])
    }

    /// This sprite with its colours multiplied by `color`. White leaves them as they are.
    #[inline]
    pub const fn with_tint(mut self, color: Rgb15) -> Self {
        self.fill = self
            .fill
            .with_paint(Paint::new(color, self.fill.paint().alpha()));
        self
    }

    /// This sprite with another opacity. At zero it is not drawn.
    #[inline]
    pub const fn with_alpha(mut self, alpha: Alpha) -> Self {
        self.fill = self
            .fill
            .with_paint(Paint::new(self.fill.paint().color(), alpha));
        self
    }

    /// The width in texels.
    #[inline]
    pub const fn width(&self) -> u32 {
        self.width
    }

    /// The height in texels.
    #[inline]
    pub const fn height(&self) -> u32 {
        self.size >> 16
    }

    /// The pixels that it covers with its top left at a packed point.
    #[inline(always)]
    pub(super) const fn pixels(&self, first: u32) -> Corners {
        Corners::sized(first, self.size, self.width)
    }

    /// The texture coordinates of the left and right edges, and of the top and bottom ones.
    #[inline]
    pub(super) const fn edges(&self) -> [[i32; 2]; 2] {
        const fn whole([start, end]: [i32; 2]) -> [i32; 2] {
            [(start + 1) & -TEXEL, (end + 1) & -TEXEL]
        }
        let [across, down] = self.inset_edges();
        [whole(across), whole(down)]
    }

    /// The [`edges`](Self::edges), each moved just inside.
    #[inline]
    pub(super) const fn inset_edges(&self) -> [[i32; 2]; 2] {
        let ([left, top], [right, bottom]) = (halves(self.inset.first), halves(self.inset.last));
        [[left as i32, right as i32], [top as i32, bottom as i32]]
    }
}

#[inline]
const fn reversed_if(is_reversed: bool, [start, end]: [i32; 2]) -> [i32; 2] {
    if is_reversed {
        [end, start]
    } else {
        [start, end]
    }
}

/// The quotient and the remainder. The ARM9 divides slowly, and most sheets need only a shift.
#[inline]
fn divide(count: u32, by: u32) -> (u32, u32) {
    if by.is_power_of_two() {
        (count >> by.ilog2(), count & (by - 1))
    } else {
        (count / by, count % by)
    }
}
