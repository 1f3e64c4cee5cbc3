//! The records of a level file. docs/notes/levels.md describes how they fit together.
//!
//! A file is a [`Header`] and the [`Section`]s that it locates, all little-endian.

// Much of this is for the converter, which only the PC has.
#![cfg_attr(not(reference), allow(dead_code))]
#![allow(missing_docs)]

use super::grid::{Grid, GridBox};
use super::record::records;

pub const MAGIC: u32 = u32::from_le_bytes(*b"NGXL");
pub const VERSION: u32 = 1;

/// The most children that a node of a tree has.
pub const BRANCHES: usize = 4;

/// The most generations in a tree.
pub const TREE_DEPTH: usize = 12;

/// The most textures that a level has.
pub const MAX_TEXTURES: usize = 96;

/// The most levels of detail that a mesh has.
pub const MAX_DETAILS: usize = 15;

/// The classes of direction that a mesh is seen from: bit 0 is set from +x and bit 1 from +z, and
/// the rest is 0 from below, 1 from the side and 2 from above.
pub const DIRECTIONS: usize = 12;

/// The scale of [`Step::worth`] and of sizes on screen: this many steps double either.
pub const STEPS_TO_DOUBLE: i32 = 4;

/// The scale of [`Node::smallness`].
pub const SMALLNESS_TO_HALVE: i32 = 8;

/// The ticks in a unit of [`Step::time`].
pub const TIME_TICKS: i32 = 4;

/// The [`Step::worth`] of correcting an object's whole rectangle for one vertex.
pub const FULL_WORTH: i32 = 100;

/// A cluster's plane and the eye are in list units shifted right by this.
pub const FACING_SHIFT: u32 = 2;

/// The length of a cluster's axis.
pub const FACING_ONE: i32 = 127;

/// The logarithm of `value`, roughly, where `STEPS` double it. `STEPS` is a power of two.
#[inline(always)]
pub const fn logarithm<const STEPS: i32>(value: u32) -> i32 {
    let zeros = (value | 1).leading_zeros();
    STEPS * (30 - zeros as i32) + (value << zeros >> (31 - STEPS.ilog2()) | STEPS as u32) as i32
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// A [`Span`] of `TextureFiles` for each texture.
    Textures,
    TextureFiles,
    Materials,
    Meshes,
    Details,
    Steps,
    Clusters,
    Commands,
    Objects,
    Orientations,
    /// The tree of what is drawn. A leaf's links are an object and a mesh.
    Pieces,
    /// The tree of what hides. A leaf's first link is an occluder, and its box is the space that
    /// the camera must be clear of.
    OccluderTree,
    Occluders,
    /// The objects' indices, in the order of their names.
    NameOrder,
    Properties,
    Numbers,
    /// Strings, each ended by a zero byte.
    Text,
    Cameras,
    Collision,
}

pub const SECTIONS: usize = Section::Collision as usize + 1;

records! {
    pub struct Header {
        pub magic: u32,
        pub version: u32,
        pub words: u32,
        /// A hash of what the file was made from.
        pub fingerprint: [u32; 2],
        pub grid: Grid,
        /// The most that any occluder measures along its second longest side, in steps of the grid.
        pub widest_occluder: u32,
        pub sections: [Span; SECTIONS],
    }

    /// A range of words.
    pub struct Span {
        pub start: u32,
        pub end: u32,
    }

    /// A node of a tree. The root comes first, and each node's children lie together.
    pub struct Node {
        pub bounds: GridBox,
        /// A branch has its first child, then their number and its smallness.
        pub links: [u16; 2],
    }

    pub struct Material {
        /// Only its lights (any or none), faces and alpha count.
        pub attr: u32,
        pub colors: [u32; 2],
        /// Only its wrapping counts.
        pub params: u32,
        /// Past the last one if there is none.
        pub texture: u16,
        pub flags: u16,
    }

    /// Geometry that objects share. In the object's space, a vertex is at `pivot` + 2^`shift` × v.
    pub struct Mesh {
        pub pivot: [i32; 3],
        /// The box round the vertices of every level of detail.
        pub bounds: GridBox,
        /// The coarsest level of detail.
        pub first_detail: u32,
        /// For each class of direction in turn, there is a step to each of the other levels.
        pub first_step: u32,
        /// The most that the coarsest level takes, and the most that a step from it is worth.
        pub least: Step,
        pub details: u8,
        pub shift: u8,
        pub flags: u32,
    }

    /// One level of detail. Its polygons store at most `corners` vertices, unless clipped.
    pub struct Detail {
        pub first_cluster: u32,
        pub clusters: u16,
        pub polygons: u16,
        pub corners: u32,
    }

    /// Going up to a level of detail from the one before, as seen from one direction.
    pub struct Step {
        /// The RAM that it adds, in vertices; a polygon counts as at least three.
        pub vertices: u16,
        /// The time that it adds, in units of [`TIME_TICKS`].
        pub time: u16,
        /// The logarithm of the share of the mesh's rectangle that it corrects, for each vertex.
        /// It never rises from one step to the next.
        pub worth: u16,
    }

    /// Polygons that are sent together. They all face away from an eye, measured from the centre
    /// of the mesh, for which `axis`·eye + `spread`·|eye| < `FACING_ONE`·`plane`.
    pub struct Cluster {
        pub commands: Span,
        pub axis: [i8; 3],
        pub spread: u8,
        pub plane: i16,
        pub material: u16,
        pub polygons: u16,
        pub corners: u16,
    }

    pub struct Object {
        pub position: [i32; 3],
        pub orientation: u16,
        pub flags: u16,
        pub first_mesh: u16,
        pub meshes: u16,
        /// An offset into the text.
        pub name: u32,
    }

    pub struct Orientation {
        pub rotation: [i32; 9],
        pub scale: [i32; 3],
        pub flags: u32,
    }

    /// A box that lies behind opaque polygons, from whichever of its `sides` it is seen.
    pub struct Occluder {
        /// Its sizes are along its own axes.
        pub bounds: GridBox,
        pub orientation: u16,
        /// Bit 2 × axis for the low side, and the next for the high one.
        pub sides: u16,
    }

    /// They are in the order of their objects.
    pub struct Property {
        pub object: u16,
        pub kind: u16,
        pub name: u32,
        /// The value; or an offset into the text; or the index of a count, which that many
        /// numbers follow.
        pub value: i32,
    }

    pub struct Camera {
        pub object: u32,
        pub projection: [i32; 16],
        pub view: [i32; 12],
    }
}

