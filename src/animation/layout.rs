//! The records of a mesh file's animation section, each read and written side by side.
//!
//! The section is the [`Header`] and then its tables. Places and lengths are in the space of the
//! mesh's lists. `docs/notes/animation.md` explains the design.

use crate::cull::RangeCube;
use crate::math::{Fixed, Mat4x3, Vec3};

pub(super) const TAG: [u8; 4] = *b"ANIM";
pub(super) const VERSION: u32 = 1;

/// The most joints that a model can have.
pub const MAX_JOINTS: usize = 255;

/// The most nodes of a model that can be hidden.
pub const MAX_NODES: usize = 64;

/// The number of the first blended matrix.
pub const FIRST_BLEND: u16 = MAX_JOINTS as u16 + 1;

/// The slot of the matrix stack that holds the model's own matrix. Loads use those below it.
pub const MODEL_SLOT: u8 = 30;

pub(super) const HEADER_WORDS: usize = 10 + TABLES;
pub(super) const JOINT_WORDS: usize = 6;
pub(super) const CLIP_WORDS: usize = 8;
pub(super) const MATRIX_WORDS: usize = 12;
pub(super) const TABLES: usize = Table::NodeNames as usize + 1;

/// The tables, in the file's order.
#[derive(Clone, Copy)]
pub(super) enum Table {
    /// [`JointRecord`]s, each after its parent.
    Joints,
    /// Constant 4×3 matrices, for joints and terms that need them.
    Constants,
    /// For each blended matrix, the index of its first [`Term`]; then the number of terms.
    Blends,
    Terms,
    /// For each level of detail, the index of its first [`Piece`].
    Levels,
    Pieces,
    /// Each [`Batch`], followed by its [`Load`]s.
    Batches,
    Clips,
    /// Each clip's [`GroupHeader`]s, with their keys.
    Keys,
    ClipNames,
    JointNames,
    NodeNames,
}

pub(super) struct Header {
    #[cfg_attr(
        not(reference),
        allow(dead_code, reason = "it is checked before the rest is read")
    )]
    pub version: u32,
    /// The first so many joints move vertices. The others are only there to be asked for.
    pub drawn_joints: usize,
    /// Translation keys count steps of 2ⁿ bits.
    pub translation_shift: u32,
    /// How far the hardware's rounding of the joints' matrices can move a vertex in the world.
    pub margin: Fixed,
    /// Holds every pose, however it is blended or turned.
    pub reach: RangeCube,
    /// The words in each [`Table`].
    pub lengths: [u32; TABLES],
}

impl Header {
    #[inline]
    pub const fn from_words(words: &[u32; HEADER_WORDS]) -> Self {
        let &[
            version,
            drawn,
            shift,
            margin,
            a,
            b,
            c,
            d,
            e,
            f,
            lengths @ ..,
        ] = words;
        Self {
            version,
            drawn_joints: drawn as usize,
            translation_shift: shift,
            margin: Fixed::from_bits(margin as i32),
            reach: RangeCube::new(vector([a, b, c]), vector([d, e, f])),
            lengths,
        }
    }

    #[cfg(reference)]
    pub fn words(&self) -> impl Iterator<Item = u32> + use<> {
        let (drawn, margin) = (self.drawn_joints as u32, self.margin.to_bits() as u32);
        let numbers = [self.version, drawn, self.translation_shift, margin].into_iter();
        numbers.chain(cube_words(&self.reach)).chain(self.lengths)
    }
}

/// A joint. At rest every joint's matrix is the identity, so there are no inverse bind matrices.
#[derive(Clone, Copy, Debug)]
pub struct JointRecord {
    /// 0 for the model itself, or 1 + the parent's index.
    pub parent: u8,
    /// Most joints have their keys along the model's axes. One that is scaled or skewed has them
    /// along its own: the constant matrix at this index leads there, and the next leads back.
    pub own_axes: Option<u16>,
    /// The point that it turns about.
    pub pivot: Vec3,
    /// How the artist's joint is turned at rest, as a rotation key.
    pub orientation: [u32; 2],
}

