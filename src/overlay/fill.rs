//! What a quad is filled with.

use super::Paint;
use crate::gx::{Alpha, PaletteBase, TexCoordSource, TextureBinding, TextureFormat, TextureParams};

/// From the lowest bit: the paint, 13 bits of palette, and the texture's parameters.
const PARAMS_SHIFT: u32 = Paint::BITS + 13;
/// Overlays never transform texture coordinates, so the parameters leave the top bit free.
const HIDDEN: u64 = 1 << 63;

/// A texture, its palette and a paint. Every quad is compared with the one before, so they are
/// packed in one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Fill(u64);

impl Fill {
    /// Equal to no fill that a program can make: its palette is beyond the end of their memory.
    pub const NONE: Self = Self(u64::MAX);

    #[inline]
    pub const fn new(TextureBinding { params, palette }: TextureBinding, paint: Paint) -> Self {
        let params = params.with_source(TexCoordSource::Untransformed).to_bits();
        let palette = (palette.to_bits() as u64) << Paint::BITS;
        Self((params as u64) << PARAMS_SHIFT | palette | paint.to_bits() as u64)
    }

    #[inline]
    pub const fn flat(paint: Paint) -> Self {
        Self::new(
            TextureBinding::new(TextureParams::NONE, PaletteBase::ZERO),
            paint,
        )
    }

    /// This fill, drawing nothing whatever its paint.
    #[inline]
    pub const fn hidden(self) -> Self {
        Self(self.0 | HIDDEN)
    }

    #[inline]
    pub const fn with_paint(self, paint: Paint) -> Self {
        Self(self.0 >> Paint::BITS << Paint::BITS | paint.to_bits() as u64)
    }

    #[inline]
    pub const fn paint(&self) -> Paint {
        Paint::from_bits(self.0 as u32)
    }

    #[inline]
    pub const fn texture(&self) -> TextureBinding {
        let params = TextureParams::from_bits(((self.0 & !HIDDEN) >> PARAMS_SHIFT) as u32);
        let palette = (self.0 % (1 << PARAMS_SHIFT)) >> Paint::BITS;
        TextureBinding::new(params, PaletteBase::from_bits(palette as u32))
    }

    #[inline]
    pub const fn has_texture_of(&self, other: &Self) -> bool {
        (self.0 ^ other.0) >> Paint::BITS == 0
    }

    #[inline]
    pub fn is_invisible(&self) -> bool {
        self.0 & HIDDEN != 0 || self.paint().is_invisible()
    }

    /// Whether some pixel may blend, and so needs a polygon ID that the pixel behind it lacks.
    #[inline]
    pub fn is_translucent(&self) -> bool {
        let params = self.texture().params;
        let has_format = |format| params.with_format(format) == params;
        self.paint().alpha() != Alpha::OPAQUE
            || has_format(TextureFormat::A3I5)
            || has_format(TextureFormat::A5I3)
    }
}
