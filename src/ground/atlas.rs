//! Tiles in a texture.

use super::GroundError;
use crate::gx::{PaletteBase, TexCoordSource, TextureBinding, TextureParams};
use crate::math::Texels;
use crate::texture::Texture;

/// A texture cut into square tiles, numbered from 0 along each row in turn.
///
/// A tile's top left corner goes at a cell's low x and low z.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "TileSet")]
pub struct Atlas<'v> {
    pub(super) grid: Grid,
    /// Keeps the memory that `grid` names.
    handle: Option<Texture<'v>>,
}

impl<'v> Atlas<'v> {
    /// What an untextured ground uses.
    pub(super) const BLANK: Self = Self {
        grid: Grid::BLANK,
        handle: None,
    };

    /// `texture` as tiles of `tile_size` texels a side.
    ///
    /// The atlas shares the texture, which stays in VRAM as long as either lives. Until a queued
    /// texture has arrived, the ground is drawn without it.
    ///
    /// # Errors
    ///
    /// Unless `tile_size` is a power of two that fits the texture.
    pub fn new(texture: &Texture<'v>, tile_size: u32) -> Result<Self, GroundError> {
        let binding = TextureBinding::new(texture.params(), texture.palette_base());
        Ok(Self {
            grid: Grid::new(binding, tile_size)?,
            handle: Some(texture.clone()),
        })
    }

    /// The same for a texture whose memory you manage yourself, or libnds does.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn from_binding(binding: TextureBinding, tile_size: u32) -> Result<Self, GroundError> {
        Ok(Self {
            grid: Grid::new(binding, tile_size)?,
            handle: None,
        })
    }

    /// The number of tiles across and down.
    pub const fn size(&self) -> [u32; 2] {
        let height = self.grid.texture.params.height().texels() << Texels::FRACTION_BITS;
        [1 << self.grid.across_shift, height >> self.grid.tile_shift]
    }

    /// What to bind now: no texture, while it is on its way.
    #[inline]
    pub(super) fn binding(&self) -> TextureBinding {
        if self.handle.as_ref().is_none_or(Texture::is_ready) {
            self.grid.texture
        } else {
            Grid::BLANK.texture
        }
    }
}

/// Where an atlas's tiles are.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Grid {
    pub texture: TextureBinding,
    /// A tile's size in a texture coordinate's steps, as a power of two.
    pub tile_shift: u32,
    /// The number of tiles across, as a power of two.
    across_shift: u32,
}

impl Grid {
    pub const BLANK: Self = Self {
        texture: TextureBinding::new(TextureParams::NONE, PaletteBase::ZERO),
        tile_shift: Texels::FRACTION_BITS,
        across_shift: 8,
    };

    fn new(mut texture: TextureBinding, tile_size: u32) -> Result<Self, GroundError> {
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

    /// A tile's top left corner, as the word of a texture coordinate.
    #[inline(always)]
    pub fn corner_of(&self, tile: u8) -> u32 {
        let row = u32::from(tile) >> self.across_shift;
        self.corner_at(u32::from(tile) - (row << self.across_shift), row)
    }

    #[inline(always)]
    pub fn corner_at(&self, column: u32, row: u32) -> u32 {
        (column | row << 16) << self.tile_shift
    }
}
