//! What a quad is filled with.

use super::Paint;
use crate::gx::{Alpha, PaletteBase, TexCoordSource, TextureBinding, TextureFormat, TextureParams};

/// Overlays never transform texture coordinates, which frees the top two bits of the texture's
/// word: for this flag, and for the highest bit of the palette.
const HIDDEN: u32 = 1 << 30;
const PALETTE_BITS_BESIDE_PAINT: u32 = u32::BITS - Paint::BITS;

/// A texture, its palette and a paint. Every quad is compared with the one before, so they are
/// packed in two words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Fill {
    texture: u32,
    paint: u32,
}

impl Fill {
    /// Equal to no fill that a program can make: it has a palette beyond the end of their memory.
    pub const NONE: Self = Self {
        texture: u32::MAX,
        paint: u32::MAX,
    };

    #[inline]
    pub const fn new(TextureBinding { params, palette }: TextureBinding, paint: Paint) -> Self {
        let (params, palette) = (
            params.with_source(TexCoordSource::Untransformed),
            palette.to_bits(),
        );
        Self {
            texture: params.to_bits() | (palette >> PALETTE_BITS_BESIDE_PAINT) << 31,
            paint: paint.to_bits() | palette << Paint::BITS,
        }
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
    pub const fn hidden(mut self) -> Self {
        self.texture |= HIDDEN;
        self
    }

    #[inline]
    pub const fn with_paint(mut self, paint: Paint) -> Self {
        self.paint = self.paint >> Paint::BITS << Paint::BITS | paint.to_bits();
        self
    }

    #[inline]
    pub const fn paint(&self) -> Paint {
        Paint::from_bits(self.paint)
    }

    #[inline]
    pub const fn texture(&self) -> TextureBinding {
        let params =
            TextureParams::from_bits(self.texture).with_source(TexCoordSource::Untransformed);
        let palette = self.paint >> Paint::BITS | (self.texture >> 31) << PALETTE_BITS_BESIDE_PAINT;
        TextureBinding::new(params, PaletteBase::from_bits(palette))
    }

    #[inline]
    pub const fn has_texture_of(&self, other: &Self) -> bool {
        self.texture == other.texture && (self.paint ^ other.paint) >> Paint::BITS == 0
    }

    #[inline]
    pub fn is_invisible(&self) -> bool {
        self.texture & HIDDEN != 0 || self.paint().is_invisible()
    }

    /// Whether some pixel may blend, and so needs a polygon ID that the pixel behind it lacks.
    #[inline]
    pub fn is_translucent(&self) -> bool {
        let has_format = |format| {
            TextureParams::from_bits(self.texture)
                .with_format(format)
                .to_bits()
                == self.texture
        };
        self.paint().alpha() != Alpha::OPAQUE
            || has_format(TextureFormat::A3I5)
            || has_format(TextureFormat::A5I3)
    }
}
