//! Writing collision data, for the converters.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::layout::*;
pub use super::layout::{Grid, MAX_DEPTH, MESH_SECTION};
use super::placement;
pub use super::placement::{AXIS_BITS, AXIS_LIMIT};
use crate::math::{Fixed, Vec3};

/// The largest coordinate on a grid.
pub const GRID_REACH: i32 = (1 << 14) - 1;

/// A box of a tree. The root comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    /// Its lowest corner, on the grid.
    pub low: [i16; 3],
    /// Its highest.
    pub high: [i16; 3],
    /// What it holds.
    pub link: Link,
}

/// What a node holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Link {
    /// Two nodes in a row.
    Branch {
        /// The one that lies lower along `axis`.
        first: u32,
        /// The axis that divides them.
        axis: u8,
    },
    /// Triangles or instances in a row.
    Leaf {
        /// The first of them.
        first: u32,
        /// From 1 to 7.
        count: u8,
    },
}

/// A mesh's triangles.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mesh {
    /// What its coordinates count in.
    pub grid: Grid,
    /// The tree over `triangles`.
    pub nodes: Vec<Node>,
    /// Three indices into `vertices`, and a tag.
    pub triangles: Vec<[u16; 4]>,
    /// Within [`GRID_REACH`].
    pub vertices: Vec<[i16; 3]>,
}

/// A mesh that stands in a level.
#[derive(Clone, Copy, Debug)]
pub struct Instance {
    /// An index into the level's meshes.
    pub mesh: usize,
    /// The level's object.
    pub object: u16,
    /// Where the origin of the mesh's grid is.
    pub origin: Vec3,
    /// Where a step along each axis of the grid goes, with [`AXIS_BITS`] more bits than a `Fixed`.
    pub axes: [[i32; 3]; 3],
}

/// A mesh that its object's transform places.
#[derive(Clone, Copy, Debug)]
pub struct Mover {
    /// An index into the level's meshes.
    pub mesh: usize,
    /// The level's object.
    pub object: u16,
    /// No vertex is further from the object's origin.
    pub radius: Fixed,
}

/// A level's collision.
#[derive(Clone, Debug)]
pub struct Level {
    /// What the tree's coordinates count in. Its origin is a whole number of steps.
    pub grid: Grid,
    /// The tree over `instances`.
    pub nodes: Vec<Node>,
    /// At most 65,536.
    pub instances: Vec<Instance>,
    /// The objects that move.
    pub movers: Vec<Mover>,
    /// What those two share.
    pub meshes: Vec<Mesh>,
}

impl Mesh {
    /// The section of a mesh file.
    pub fn to_section(&self, error: Fixed, tags: &[String]) -> Vec<u32> {
        section(error, tags, |words| self.write(words))
    }

    fn write(&self, words: &mut Vec<u32>) {
        write_grid(words, &self.grid);
        words.extend(
            [self.nodes.len(), self.triangles.len(), self.vertices.len()].map(|count| count as u32),
        );
        write_nodes(words, &self.nodes);
        for &[a, b, c, tag] in &self.triangles {
            words.extend([halves(a, b), halves(c, tag)]);
        }
        for vertex in &self.vertices {
            let [x, y, z] = vertex.map(i16::cast_unsigned);
            words.extend([halves(x, y), halves(z, 0)]);
        }
    }
}

impl Level {
    /// The section of a level file.
    pub fn to_section(&self, error: Fixed, tags: &[String]) -> Vec<u32> {
        let (mut poses, mut indices) = (Vec::new(), BTreeMap::new());
        for instance in &self.instances {
            let pose = (instance.mesh, instance.axes);
            indices.entry(pose).or_insert_with(|| {
                poses.push(pose);
                (poses.len() - 1) as u16
            });
        }
        section(error, tags, |words| {
            write_grid(words, &self.grid);
            words.extend(
                [
                    self.nodes.len(),
                    self.instances.len(),
                    poses.len(),
                    self.movers.len(),
                ]
                .map(|count| count as u32),
            );
            write_nodes(words, &self.nodes);
            for instance in &self.instances {
                words.extend(instance.origin.to_bits().map(i32::cast_unsigned));
                words.push(halves(
                    indices[&(instance.mesh, instance.axes)],
                    instance.object,
                ));
            }
            // Each word that will say where a mesh starts, and that mesh.
            let mut links = Vec::new();
            for &(mesh, axes) in &poses {
                words.extend(placement::basis(axes));
                links.push((words.len(), mesh));
                words.push(0);
            }
            for mover in &self.movers {
                links.push((words.len() + 1, mover.mesh));
                words.extend([mover.object.into(), 0, mover.radius.to_bits() as u32]);
            }
            let mut starts = Vec::new();
            for mesh in &self.meshes {
                starts.push(words.len() as u32);
                mesh.write(words);
            }
            for (word, mesh) in links {
                words[word] = starts[mesh];
            }
        })
    }
}

fn section(error: Fixed, tags: &[String], write_body: impl FnOnce(&mut Vec<u32>)) -> Vec<u32> {
    let header: [u32; HEADER_WORDS] = [MAGIC, VERSION, error.to_bits() as u32, 0];
    let mut words = header.to_vec();
    write_body(&mut words);
    words[3] = words.len() as u32;
    words.push(tags.len() as u32);
    for name in tags {
        words.push(name.len() as u32);
        let word = |bytes: &[u8]| {
            bytes
                .iter()
                .rfold(0, |word, &byte| word << 8 | u32::from(byte))
        };
        words.extend(name.as_bytes().chunks(4).map(word));
    }
    words
}

fn write_grid(words: &mut Vec<u32>, grid: &Grid) {
    words.extend(grid.origin.to_bits().map(i32::cast_unsigned));
    words.push(grid.exponent as u32);
}

fn write_nodes(words: &mut Vec<u32>, nodes: &[Node]) {
    for node in nodes {
        words.extend([0, 1, 2].map(|axis| halves(node.low[axis] as u16, node.high[axis] as u16)));
        words.push(match node.link {
            Link::Branch { first, axis } => first << FIRST_SHIFT | u32::from(axis) << AXIS_SHIFT,
            Link::Leaf { first, count } => first << FIRST_SHIFT | u32::from(count),
        });
    }
}

fn halves(low: u16, high: u16) -> u32 {
    u32::from(high) << 16 | u32::from(low)
}
