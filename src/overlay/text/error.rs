//! Why a font file cannot be used.

use core::fmt;

use crate::texture::DataError;

/// Why a font file was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FontError {
    /// The words do not start as a font file does.
    NotAFont,
    /// The file is of a version that this library does not read.
    Version,
    /// The file ends within its tables.
    Length,
    /// A size or a glyph is out of range, or the characters are out of order.
    Damaged,
    /// The texture at the file's end is malformed.
    Texture(DataError),
}

impl FontError {
    pub(super) const fn message(self) -> &'static str {
        match self {
            Self::NotAFont => "not a font file; `nds_gx_assets::font` converts TrueType and BMFont",
            Self::Version => "the font file is of another version; convert it again",
            Self::Length => "the font file is cut short",
            Self::Damaged => "the font file's tables are damaged",
            Self::Texture(_) => "the font file's texture is damaged or cut short",
        }
    }
}

impl fmt::Display for FontError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for FontError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Texture(error) => Some(error),
            _ => None,
        }
    }
}
