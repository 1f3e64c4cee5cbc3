//! A glyph's record, read in place.

use super::layout::{BORDER, GLYPH_WORDS, MAX_LENGTH, filter_bit};
use crate::gx::bits::halves;
use crate::overlay::sprite::TEXEL;

#[derive(Clone, Copy, Debug)]
pub(in crate::overlay) struct Glyph<'a>(pub(super) &'a [u32; GLYPH_WORDS]);

impl Glyph<'_> {
    /// What comes before the first glyph of a line.
    pub(super) const NONE: Self = Self(&[0; GLYPH_WORDS]);

    /// The texture coordinates of the box's top left.
    #[inline(always)]
    pub const fn texel(self) -> u32 {
        self.0[0]
    }

    /// The box's width and height, packed.
    #[inline(always)]
    pub const fn size(self) -> u32 {
        self.0[1]
    }

    /// The box's top left from the pen, packed.
    #[inline(always)]
    pub const fn offset(self) -> u32 {
        self.0[2]
    }

    #[inline(always)]
    pub(super) const fn advance(self) -> i32 {
        self.0[3] as u16 as i32
    }

    /// The box's left, top, right and bottom edges from the pen.
    #[inline]
    pub const fn bounds(self) -> [i32; 4] {
        let left = self.offset() as i16 as i32;
        let top = (self.offset() as i32).wrapping_sub(left) >> 16;
        let [width, height] = halves(self.size());
        [left, top, left + width as i32, top + height as i32]
    }

    /// The left and right edges of what is drawn.
    #[inline(always)]
    pub const fn ink_columns(self) -> [i32; 2] {
        let [left, _, right, _] = self.bounds();
        [left + BORDER, right - BORDER]
    }

    /// This glyph's part of the table of pairs.
    #[inline(always)]
    const fn pairs(self, table: &[u32]) -> Option<&[u32]> {
        let Some((_, rest)) = table.split_at_checked(self.0[5] as usize) else {
            return None;
        };
        match rest.split_at_checked((self.0[3] >> 16) as usize) {
            Some((pairs, _)) => Some(pairs),
            None => None,
        }
    }

    /// Whether the glyph numbered `next` may be kerned after this one.
    #[inline(always)]
    pub(super) const fn may_kern(self, next: u32) -> bool {
        self.0[4] & filter_bit(next) != 0
    }

    /// How far the glyph numbered `next` is moved when it follows this one.
    pub(super) fn kerning(self, next: u32, table: &[u32]) -> i32 {
        let pairs = self.pairs(table).unwrap_or_default();
        let found = pairs.binary_search_by_key(&next, |pair| pair >> 16);
        found.map_or(0, |index| (pairs[index] as i16).into())
    }

    /// Whether the record's numbers are in range, for a texture of `size` texels.
    pub(super) const fn is_valid(self, size: [u32; 2], table: &[u32]) -> bool {
        const fn fits(start: i16, length: i16, room: u32) -> bool {
            let (start, length) = (start as i32, length as i32);
            start >= 0 && start % TEXEL == 0 && length >= 0 && start / TEXEL + length <= room as i32
        }
        let ([s, t], [width, height]) = (halves(self.texel()), halves(self.size()));
        let [left, top, ..] = self.bounds();
        fits(s, width, size[0])
            && fits(t, height, size[1])
            && (width == 0) == (height == 0)
            && left.abs() <= MAX_LENGTH
            && top.abs() <= MAX_LENGTH
            && self.advance() <= MAX_LENGTH
            && self.pairs(table).is_some()
    }
}
