//! A texture in main memory, and its file.

use core::fmt;

use super::{DataError, SLOT_BYTES};
use crate::gx::{Memory, TextureAddress, TextureFormat, TextureParams, TextureSize, Wrap};

const MAGIC: u32 = u32::from_le_bytes(*b"GXTX");
const VERSION: u32 = 1;

/// The words that a texture's texels take. For the compressed format, its descriptors count too.
pub const fn texel_words(format: TextureFormat, width: u32, height: u32) -> usize {
    let bits = format.bits_per_texel() + matches!(format, TextureFormat::Compressed) as u32;
    (width as u64 * height as u64 * bits as u64 / 32) as usize
}

/// The most texture memory that one texture can have. Compressed texels cannot leave their slot.
pub const fn max_texture_bytes(format: TextureFormat) -> u32 {
    match format {
        TextureFormat::Compressed => SLOT_BYTES + SLOT_BYTES / 2,
        _ => Memory::Texture.size(),
    }
}

/// A texture and its palette in main memory, ready to load. It borrows their words, and copies none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TextureData<'a> {
    params: TextureParams,
    texels: &'a [u32],
    palette: &'a [u32],
}

impl<'a> TextureData<'a> {
    /// A repeating texture from raw words, as [`pack_indices`](super::pack_indices) and
    /// [`pack_colors`](super::pack_colors) make them.
    ///
    /// Compressed `texels` are followed by their descriptors. `palette` is empty for direct
    /// colour, and may be for a texture that will share a palette.
    ///
    /// # Panics
    ///
    /// Where [`try_new`](Self::try_new) fails. In a constant, that is a compile error:
    ///
    /// ```compile_fail,E0080
    /// use nds_gx::{gx::TextureFormat, texture::TextureData};
    /// const SHORT: TextureData = TextureData::new(TextureFormat::Direct, 8, 8, &[0; 31], &[]);
    /// ```
    #[track_caller]
    pub const fn new(
        format: TextureFormat,
        width: u32,
        height: u32,
        texels: &'a [u32],
        palette: &'a [u32],
    ) -> Self {
        expect_valid(Self::try_new(format, width, height, texels, palette))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    ///
    /// The hardware cannot take the size, or `texels` has not the length that goes with it.
    pub const fn try_new(
        format: TextureFormat,
        width: u32,
        height: u32,
        texels: &'a [u32],
        palette: &'a [u32],
    ) -> Result<Self, DataError> {
        let (Some(width), Some(height)) = (
            TextureSize::checked_from_texels(width),
            TextureSize::checked_from_texels(height),
        ) else {
            return Err(DataError::Size);
        };
        let params = TextureParams::new(TextureAddress::ZERO, format, width, height);
        Self {
            params: params.with_wrap(Wrap::Repeat, Wrap::Repeat),
            texels,
            palette,
        }
        .checked()
    }

    /// Checks the words of a texture file, and uses them in place.
    /// [`include_texture!`](crate::include_texture) does so at compile time.
    ///
    /// # Errors
    ///
    /// The words are no texture file, have another version, or do not match their header.
    pub const fn parse(words: &'a [u32]) -> Result<Self, DataError> {
        let (params, palette_words, body) = match *words {
            [MAGIC, VERSION, params, palette_words, ref body @ ..] => (params, palette_words, body),
            [MAGIC] | [MAGIC, VERSION, ..] => return Err(DataError::FileLength),
            [MAGIC, ..] => return Err(DataError::Version),
            _ => return Err(DataError::NotATexture),
        };
        let params = TextureParams::from_bits(params).with_address(TextureAddress::ZERO);
        match body.split_at_checked(words_of(params)) {
            Some((texels, palette)) if palette.len() == palette_words as usize => Self {
                params,
                texels,
                palette,
            }
            .checked(),
            _ => Err(DataError::FileLength),
        }
    }

    const fn checked(self) -> Result<Self, DataError> {
        if matches!(self.format(), TextureFormat::None) {
            Err(DataError::Format)
        } else if self.texels.len() != words_of(self.params) {
            Err(DataError::TexelLength)
        } else if self.texture_bytes() > max_texture_bytes(self.format()) {
            Err(DataError::TooLarge)
        } else if self.palette.len() > Memory::Palette.size() as usize / 4 {
            Err(DataError::PaletteLength)
        } else {
            Ok(self)
        }
    }

    /// The words of this texture's file, which are stored little-endian.
    pub fn file_words(&self) -> impl Iterator<Item = u32> + use<'a> {
        let header = [
            MAGIC,
            VERSION,
            self.params.to_bits(),
            self.palette.len() as u32,
        ];
        header
            .into_iter()
            .chain(self.texels.iter().chain(self.palette).copied())
    }

