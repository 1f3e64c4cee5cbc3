//! A font in main memory.

use core::fmt;

use super::layout::{GLYPH_WORDS, MAGIC, MAX_GLYPHS, MAX_LENGTH, VERSION};
use super::{FontError, Glyph, built_in};
use crate::texture::TextureData;

/// A font file, checked and used in place. [`load`](Self::load) makes it ready to draw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FontData<'a> {
    line_height: i32,
    baseline: i32,
    /// Each glyph's character, rising. Glyph 0 stands for every other character.
    pub(super) characters: &'a [u32],
    pub(super) glyphs: &'a [[u32; GLYPH_WORDS]],
    pub(super) pairs: &'a [u32],
    texture: TextureData<'a>,
}

impl FontData<'static> {
    /// A font of printable ASCII that needs no file. Each character takes 6×10 pixels, and the
    /// texture 2 KiB.
    pub const BUILT_IN: Self = Self {
        line_height: built_in::LINE_HEIGHT,
        baseline: built_in::BASELINE,
        characters: &built_in::TABLES.characters,
        glyphs: &built_in::TABLES.glyphs,
        pairs: &[],
        texture: built_in::TEXTURE,
    };
}

impl<'a> FontData<'a> {
    /// Checks the words of a font file. [`include_font!`](crate::include_font) does so at compile
    /// time.
    ///
    /// # Errors
    ///
    /// The words are no font file, have another version, or are cut short or damaged.
    pub const fn parse(words: &'a [u32]) -> Result<Self, FontError> {
        let (line_height, baseline, glyphs, pairs, body) = match *words {
            [
                MAGIC,
                VERSION,
                height,
                baseline,
                glyphs,
                pairs,
                ref body @ ..,
            ] => (
                height as i32,
                baseline as i32,
                glyphs as usize,
                pairs as usize,
                body,
            ),
            [MAGIC] | [MAGIC, VERSION, ..] => return Err(FontError::Length),
            [MAGIC, ..] => return Err(FontError::Version),
            _ => return Err(FontError::NotAFont),
        };
        if glyphs == 0 || glyphs > MAX_GLYPHS {
            return Err(FontError::Damaged);
        }
        let Some((tables, rest)) = body.split_at_checked(glyphs * (1 + GLYPH_WORDS)) else {
            return Err(FontError::Length);
        };
        let Some((pairs, texture)) = rest.split_at_checked(pairs) else {
            return Err(FontError::Length);
        };
        let (characters, glyphs) = tables.split_at(glyphs);
        let data = Self {
            line_height,
            baseline,
            characters,
            glyphs: glyphs.as_chunks().0,
            pairs,
            texture: match TextureData::parse(texture) {
                Ok(texture) => texture,
                Err(error) => return Err(FontError::Texture(error)),
            },
        };
        if data.is_valid() {
            Ok(data)
        } else {
            Err(FontError::Damaged)
        }
    }

    #[doc(hidden)]
    #[track_caller]
    pub const fn __expect(words: &'a [u32]) -> Self {
        match Self::parse(words) {
            Ok(data) => data,
            Err(error) => panic!("{}", error.message()),
        }
    }

    const fn is_valid(&self) -> bool {
        let size = [self.texture.width(), self.texture.height()];
        let mut index = 0;
        while index < self.glyphs.len() {
            let is_in_order = match index {
                0 => self.characters[0] == 0,
                _ => self.characters[index - 1] < self.characters[index],
            };
            if !is_in_order || !Glyph(&self.glyphs[index]).is_valid(size, self.pairs) {
                return false;
            }
            index += 1;
        }
        matches!(self.line_height, 1..=MAX_LENGTH)
            && self.baseline.unsigned_abs() <= MAX_LENGTH as u32
    }

    /// The pixels from the top of one line to the top of the next.
    #[inline]
    pub const fn line_height(&self) -> i32 {
        self.line_height
    }

    /// The pixels from the top of a line to the feet of its letters.
    #[inline]
    pub const fn baseline(&self) -> i32 {
        self.baseline
    }

    /// Whether the font has a glyph for `character`.
    pub fn contains(&self, character: char) -> bool {
        self.find(character) != 0
    }

    /// The picture of all the glyphs.
    #[inline]
    pub const fn texture(&self) -> TextureData<'a> {
        self.texture
    }

    /// A character's glyph, or the one for missing characters.
    #[inline(never)]
    pub(super) fn glyph(&self, character: char) -> Glyph<'a> {
        Glyph(&self.glyphs[self.find(character)])
    }

    fn find(&self, character: char) -> usize {
        let found = self.characters.binary_search(&character.into());
        found.unwrap_or(0)
    }
}

impl fmt::Debug for FontData<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FontData")
            .field("line_height", &self.line_height)
            .field("glyphs", &self.glyphs.len())
            .field("texture", &self.texture)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for FontData<'_> {
    fn format(&self, f: defmt::Formatter) {
        defmt::write!(
            f,
            "FontData({} glyphs, {})",
            self.glyphs.len(),
            self.texture
        );
    }
}

/// A [`FontData`](crate::overlay::FontData) from a font file, checked at compile time.
///
/// `include_font!("title")` takes what `build.rs` made of `title.ttf` or `title.fnt`.
/// `include_font!(file = "art/title.ndsfont")` takes a path as [`include_bytes!`] does.
#[macro_export]
macro_rules! include_font {
    (file = $path:expr) => {{
        const __FONT: $crate::overlay::FontData<'static> =
            $crate::overlay::FontData::__expect($crate::include_words!($path));
        __FONT
    }};
    ($name:literal) => {
        $crate::include_font!(file = concat!(env!("OUT_DIR"), "/", $name, ".ndsfont"))
    };
}
