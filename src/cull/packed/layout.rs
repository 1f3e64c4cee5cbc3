//! Where everything is in a packed hierarchy's words. `docs/notes/culling.md` has the format.
//!
//! The objects are sorted so that every run of 8, 64, 512 and so on is compact in space. Boxes
//! come in groups of eight, each group followed by the groups below it. Only the last run of each
//! size can be short, so the tree's shape follows from the number of objects, and has no links.

use super::PackedCube;

pub(super) const MAGIC: u32 = u32::from_le_bytes(*b"NGXH");
pub(super) const VERSION: u32 = 1;
/// One cache line, so that the groups start on a line if the header does.
pub(super) const HEADER_WORDS: usize = 8;

pub(in crate::cull) const GROUP: usize = 8;
pub(super) const GROUP_WORDS: usize = 3 * GROUP;

/// The words of eight [`PackedCube`]s: three cache lines.
pub(in crate::cull) type Group = [[u32; 3]; GROUP];

/// How many groups a tree over that many objects has.
pub(super) const fn group_count(objects: usize) -> usize {
    let mut level = objects.div_ceil(GROUP);
    let mut all = level;
    while level > 1 {
        level = level.div_ceil(GROUP);
        all += level;
    }
    all
}

/// A group, and all that is below it.
#[derive(Clone, Copy)]
pub(super) struct Subtree {
    /// The group's number.
    pub group: usize,
    /// The place of its first object in the sorted order.
    pub first: usize,
    /// Each of the group's boxes covers `1 << span_log2` objects.
    span_log2: u32,
}

impl Subtree {
    /// The whole of a tree that is not empty.
    #[inline(always)]
    pub const fn root(objects: usize) -> Self {
        let mut span_log2 = 0;
        while GROUP << span_log2 < objects {
            span_log2 += 3;
        }
        Self {
            group: 0,
            first: 0,
            span_log2,
        }
    }

    /// Whether the group's boxes are those of objects.
    #[inline(always)]
    pub const fn is_leaf(self) -> bool {
        self.span_log2 == 0
    }

    /// How many of the group's boxes are in use, in a tree over that many `objects`.
    #[inline(always)]
    pub const fn len(self, objects: usize) -> usize {
        let boxes = ((objects - self.first - 1) >> (self.span_log2 % 32)) + 1;
        if boxes < GROUP { boxes } else { GROUP }
    }

    /// What lies within the group's box `number`.
    #[inline(always)]
    pub const fn child(self, number: usize) -> Self {
        // 1 + 8 + 64 + ..., with a term for each level of a full child.
        let groups = 0o111_111 & ((1 << (self.span_log2 % 32)) - 1);
        Self {
            group: self.group + 1 + number * groups,
            first: self.first + (number << (self.span_log2 % 32)),
            span_log2: self.span_log2 - 3,
        }
    }
}

/// The index of the object at that `place` in the sorted order. A word holds two.
#[inline(always)]
pub(super) const fn index_at(indices: &[u32], place: usize) -> u16 {
    (indices[place / 2] >> (place % 2 * 16)) as u16
}

#[inline(always)]
pub(super) const fn cube_in(group: &Group, number: usize) -> PackedCube {
    PackedCube::from_words(group[number % GROUP])
}
