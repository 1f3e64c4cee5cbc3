//! What to convert an image to.

use nds_gx::gx::{Memory, TextureFormat, TextureSize};

use super::{Error, ErrorKind};

/// How to convert an image.
///
/// By default the format is the smallest that keeps the picture, and an image that would have to
/// be resized is refused.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub(super) format: Option<TextureFormat>,
    pub(super) size: Option<(u32, u32)>,
    pub(super) fit: bool,
    pub(super) dither: bool,
    pub(super) opaque: bool,
    pub(super) transparent: Option<[u8; 3]>,
    pub(super) min_psnr: f64,
    pub(super) max_colors: Option<usize>,
    pub(super) max_bytes: u32,
}

impl Options {
    /// The default of [`with_min_psnr`](Self::with_min_psnr).
    pub const DEFAULT_MIN_PSNR: f64 = 34.0;

    /// The defaults.
    pub const fn new() -> Self {
        Self {
            format: None,
            size: None,
            fit: false,
            dither: false,
            opaque: false,
            transparent: None,
            min_psnr: Self::DEFAULT_MIN_PSNR,
            max_colors: None,
            max_bytes: Memory::Texture.size(),
        }
    }

    /// Uses this format, whatever it does to the picture.
    #[must_use]
    pub const fn with_format(self, format: TextureFormat) -> Self {
        Self {
            format: Some(format),
            ..self
        }
    }

    /// Resizes the image first. Each side is a power of two from 8 to 1,024.
    #[must_use]
    pub const fn with_size(self, width: u32, height: u32) -> Self {
        Self {
            size: Some((width, height)),
            ..self
        }
    }

    /// Resizes the image if need be: to the nearest powers of two, then by halves until it fits.
    #[must_use]
    pub const fn with_fit(self, fit: bool) -> Self {
        Self { fit, ..self }
    }

    /// Trades banding for noise, by error diffusion. The choice of format is made without it.
    #[must_use]
    pub const fn with_dither(self, dither: bool) -> Self {
        Self { dither, ..self }
    }

    /// Ignores the image's alpha.
    #[must_use]
    pub const fn with_opaque(self, opaque: bool) -> Self {
        Self { opaque, ..self }
    }

    /// Makes the pixels of this red, green and blue transparent, before any resizing. Art made for
    /// grit uses magenta, `[255, 0, 255]`. Colours are compared in five bits a channel.
    #[must_use]
    #[doc(alias = "color key", alias = "chroma key")]
    pub const fn with_transparent(self, color: [u8; 3]) -> Self {
        Self {
            transparent: Some(color),
            ..self
        }
    }

    /// The PSNR, in decibels, that a lossy format must reach to be chosen. With infinity, only
    /// lossless ones are.
    #[must_use]
    pub const fn with_min_psnr(self, min_psnr: f64) -> Self {
        Self { min_psnr, ..self }
    }

    /// Limits the palette, to no fewer than 4 colours.
    ///
    /// The 4x4 format gains from more: it takes 3 colours for every 64 texels unless told otherwise.
    #[must_use]
    pub const fn with_max_colors(self, max_colors: usize) -> Self {
        Self {
            max_colors: Some(max_colors),
            ..self
        }
    }

    /// Limits the texture memory taken, palette apart. By default all 512 KiB may be.
    #[must_use]
    pub const fn with_max_bytes(self, max_bytes: u32) -> Self {
        let all = Memory::Texture.size();
        Self {
            max_bytes: if max_bytes < all { max_bytes } else { all },
            ..self
        }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let fault = if self.format == Some(TextureFormat::None) {
            "`TextureFormat::None` holds no picture; name another format, or none".into()
        } else if let Some((width, height)) = self.size
            && [width, height]
                .map(TextureSize::checked_from_texels)
                .contains(&None)
        {
            format!("cannot resize to {width}x{height}: a side is a power of two from 8 to 1024")
        } else if let Some(colors @ ..4) = self.max_colors {
            format!("a palette cannot be limited to {colors} colours; 4 is the least")
        } else if self.min_psnr.is_nan() || self.min_psnr < 0.0 {
            format!(
                "a PSNR of {} dB means nothing; useful values are 25 to 40",
                self.min_psnr
            )
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Options, fault))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
