//! Owned pieces of VRAM.

use super::blocks::{Blocks, Lease, Place, descriptor_offset};
use super::job::{Job, Jobs, Part};
use super::spans::GRAIN;
use super::{LoadError, TextureData};
use crate::gx::{
    Memory, PaletteBase, TexCoordSource, TextureAddress, TextureBinding, TextureFormat,
    TextureParams, Wrap,
};

/// A texture in VRAM, for [`Frame::set_texture`](crate::gx::Frame::set_texture).
///
/// Clones share the memory, which is freed with the last of them. Until its upload has finished,
/// the texture binds as no texture, so a polygon never shows half-written texels.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "dropping a texture frees its memory"]
pub struct Texture<'v> {
    lease: Lease<'v>,
    palette: Option<Palette<'v>>,
    binding: TextureBinding,
}

impl<'v> Texture<'v> {
    /// The texture, and the jobs that fill its palette and its texels.
    pub(super) fn allocate<'d>(
        blocks: Blocks<'v>,
        data: TextureData<'d>,
        shared: Option<&Palette<'v>>,
    ) -> Result<(Self, Jobs<'v, &'d [u32]>), LoadError> {
        let format = data.format();
        let (lease, offset) = if format == TextureFormat::Compressed {
            blocks.allocate_pair(4 * data.texels().len() as u32)?
        } else {
            // Compressed textures need the low slots, so the others start from the far end.
            blocks.allocate(Memory::Texture, data.texture_bytes(), Place::Top)?
        };
        let texels = Part {
            offset,
            words: data.texels(),
        };
        let descriptors = Part {
            offset: descriptor_offset(offset),
            words: data.descriptors(),
        };
        let job = Job {
            watch: lease.watch(),
            memory: Memory::Texture,
            parts: [texels, descriptors],
        };
        let binding = data
            .params()
            .with_address(TextureAddress::new(offset))
            .into();
        let texture = Self {
            lease,
            palette: None,
            binding,
        };
        Ok(match shared {
            _ if format == TextureFormat::Direct => (texture, [None, Some(job)]),
            Some(palette) => (texture.with_palette(palette)?, [None, Some(job)]),
            None => {
                let (palette, palette_job) =
                    Palette::allocate(blocks, data.palette(), Some(format))?;
                (
                    texture.with_palette(&palette)?,
                    [Some(palette_job), Some(job)],
                )
            }
        })
    }

    /// The same texels in other colours. Clone the texture first to keep both.
    ///
    /// # Errors
    ///
    /// The format cannot address the palette.
    pub fn with_palette(self, palette: &Palette<'v>) -> Result<Self, LoadError> {
        let base = palette
            .base(self.format(), 0)
            .ok_or(LoadError::PaletteOutOfReach)?;
        let binding = TextureBinding::new(self.binding.params, base);
        Ok(Self {
            palette: Some(palette.clone()),
            binding,
            ..self
        })
    }

    /// Sets what lies beyond the edges.
    pub fn with_wrap(mut self, across: Wrap, down: Wrap) -> Self {
        self.binding.params = self.binding.params.with_wrap(across, down);
        self
    }

    /// Sets how texture coordinates are made.
    pub fn with_source(mut self, source: TexCoordSource) -> Self {
        self.binding.params = self.binding.params.with_source(source);
        self
    }

    /// Whether the texels and the palette have been uploaded.
    #[inline]
    pub fn is_ready(&self) -> bool {
        self.lease.is_ready() && self.palette.as_ref().is_none_or(Palette::is_ready)
    }

    /// The hardware's description, ready or not. Its address holds while the texture lives.
    #[inline]
    pub fn params(&self) -> TextureParams {
        self.binding.params
    }

    /// Where the palette is.
    #[inline]
    pub fn palette_base(&self) -> PaletteBase {
        self.binding.palette
    }

    /// The palette, for sharing. Direct colour needs none.
    pub fn palette(&self) -> Option<&Palette<'v>> {
        self.palette.as_ref()
    }

    /// How the texels are stored.
    pub fn format(&self) -> TextureFormat {
        self.params().format()
    }

    /// The width in texels.
    pub fn width(&self) -> u32 {
        self.params().width().texels()
    }

    /// The height in texels.
    pub fn height(&self) -> u32 {
        self.params().height().texels()
    }
}

impl From<&Texture<'_>> for TextureBinding {
    /// The texture if it [is ready](Texture::is_ready), and otherwise none.
    #[inline]
    fn from(texture: &Texture) -> Self {
        if texture.is_ready() {
            texture.binding
        } else {
            TextureParams::NONE.into()
        }
    }
}

/// A palette in VRAM. It is freed with the last of its clones and of the textures that use it.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "dropping a palette frees its memory"]
pub struct Palette<'v> {
    lease: Lease<'v>,
    grains: u16,
    color_count: u16,
}

impl<'v> Palette<'v> {
    /// The palette, placed for `format` if that is known, and the job that fills it.
    pub(super) fn allocate<'d>(
        blocks: Blocks<'v>,
        words: &'d [u32],
        format: Option<TextureFormat>,
    ) -> Result<(Self, Job<'v, &'d [u32]>), LoadError> {
        /// What the 13 bits of a palette base reach in steps of 8 bytes.
        const FOUR_COLOR_REACH: u32 = 64 << 10;
        if words.is_empty() {
            return Err(LoadError::NoPalette);
        }
        let place = match format {
            // These are large, and leave the low addresses to those that need them.
            Some(TextureFormat::Compressed) => Place::Top,
            Some(TextureFormat::Palette4) => Place::Bottom {
                below: FOUR_COLOR_REACH,
            },
            _ => Place::Bottom {
                below: Memory::Palette.size(),
            },
        };
        let (lease, offset) = blocks.allocate(Memory::Palette, size_of_val(words) as u32, place)?;
        let parts = [Part { offset, words }, Part::NONE];
        let job = Job {
            watch: lease.watch(),
            memory: Memory::Palette,
            parts,
        };
        let (grains, color_count) = ((offset / GRAIN) as u16, 2 * words.len() as u16);
        Ok((
            Self {
                lease,
                grains,
                color_count,
            },
            job,
        ))
    }

    /// The base with which a texture of `format` has `first_color` as its entry 0, so that one
    /// palette can hold many versions of a texture's colours.
    ///
    /// `None` unless `first_color` is in the palette and a multiple of 8. For
    /// [`TextureFormat::Palette4`] it is a multiple of 4, in the first 64 KiB of palette memory.
    #[inline]
    pub fn base(&self, format: TextureFormat, first_color: u32) -> Option<PaletteBase> {
        if first_color >= self.color_count() {
            return None;
        }
        PaletteBase::checked_new(self.offset() + 2 * first_color, format)
    }

    /// Where the palette starts in palette memory, in bytes.
    #[inline]
    pub fn offset(&self) -> u32 {
        u32::from(self.grains) * GRAIN
    }

    /// The number of colours, which is even.
    #[inline]
    pub fn color_count(&self) -> u32 {
        self.color_count.into()
    }

    /// Whether the colours have been uploaded.
    #[inline]
    pub fn is_ready(&self) -> bool {
        self.lease.is_ready()
    }
}

/// A range that the allocator stays out of until this is dropped.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "dropping a reservation ends it"]
pub struct Reservation<'v> {
    _lease: Lease<'v>,
}

impl<'v> Reservation<'v> {
    pub(super) fn new(lease: Lease<'v>) -> Self {
        // Its owner may draw from it at any time.
        lease.watch().set_ready();
        Self { _lease: lease }
    }
}
