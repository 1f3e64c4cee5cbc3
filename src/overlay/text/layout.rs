//! The words of a font file, for the converter. docs/notes/overlays.md describes the format.

use crate::overlay::brush::packed;
use crate::overlay::sprite::TEXEL;

pub(super) const MAGIC: u32 = u32::from_le_bytes(*b"GXFT");
pub(super) const VERSION: u32 = 1;

/// The words of a glyph's record.
pub const GLYPH_WORDS: usize = 6;
/// The most glyphs in a font, the one for missing characters included.
pub const MAX_GLYPHS: usize = 0xFFFF;
/// No length in a font is more pixels than this, either way.
pub const MAX_LENGTH: i32 = 1024;
/// The transparent texels round each glyph. They take the outline that edge marking would paint.
pub const BORDER: i32 = 1;

/// The first words of a file.
pub const fn header(line_height: u32, baseline: i32, glyphs: usize, pairs: usize) -> [u32; 6] {
    [
        MAGIC,
        VERSION,
        line_height,
        baseline as u32,
        glyphs as u32,
        pairs as u32,
    ]
}

/// A glyph, in pixels. Its box includes the [`BORDER`], or is empty.
#[derive(Clone, Copy, Debug)]
pub struct GlyphRecord {
    /// The box's top left in the texture.
    pub texel: [i32; 2],
    /// Its width and height.
    pub size: [i32; 2],
    /// Its top left, from the pen at the top of the line.
    pub offset: [i32; 2],
    /// How far the pen then moves.
    pub advance: i32,
}

impl GlyphRecord {
    /// The record, for a glyph whose kerning `pairs` start at `first_pair` in the file's table.
    pub const fn to_words(&self, first_pair: usize, mut pairs: &[u32]) -> [u32; GLYPH_WORDS] {
        let (count, mut filter) = (pairs.len() as u32, 0);
        while let [pair, rest @ ..] = pairs {
            filter |= filter_bit(*pair >> 16);
            pairs = rest;
        }
        [
            packed(self.texel[0] * TEXEL, self.texel[1] * TEXEL),
            packed(self.size[0], self.size[1]),
            packed(self.offset[0], self.offset[1]),
            self.advance as u32 | count << 16,
            filter,
            first_pair as u32,
        ]
    }
}

/// A kerning pair: the glyph that follows, and how far it is moved. A glyph's pairs are sorted.
pub const fn kerning_pair(next_glyph: u16, amount: i16) -> u32 {
    (next_glyph as u32) << 16 | amount as u16 as u32
}

/// A record's filter has this bit for each glyph that it kerns with, which spares most searches.
#[inline(always)]
pub(super) const fn filter_bit(glyph: u32) -> u32 {
    1 << (glyph % u32::BITS)
}
