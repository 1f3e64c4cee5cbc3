//! The records of a mesh file, each read and written side by side.
//!
//! A file is little-endian words: the [`Header`], the tables of [`TextureRecord`]s,
//! [`PartRecord`]s and [`NodeRecord`]s, every cluster's packed commands in the table's order,
//! and the texture files. A part's nodes are a tree of range cubes, each group before its members.
//!
//! Version 2 goes on with tagged sections, a table of [`SectionRecord`]s, and the length of that
//! table as its last word. A reader ignores the sections that it does not know.

use crate::cull::{NormalCone, RangeCube};
use crate::gx::bits::halves;
use crate::gx::{DiffuseAmbient, Material, PolygonAttr, SpecularEmission, TextureParams};
use crate::math::{Fixed, Vec3};

pub(super) const MAGIC: u32 = u32::from_le_bytes(*b"NGXG");
/// The version without sections, which is still written where it is enough.
pub(super) const PLAIN_VERSION: u32 = 1;
pub(super) const VERSION: u32 = 2;

/// The section of [`LevelRecord`]s, one for each level of detail after the full mesh.
pub(super) const LEVELS: [u8; 4] = *b"LODS";

/// The section of one word: how many slots at the top of the matrix stack the clusters use.
///
/// Such a cluster begins by storing the current matrix in its slots, so on its own it draws as if
/// it restored none. Animation skips those stores, and fills the slots with joints' matrices.
pub const SLOTS: [u8; 4] = *b"SLOT";

/// The most slots that a mesh may use, which leaves room for its own scope and eight more.
pub const MAX_SLOTS: u8 = 22;

/// The most levels of detail, the full mesh among them.
pub const MAX_LEVELS: usize = 32;

pub(super) const HEADER_WORDS: usize = 13;
pub(super) const TEXTURE_WORDS: usize = 4;
pub(super) const PART_WORDS: usize = 7;
const CONE_WORDS: usize = NormalCone::ANY.to_bits().len();
pub(super) const NODE_WORDS: usize = 8 + CONE_WORDS;
pub(super) const SECTION_WORDS: usize = 3;
pub(super) const LEVEL_WORDS: usize = 4;

/// A range of a file's words, or of a table's records.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub const fn of<T>(self, items: &[T]) -> Option<&[T]> {
        match items.split_at_checked(self.end as usize) {
            Some((items, _)) if self.start <= self.end => {
                Some(items.split_at(self.start as usize).1)
            }
            _ => None,
        }
    }
}

pub(super) struct Header {
    pub version: u32,
    pub words: u32,
    /// The lengths of the three tables.
    pub counts: [u32; 3],
    /// model = `offset` + `scale` × vertex.
    pub offset: Vec3,
    pub scale: Fixed,
    pub cube: PackedCube,
}

impl Header {
    #[inline]
    pub const fn from_words(words: &[u32; HEADER_WORDS]) -> Self {
        let &[
            _,
            version,
            words,
            textures,
            parts,
            nodes,
            x,
            y,
            z,
            scale,
            cube @ ..,
        ] = words;
        Self {
            version,
            words,
            counts: [textures, parts, nodes],
            offset: Vec3::from_bits([x as i32, y as i32, z as i32]),
            scale: Fixed::from_bits(scale as i32),
            cube: PackedCube(cube),
        }
    }

    #[cfg(reference)]
    pub fn to_words(&self) -> [u32; HEADER_WORDS] {
        let ([textures, parts, nodes], [a, b, c]) = (self.counts, self.cube.0);
        let ([x, y, z], scale) = (
            self.offset.to_bits().map(i32::cast_unsigned),
            self.scale.to_bits() as u32,
        );
        [
            MAGIC,
            self.version,
            self.words,
            textures,
            parts,
            nodes,
            x,
            y,
            z,
            scale,
            a,
            b,
            c,
        ]
    }
}

pub(super) struct SectionRecord {
    pub tag: [u8; 4],
    pub words: Span,
}

impl SectionRecord {
    pub const fn from_words(&[tag, start, end]: &[u32; SECTION_WORDS]) -> Self {
        Self {
            tag: tag.to_le_bytes(),
            words: Span { start, end },
        }
    }

    #[cfg(reference)]
    pub fn to_words(&self) -> [u32; SECTION_WORDS] {
        [
            u32::from_le_bytes(self.tag),
            self.words.start,
            self.words.end,
        ]
    }
}

/// A level of detail, which has parts, nodes and commands of its own, in that order.
pub(super) struct LevelRecord {
    /// In the model's units.
    pub error: Fixed,
    /// The word at which its parts start.
    pub start: u32,
    pub parts: u32,
    pub nodes: u32,
}

impl LevelRecord {
    #[inline]
    pub const fn from_words(&[error, start, parts, nodes]: &[u32; LEVEL_WORDS]) -> Self {
        Self {
            error: Fixed::from_bits(error as i32),
            start,
            parts,
            nodes,
        }
    }