impl Span {
    #[inline(always)]
    pub fn of(self, words: &[u32]) -> Option<&[u32]> {
        words.get(self.start as usize..self.end as usize)
    }
}

impl Node {
    /// The least second link of a branch. Above the number of children, in its low four bits, it
    /// has eight bits of smallness, inverted.
    const BRANCH: u16 = 0xF000;

    /// The links of a branch.
    pub const fn branch_links(first: u16, count: u8, smallness: u8) -> [u16; 2] {
        [
            first,
            Self::BRANCH | (!smallness as u16) << 4 | count as u16,
        ]
    }

    #[inline(always)]
    pub const fn is_leaf(&self) -> bool {
        self.links[1] < Self::BRANCH
    }

    #[inline(always)]
    pub const fn child_count(&self) -> u8 {
        self.links[1] as u8 & 15
    }

    /// How much smaller a branch's largest leaf is than the tree's, in [`SMALLNESS_TO_HALVE`].
    #[inline(always)]
    pub const fn smallness(&self) -> u8 {
        !((self.links[1] >> 4) as u8)
    }

    /// The indices of a branch's children.
    #[inline(always)]
    pub const fn children(&self) -> Option<core::ops::Range<usize>> {
        let first = self.links[0] as usize;
        match self.is_leaf() {
            true => None,
            false => Some(first..first + self.child_count() as usize),
        }
    }
}

impl Step {
    #[inline(always)]
    pub const fn ticks(&self) -> i32 {
        self.time as i32 * TIME_TICKS
    }
}

impl Material {
    /// It is double-sided, but its backs show only from below the mesh or inside it.
    pub const SHELTERED_BACKS: u16 = 1;
    pub const TRANSLUCENT: u16 = 2;
}

impl Mesh {
    /// It has a pivot or a shift.
    pub const DISPLACED: u32 = 1;
}

impl Object {
    pub const MOVING: u16 = 1;
    /// Some occluder relies on it.
    pub const OCCLUDES: u16 = 2;
}

impl Occluder {
    /// It holds from under its leaf's box too. Without this bit, its mesh has no bottom.
    pub const FROM_BELOW: u16 = 1 << 6;
}

impl Orientation {
    pub const ROTATED: u32 = 1;
    pub const SCALED: u32 = 2;
    /// It is turned about some other axis than y.
    pub const TILTED: u32 = 4;

    pub fn new(rotation: [i32; 9], scale: [i32; 3]) -> Self {
        const ONE: i32 = 1 << 12;
        let is_rotated = rotation != [ONE, 0, 0, 0, ONE, 0, 0, 0, ONE];
        let is_tilted = !matches!(rotation, [_, 0, _, 0, ONE, 0, _, 0, _]);
        let flags = u32::from(is_rotated) * Self::ROTATED
            + u32::from(scale != [ONE; 3]) * Self::SCALED
            + u32::from(is_tilted) * Self::TILTED;
        Self {
            rotation,
            scale,
            flags,
        }
    }
}

impl Property {
    pub const FLAG: u16 = 0;
    pub const INTEGER: u16 = 1;
    pub const NUMBER: u16 = 2;
    pub const NUMBERS: u16 = 3;
    pub const TEXT: u16 = 4;
}
