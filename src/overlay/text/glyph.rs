//! A glyph's record, read in place.

use super::layout::{AMOUNT_BITS, BORDER, GLYPH_WORDS, MAX_LENGTH, filter_bit, kerning_amount};
use crate::gx::bits::halves;
use crate::overlay::brush::Corners;
use crate::overlay::sprite::TEXEL;

#[derive(Clone, Copy, Debug)]
pub(in crate::overlay) struct Glyph<'a>(pub(super) &'a [u32; GLYPH_WORDS]);

impl Glyph<'_> {
    /// What comes before the first glyph of a line.
    pub(super) const NONE: Self = Self(&[0; GLYPH_WORDS]);

    /// The pixels of its box, with the pen at a packed point.
    #[inline(always)]
    pub const fn pixels(self, pen: u32) -> Corners {
        let [offset, size, width, ..] = *self.0;
        Corners::sized(pen.wrapping_add(offset), size, width)
    }

    /// The texture coordinates of its box, for one texel a pixel.
    #[inline(always)]
    pub const fn texels(self) -> Corners {
        let [_, size, width, first, ..] = *self.0;
        Corners::sized(first, size * TEXEL as u32, width * TEXEL as u32)
    }

    /// The texture coordinates of its box's left and top edges.
    #[inline]
    pub const fn texel_edges(self) -> [i32; 2] {
        let [s, t] = halves(self.0[3]);
        [s as i32 - TEXEL / 2, t as i32 - TEXEL / 2]
    }

    #[inline(always)]
    pub const fn is_blank(self) -> bool {
        self.0[1] == 0
    }

    #[inline(always)]
    pub const fn advance(self) -> i32 {
        self.0[4] as i32
    }

    /// The box's left, top, right and bottom edges from the pen.
    #[inline]
    pub const fn bounds(self) -> [i32; 4] {
        let [offset, size, ..] = *self.0;
        let left = offset as i16 as i32;
        let top = (offset as i32).wrapping_sub(left) >> 16;
        let [width, height] = halves(size);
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
        let [.., first, count] = *self.0;
        let Some((_, rest)) = table.split_at_checked(first as usize) else {
            return None;
        };
        match rest.split_at_checked(count as usize) {
            Some((pairs, _)) => Some(pairs),
            None => None,
        }
    }

    /// Whether the character `next` may be kerned after this one.
    #[inline(always)]
    pub(super) const fn may_kern(self, next: u32) -> bool {
        self.0[5] & filter_bit(next) != 0
    }

    /// How far the character `next` is moved when it follows this one.
    #[inline]
    pub(super) fn kerning(self, next: u32, table: &[u32]) -> i32 {
        let pairs = self.pairs(table).unwrap_or_default();
        let found = pairs.binary_search_by_key(&next, |pair| pair >> AMOUNT_BITS);
        found.map_or(0, |index| kerning_amount(pairs[index]))
    }

    /// Whether the record's numbers are in range, for a texture of `size` texels.
    pub(super) const fn is_valid(self, size: [u32; 2], table: &[u32]) -> bool {
        const fn fits(start: i32, length: i32, room: u32) -> bool {
            start >= 0 && start % TEXEL == 0 && length >= 0 && start / TEXEL + length <= room as i32
        }
        let ([s, t], [left, top, right, bottom]) = (self.texel_edges(), self.bounds());
        let (width, height) = (right - left, bottom - top);
        fits(s, width, size[0])
            && fits(t, height, size[1])
            && self.0[2] == width as u32
            && (width == 0) == (height == 0)
            && left.abs() <= MAX_LENGTH
            && top.abs() <= MAX_LENGTH
            && matches!(self.advance(), 0..=MAX_LENGTH)
            && self.pairs(table).is_some()
    }
}
