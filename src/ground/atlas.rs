//! Tiles in a texture.

use super::GroundError;
use crate::gx::{TexCoordSource, TextureBinding, TextureParams};
use crate::math::Texels;

/// A texture cut into square tiles, numbered from 0 along each row in turn.
///
/// A tile's top left corner goes at a cell's low x and low z. An atlas only names its texture, so
/// keep a [`Texture`](crate::texture::Texture) for as long as its atlas is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Atlas {
    pub(super) texture: TextureBinding,
    /// A tile's size in a texture coordinate's steps, as a power of two.
    pub(super) tile_shift: u32,
    /// The number of tiles across, as a power of two.
    across_shift: u32,
}

impl Atlas {
    /// What an untextured ground uses.
    pub(super) const BLANK: Self = Self {
        texture: TextureBinding::new(TextureParams::NONE, crate::gx::PaletteBase::ZERO),
        tile_shift: Texels::FRACTION_BITS,
        across_shift: 8,
    };

    /// `texture` as tiles of `tile_size` texels a side.
    ///
    /// # Errors
    ///
    /// Unless `tile_size` is a power of two that fits the texture.
    pub fn new(texture: impl Into<TextureBinding>, tile_size: u32) -> Result<Self, GroundError> {
        let mut texture = texture.into();
        texture.params = texture.params.with_source(TexCoordSource::Untransformed);
        let (width, height) = (
            texture.params.width().texels(),
            texture.params.height().texels(),
        );
        if !tile_size.is_power_of_two() || tile_size > width.min(height) {
            return Err(GroundError::TileSize);
        }
        Ok(Self {
            texture,
            tile_shift: tile_size.ilog2() + Texels::FRACTION_BITS,
            across_shift: width.ilog2() - tile_size.ilog2(),
        })
    }

    /// The number of tiles across and down.
    pub const fn size(&self) -> [u32; 2] {
        let down =
            self.texture.params.height().texels() << Texels::FRACTION_BITS >> self.tile_shift;
        [1 << self.across_shift, down]
    }

    /// A tile's top left corner, as the word of a texture coordinate.
    #[inline(always)]
    pub(super) fn corner_of(&self, tile: u8) -> u32 {
        let row = u32::from(tile) >> self.across_shift;
        self.corner_at(u32::from(tile) - (row << self.across_shift), row)
    }

    #[inline(always)]
    pub(super) fn corner_at(&self, column: u32, row: u32) -> u32 {
        (column | row << 16) << self.tile_shift
    }
}
