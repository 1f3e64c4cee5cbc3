//! What to convert a font to.

use std::collections::BTreeSet;

/// The printable characters of ASCII, for [`Options::with_characters`].
pub const ASCII: &str = " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`\
                         abcdefghijklmnopqrstuvwxyz{|}~";

/// How to convert a font.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    pub(super) size: Option<f32>,
    pub(super) characters: Option<BTreeSet<char>>,
    pub(super) smooth: bool,
    pub(super) kerning: bool,
    pub(super) transparent: Option<[u8; 3]>,
}

impl Options {
    /// The default of [`with_size`](Self::with_size).
    pub const DEFAULT_SIZE: f32 = 12.0;

    /// The defaults.
    pub const fn new() -> Self {
        Self {
            size: None,
            characters: None,
            smooth: true,
            kerning: true,
            transparent: None,
        }
    }

    /// Draws a TrueType font with so many pixels to the em, from 4 to 256. A BMFont has the size
    /// that it was made in, and refuses this.
    #[must_use]
    pub fn with_size(mut self, pixels: f32) -> Self {
        self.size = Some(pixels);
        self
    }

    /// Keeps only the space and the characters that occur in `text`, such as the game's script.
    /// Each call adds to the one before.
    ///
    /// Without it, a TrueType font gives what it has of ASCII and Latin-1, and a BMFont everything.
    #[must_use]
    pub fn with_characters(mut self, text: &str) -> Self {
        let is_drawn = |character: &char| !character.is_control() && *character != '\u{FEFF}';
        let characters = self.characters.get_or_insert_with(|| [' '].into());
        characters.extend(text.chars().filter(is_drawn));
        self
    }

    /// Whether edges stay soft (anti-aliased), as they do by default. Hard ones take a quarter of
    /// the VRAM and are drawn faster.
    #[must_use]
    pub fn with_smooth(self, smooth: bool) -> Self {
        Self { smooth, ..self }
    }

    /// Whether the font's kerning is kept, as it is by default.
    #[must_use]
    pub fn with_kerning(self, kerning: bool) -> Self {
        Self { kerning, ..self }
    }

    /// Makes this red, green and blue transparent in a BMFont's pages.
    #[must_use]
    pub fn with_transparent(mut self, color: [u8; 3]) -> Self {
        self.transparent = Some(color);
        self
    }

    pub(super) fn keeps(&self, character: char) -> bool {
        let chosen = self.characters.as_ref();
        chosen.map_or(!character.is_control(), |chosen| {
            chosen.contains(&character)
        })
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