    #[cfg(reference)]
    pub fn to_words(&self) -> [u32; LEVEL_WORDS] {
        [
            self.error.to_bits() as u32,
            self.start,
            self.parts,
            self.nodes,
        ]
    }
}

/// The `count` records that start at word `start`.
#[inline]
pub(super) const fn table<const N: usize>(
    words: &[u32],
    start: usize,
    count: u32,
) -> Option<&[[u32; N]]> {
    let Some((_, rest)) = words.split_at_checked(start) else {
        return None;
    };
    match rest.split_at_checked((count as usize).saturating_mul(N)) {
        Some((table, _)) => Some(table.as_chunks().0),
        None => None,
    }
}

pub(super) struct TextureRecord {
    /// The size that the texture coordinates were made for.
    pub size: [u32; 2],
    /// Empty where the game supplies the texture.
    pub file: Span,
}

impl TextureRecord {
    pub const fn from_words(&[width, height, start, end]: &[u32; TEXTURE_WORDS]) -> Self {
        Self {
            size: [width, height],
            file: Span { start, end },
        }
    }

    #[cfg(reference)]
    pub fn to_words(&self) -> [u32; TEXTURE_WORDS] {
        [self.size[0], self.size[1], self.file.start, self.file.end]
    }
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct PartRecord {
    /// Only its lights (any or none), faces, alpha and ID count.
    pub attr: PolygonAttr,
    pub material: Material,
    pub texture: Option<usize>,
    /// Only its wrapping counts.
    pub params: TextureParams,
    pub nodes: Span,
}

impl PartRecord {
    const UNTEXTURED: u32 = u32::MAX;

    #[inline]
    pub const fn from_words(words: &[u32; PART_WORDS]) -> Self {
        let &[
            attr,
            diffuse_ambient,
            specular_emission,
            texture,
            params,
            start,
            end,
        ] = words;
        Self {
            attr: PolygonAttr::from_bits(attr),
            material: Material {
                diffuse_ambient: DiffuseAmbient::from_bits(diffuse_ambient),
                specular_emission: SpecularEmission::from_bits(specular_emission),
            },
            texture: if texture == Self::UNTEXTURED {
                None
            } else {
                Some(texture as usize)
            },
            params: TextureParams::from_bits(params),
            nodes: Span { start, end },
        }
    }

    #[cfg(reference)]
    pub fn to_words(self) -> [u32; PART_WORDS] {
        [
            self.attr.to_bits(),
            self.material.diffuse_ambient.to_bits(),
            self.material.specular_emission.to_bits(),
            self.texture.map_or(Self::UNTEXTURED, |index| index as u32),
            self.params.to_bits(),
            self.nodes.start,
            self.nodes.end,
        ]
    }
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct NodeRecord {
    /// 0 for a cluster. Otherwise this is a group, without commands, of so many following nodes.
    pub descendants: u32,
    pub commands: Span,
    pub polygons: u32,
    pub vertices: u32,
    pub cube: PackedCube,
    pub cone_bits: [u32; CONE_WORDS],
}

impl NodeRecord {
    #[inline]
    pub const fn from_words(words: &[u32; NODE_WORDS]) -> Self {
        let &[
            descendants,
            start,
            end,
            polygons,
            vertices,
            x,
            y,
            z,
            cone_bits @ ..,
        ] = words;
        Self {
            descendants,
            commands: Span { start, end },
            polygons,
            vertices,
            cube: PackedCube([x, y, z]),
            cone_bits,
        }
    }

    #[inline]
    pub const fn is_cluster(&self) -> bool {
        self.descendants == 0
    }

    #[inline]
    pub const fn cone(&self) -> NormalCone {
        NormalCone::from_bits(self.cone_bits)
    }

    #[cfg(reference)]
    pub fn words(self) -> impl Iterator<Item = u32> {
        let counts = [
            self.descendants,
            self.commands.start,
            self.commands.end,
            self.polygons,
            self.vertices,
        ];
        counts.into_iter().chain(self.cube.0).chain(self.cone_bits)
    }
}

/// A range cube of vertices: for each axis, the lowest and the highest 4.12 coordinate.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct PackedCube([u32; 3]);

impl PackedCube {
    #[inline]
    pub const fn unpack(self) -> RangeCube {
        let ([x0, x1], [y0, y1], [z0, z1]) =
            (halves(self.0[0]), halves(self.0[1]), halves(self.0[2]));
        RangeCube::new(
            Vec3::from_bits([x0 as i32, y0 as i32, z0 as i32]),
            Vec3::from_bits([x1 as i32, y1 as i32, z1 as i32]),
        )
    }

    #[cfg(reference)]
    pub fn around(points: impl Iterator<Item = [i16; 3]> + Clone) -> Self {
        Self([0, 1, 2].map(|axis| {
            let along = points.clone().map(|point| point[axis]);
            crate::gx::bits::pair(along.clone().min().unwrap_or(0), along.max().unwrap_or(0))
        }))
    }
}
