//! The words of a font file, for the converter. docs/notes/overlays.md describes the format.

use crate::overlay::brush::packed;
use crate::overlay::sprite::TEXEL;

pub(super) const MAGIC: u32 = u32::from_le_bytes(*b"GXFT");
pub(super) const VERSION: u32 = 1;

/// The words of a glyph's record.
pub const GLYPH_WORDS: usize = 8;
/// The most glyphs in a font, the one for missing characters included.
pub const MAX_GLYPHS: usize = 0xFFFF;
/// No length in a font is more pixels than this, either way.
pub const MAX_LENGTH: i32 = 1023;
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
            filter |= filter_bit(*pair >> AMOUNT_BITS);
            pairs = rest;
        }
        [
            packed(self.offset[0], self.offset[1]),
            packed(self.size[0], self.size[1]),
            self.size[0] as u32,
            packed(
                self.texel[0] * TEXEL + TEXEL / 2,
                self.texel[1] * TEXEL + TEXEL / 2,
            ),
            self.advance as u32,
            filter,
            first_pair as u32,
            count,
        ]
    }
}

/// The low bits of a kerning pair, which hold its signed amount.
pub(super) const AMOUNT_BITS: u32 = 11;

/// A kerning pair: the character that follows, and how far it is moved. A glyph's pairs are sorted.
pub const fn kerning_pair(next: char, amount: i32) -> u32 {
    (next as u32) << AMOUNT_BITS | (amount as u32 % (1 << AMOUNT_BITS))
}

/// How far a kerning pair moves its character.
#[inline]
pub(super) const fn kerning_amount(pair: u32) -> i32 {
    (pair << (u32::BITS - AMOUNT_BITS)) as i32 >> (u32::BITS - AMOUNT_BITS)
}

/// A record's filter has this bit for each character that it kerns with, which spares most searches.
#[inline(always)]
pub(super) const fn filter_bit(character: u32) -> u32 {
    1u32.rotate_right(character)
}