    /// Makes palette entry 0 transparent, in the formats of 4, 16 and 256 colours.
    #[must_use]
    pub const fn with_transparent_zero(self, transparent: bool) -> Self {
        Self {
            params: self.params.with_transparent_zero(transparent),
            ..self
        }
    }

    /// Sets what lies beyond the edges.
    #[must_use]
    pub const fn with_wrap(self, across: Wrap, down: Wrap) -> Self {
        Self {
            params: self.params.with_wrap(across, down),
            ..self
        }
    }

    /// The hardware's description of the texture, with the address 0.
    pub const fn params(&self) -> TextureParams {
        self.params
    }

    /// How the texels are stored.
    pub const fn format(&self) -> TextureFormat {
        self.params.format()
    }

    /// The width in texels.
    pub const fn width(&self) -> u32 {
        self.params.width().texels()
    }

    /// The height in texels.
    pub const fn height(&self) -> u32 {
        self.params.height().texels()
    }

    /// The texels, without the descriptors of the compressed format.
    pub const fn texels(&self) -> &'a [u32] {
        self.split_texels().0
    }

    /// What a compressed texture keeps in slot 1: each block's mode and palette offset. Empty for
    /// the other formats.
    pub const fn descriptors(&self) -> &'a [u32] {
        self.split_texels().1
    }

    /// The palette, two colours a word.
    pub const fn palette(&self) -> &'a [u32] {
        self.palette
    }

    /// The bytes of texels and descriptors.
    pub const fn texture_bytes(&self) -> u32 {
        4 * self.texels.len() as u32
    }

    /// The bytes of the palette.
    pub const fn palette_bytes(&self) -> u32 {
        4 * self.palette.len() as u32
    }

    const fn split_texels(&self) -> (&'a [u32], &'a [u32]) {
        let bits = self.width() * self.height() * self.format().bits_per_texel();
        self.texels.split_at(bits as usize / 32)
    }
}

const fn words_of(params: TextureParams) -> usize {
    texel_words(
        params.format(),
        params.width().texels(),
        params.height().texels(),
    )
}

/// `Result::expect` is not `const`.
#[track_caller]
pub const fn expect_valid(result: Result<TextureData, DataError>) -> TextureData {
    match result {
        Ok(data) => data,
        Err(error) => panic!("{}", error.message()),
    }
}

impl fmt::Debug for TextureData<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextureData")
            .field("params", &self.params)
            .field("palette_bytes", &self.palette_bytes())
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for TextureData<'_> {
    fn format(&self, f: defmt::Formatter) {
        defmt::write!(
            f,
            "TextureData({}, {} bytes of palette)",
            self.params,
            self.palette_bytes()
        );
    }
}

/// A [`TextureData`] from a texture file, checked at compile time.
///
/// `include_texture!("crate")` takes what `build.rs` made of `crate.png`.
/// `include_texture!(file = "art/crate.ndstex")` takes a path as [`include_bytes!`] does.
#[macro_export]
macro_rules! include_texture {
    (file = $path:expr) => {{
        const __TEXTURE: $crate::texture::TextureData<'static> = $crate::texture::__expect_valid(
            $crate::texture::TextureData::parse($crate::include_words!($path)),
        );
        __TEXTURE
    }};
    ($name:literal) => {
        $crate::include_texture!(file = concat!(env!("OUT_DIR"), "/", $name, ".ndstex"))
    };
}