impl JointRecord {
    #[inline(always)]
    pub(super) const fn from_words(&[links, x, y, z, low, high]: &[u32; JOINT_WORDS]) -> Self {
        Self {
            parent: links as u8,
            own_axes: ((links >> 16) as u16).checked_sub(1),
            pivot: vector([x, y, z]),
            orientation: [low, high],
        }
    }

    #[cfg(reference)]
    pub(super) fn to_words(self) -> [u32; JOINT_WORDS] {
        let own_axes = self.own_axes.map_or(0, |index| u32::from(index) + 1);
        let [x, y, z] = self.pivot.to_bits().map(i32::cast_unsigned);
        let [low, high] = self.orientation;
        [u32::from(self.parent) | own_axes << 16, x, y, z, low, high]
    }
}

/// One joint's share in a blended matrix.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// 0 for the model itself, or 1 + the joint's index.
    pub joint: u8,
    /// Those of one blend sum to 1.
    pub weight: Fixed,
    /// A constant matrix to apply first, in a model that does not rest in its bind pose.
    pub correction: Option<u16>,
}

impl Term {
    #[inline]
    pub(super) const fn from_words(&[links, weight]: &[u32; 2]) -> Self {
        Self {
            joint: links as u8,
            weight: Fixed::from_bits(weight as i32),
            correction: ((links >> 16) as u16).checked_sub(1),
        }
    }

    #[cfg(reference)]
    pub(super) fn to_words(self) -> [u32; 2] {
        let correction = self.correction.map_or(0, |index| u32::from(index) + 1);
        [
            u32::from(self.joint) | correction << 16,
            self.weight.to_bits() as u32,
        ]
    }
}

/// What animation adds to one of the mesh's clusters.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// From [`MAX_NODES`] up, it cannot be hidden.
    pub node: u8,
    /// The cluster starts with so many words of MTX_STORE, which only the rest pose needs.
    pub stores: usize,
    /// Its batches go on from this word until they have used up the cluster.
    pub first_batch: usize,
}

impl Piece {
    #[inline]
    pub const fn from_word(word: u32) -> Self {
        Self {
            node: word as u8 & 0x7F,
            stores: (word >> 7 & 31) as usize,
            first_batch: (word >> 12) as usize,
        }
    }

    #[cfg(reference)]
    pub fn to_word(self) -> u32 {
        u32::from(self.node) | (self.stores as u32) << 7 | (self.first_batch as u32) << 12
    }
}

/// Words of a cluster whose matrices are all on the stack at once, so that DMA can send them in
/// one go. It may end inside a polygon.
#[derive(Clone, Copy)]
pub(super) struct Batch<'a> {
    /// How many words it has.
    pub words: usize,
    /// The joints to work out before it is sent. The others can wait until it is on its way.
    pub joints: usize,
    /// Its [`Load`]s. The last is the matrix that it starts under.
    pub loads: &'a [u32],
}

impl<'a> Batch<'a> {
    /// The first batch of `words`, and the words after it.
    #[inline(always)]
    pub const fn split_first(words: &'a [u32]) -> Option<(Self, &'a [u32])> {
        let [word, words @ ..] = words else {
            return None;
        };
        let Some((loads, rest)) = words.split_at_checked((*word & 31) as usize) else {
            return None;
        };
        let batch = Self {
            words: (*word >> 13) as usize,
            joints: (*word >> 5 & 0xFF) as usize,
            loads,
        };
        Some((batch, rest))
    }

    #[cfg(reference)]
    pub fn to_words(self) -> impl Iterator<Item = u32> {
        let word = self.loads.len() | self.joints << 5 | self.words << 13;
        [word as u32].into_iter().chain(self.loads.iter().copied())
    }
}

/// A matrix that a batch needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Load {
    /// 0 for the model itself, 1 + a joint's index, or [`FIRST_BLEND`] + a blend's.
    pub matrix: u16,
    /// Where on the matrix stack the batch expects it, or 0 for nowhere.
    pub slot: u8,
}

impl Load {
    #[inline(always)]
    pub(super) const fn from_word(word: u32) -> Self {
        Self {
            matrix: (word >> 16) as u16,
            slot: word as u8 & 31,
        }
    }

