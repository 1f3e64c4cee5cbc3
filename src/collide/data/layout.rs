//! What the reader and the writer of collision data agree on.

use core::ops::RangeInclusive;

use super::Tags;
use crate::math::{Fixed, Vec3};

/// The tag of a mesh file's section.
pub const MESH_SECTION: [u8; 4] = *b"COLL";

pub(super) const MAGIC: u32 = u32::from_le_bytes(*b"GXCO");
pub(super) const VERSION: u32 = 1;
pub(super) const HEADER_WORDS: usize = 4;

/// The most branches above a leaf.
pub const MAX_DEPTH: usize = 32;

/// A box as three words of `high << 16 | low`, and a link.
pub(super) type NodeWords = [u32; 4];

/// A vertex as x and y, and then z.
pub(super) type VertexWords = [u32; 2];

/// A link is `first << 5 | axis << 3 | count`. With a count of 0, `first` is the first of two
/// children, which lies lower along `axis`.
pub(super) const FIRST_SHIFT: u32 = 5;
pub(super) const AXIS_SHIFT: u32 = 3;
pub(super) const COUNT_MASK: u32 = 7;

/// The space that 16-bit coordinates count in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Grid {
    /// Where (0, 0, 0) is.
    pub origin: Vec3,
    /// A step is 2 to this power of [`Fixed::EPSILON`].
    pub exponent: i32,
}

impl Grid {
    /// A mesh's exponents: from 1/32 of a unit across, to beyond `MAX_SIZE`.
    pub const MESH_EXPONENTS: RangeInclusive<i32> = -8..=12;
    /// A level's, at which no [`Fixed`] is more than 2²⁹ steps from another.
    pub const LEVEL_EXPONENTS: RangeInclusive<i32> = 3..=18;

    #[inline]
    pub(super) fn from_words(
        &[x, y, z, exponent]: &[u32; 4],
        exponents: RangeInclusive<i32>,
    ) -> Self {
        Self {
            origin: vector([x, y, z]),
            exponent: (exponent as i32).clamp(*exponents.start(), *exponents.end()),
        }
    }
}

/// The words that a mesh's or a level's collision data takes.
#[derive(Clone, Copy)]
pub(super) struct Section<'a>(pub &'a [u32]);

impl<'a> Section<'a> {
    /// `None` unless the words start as this version's do.
    #[inline]
    pub fn new(words: &'a [u32]) -> Option<Self> {
        matches!(words, [MAGIC, VERSION, _, _, ..]).then_some(Self(words))
    }

    pub fn error(self) -> Fixed {
        Fixed::from_bits(self.0.get(2).map_or(0, |&word| word as i32))
    }

    pub fn tags(self) -> Tags<'a> {
        Tags::new(self.0.get(3).map_or(&[], |&start| self.from(start)))
    }

    #[inline]
    pub fn from(self, start: u32) -> &'a [u32] {
        self.0.get(start as usize..).unwrap_or_default()
    }
}

/// Takes `count` records off the front of `words`.
#[inline(always)]
pub(super) fn take<'a, const N: usize>(
    words: &mut &'a [u32],
    count: u32,
) -> Option<&'a [[u32; N]]> {
    let records = words.split_off(..(count as usize).checked_mul(N)?)?;
    Some(records.as_chunks().0)
}

#[inline(always)]
pub(super) const fn vector([x, y, z]: [u32; 3]) -> Vec3 {
    Vec3::from_bits([x as i32, y as i32, z as i32])
}

#[inline(always)]
pub(super) const fn low_half(word: u32) -> i32 {
    word as i16 as i32
}

#[inline(always)]
pub(super) const fn high_half(word: u32) -> i32 {
    word as i32 >> 16
}
