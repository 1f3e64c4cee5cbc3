//! The result of a conversion.

use std::fmt;
use std::path::PathBuf;

use nds_gx::overlay::FontData;

use crate::texture;

/// A converted font. It displays as a one-line report.
#[derive(Clone)]
pub struct Converted {
    pub(super) words: Vec<u32>,
    pub(super) glyph_count: usize,
    pub(super) pair_count: usize,
    pub(super) texture: texture::Converted,
    pub(super) pages: Vec<PathBuf>,
    pub(super) warnings: Vec<String>,
}

impl Converted {
    /// The font file, as [`FontData::parse`] takes it.
    pub fn words(&self) -> &[u32] {
        &self.words
    }

    /// The font file, as it is stored.
    pub fn to_bytes(&self) -> Vec<u8> {
        Vec::from_iter(self.words.iter().flat_map(|word| word.to_le_bytes()))
    }

    /// The font, ready to load.
    pub fn data(&self) -> FontData<'_> {
        FontData::parse(&self.words).expect("every length was checked")
    }

    /// The sheet of glyphs, with its size and a preview.
    pub fn texture(&self) -> &texture::Converted {
        &self.texture
    }

    /// What may not be as intended, such as characters that the font lacks.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl fmt::Display for Converted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (glyphs, pairs, height) =
            (self.glyph_count, self.pair_count, self.data().line_height());
        write!(
            f,
            "{glyphs} glyphs, {pairs} kerning pairs, lines of {height} pixels; {}",
            self.texture
        )
    }
}

impl fmt::Debug for Converted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Converted({self})")
    }
}