    #[cfg(reference)]
    pub(super) fn to_word(self) -> u32 {
        u32::from(self.slot) | u32::from(self.matrix) << 16
    }
}

pub(super) struct ClipRecord {
    /// In frames.
    pub duration: Fixed,
    /// Its first word in the table of keys. It ends where the next clip starts.
    pub first_key_word: usize,
    /// Holds every pose of the clip.
    pub cube: RangeCube,
}

impl ClipRecord {
    #[inline]
    pub const fn from_words(&[duration, first, a, b, c, d, e, f]: &[u32; CLIP_WORDS]) -> Self {
        Self {
            duration: Fixed::from_bits(duration as i32),
            first_key_word: first as usize,
            cube: RangeCube::new(vector([a, b, c]), vector([d, e, f])),
        }
    }

    #[cfg(reference)]
    pub fn words(&self) -> impl Iterator<Item = u32> + use<> {
        let numbers = [self.duration.to_bits() as u32, self.first_key_word as u32];
        numbers.into_iter().chain(cube_words(&self.cube))
    }
}

/// Starts a group of tracks that have their keys at the same times.
///
/// After it come each track's channel number, each key's time, and for each key a row of one
/// value a track. So a pose reads two rows that lie side by side.
pub(super) struct GroupHeader {
    pub tracks: usize,
    pub keys: usize,
    /// Each key holds until the next.
    pub steps: bool,
}

impl GroupHeader {
    #[inline(always)]
    pub const fn from_word(word: u32) -> Self {
        Self {
            tracks: (word >> 1 & 0x3FF) as usize,
            keys: (word >> 11) as usize,
            steps: word & 1 != 0,
        }
    }

    #[cfg(reference)]
    pub fn to_word(&self) -> u32 {
        u32::from(self.steps) | (self.tracks as u32) << 1 | (self.keys as u32) << 11
    }
}

#[inline(always)]
const fn vector([x, y, z]: [u32; 3]) -> Vec3 {
    Vec3::from_bits([x as i32, y as i32, z as i32])
}

#[cfg(reference)]
fn cube_words(cube: &RangeCube) -> impl Iterator<Item = u32> + use<> {
    let corners = [cube.min(), cube.max()].into_iter();
    corners.flat_map(Vec3::to_bits).map(i32::cast_unsigned)
}

/// The tables of one file.
#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub header: &'a [u32; HEADER_WORDS],
    pub tables: [&'a [u32]; TABLES],
}

impl<'a> Tables<'a> {
    #[inline(always)]
    pub const fn header(&self) -> Header {
        Header::from_words(self.header)
    }

    #[inline(always)]
    pub const fn words(&self, table: Table) -> &'a [u32] {
        self.tables[table as usize]
    }

    #[inline(always)]
    pub const fn joints(&self) -> &'a [[u32; JOINT_WORDS]] {
        self.words(Table::Joints).as_chunks().0
    }

    #[inline(always)]
    pub const fn clips(&self) -> &'a [[u32; CLIP_WORDS]] {
        self.words(Table::Clips).as_chunks().0
    }

    /// A clip's groups of keys.
    #[inline]
    pub const fn keys_of(&self, clip: usize) -> Option<&'a [u32]> {
        let keys = self.words(Table::Keys);
        let (record, next) = match self.clips().split_at_checked(clip) {
            Some((_, [record, rest @ ..])) => (record, rest.first()),
            _ => return None,
        };
        let start = ClipRecord::from_words(record).first_key_word;
        let end = match next {
            Some(next) => ClipRecord::from_words(next).first_key_word,
            None => keys.len(),
        };
        match keys.split_at_checked(end) {
            Some((keys, _)) if start <= end => Some(keys.split_at(start).1),
            _ => None,
        }
    }

    /// The identity, if there is no such matrix.
    pub fn constant(&self, index: usize) -> Mat4x3 {
        let constants = self.words(Table::Constants).as_chunks::<MATRIX_WORDS>().0;
        let bits = constants
            .get(index)
            .map(|words| words.map(u32::cast_signed));
        bits.map_or(Mat4x3::IDENTITY, Mat4x3::from_bits)
    }
}
