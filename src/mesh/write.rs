//! Writes mesh files for `nds-gx-assets`, which is released in step with this crate. It is here so
//! that the layout is written once, and is not part of the API.

#![allow(missing_docs)]

use alloc::vec::Vec;

use super::layout::*;
use crate::cull::{NormalCone, RangeCube};
use crate::gx::{Material, PolygonAttr, TextureParams, Wrap};
use crate::math::{Fixed, Vec3};

pub struct Source<'a> {
    pub offset: Vec3,
    pub scale: Fixed,
    pub textures: Vec<TextureSource<'a>>,
    pub parts: Vec<PartSource>,
}

pub struct TextureSource<'a> {
    pub size: [u32; 2],
    /// A texture file, or nothing.
    pub words: &'a [u32],
}

pub struct PartSource {
    pub attr: PolygonAttr,
    pub material: Material,
    pub texture: Option<usize>,
    pub wrap: [Wrap; 2],
    pub clusters: Vec<ClusterSource>,
}

pub struct ClusterSource {
    /// Packed, without a count.
    pub commands: Vec<u32>,
    pub points: Vec<[i16; 3]>,
    pub polygons: usize,
    pub cone: NormalCone,
}

impl Source<'_> {
    pub fn to_words(&self) -> Vec<u32> {
        let clusters = || self.parts.iter().flat_map(|part| &part.clusters);
        let mut nodes = Vec::new();
        let parts: Vec<_> = self
            .parts
            .iter()
            .map(|part| part.record(&mut nodes))
            .collect();
        let counts = [self.textures.len(), parts.len(), nodes.len()];
        let tables = HEADER_WORDS
            + counts[0] * TEXTURE_WORDS
            + counts[1] * PART_WORDS
            + counts[2] * NODE_WORDS;
        let mut cursor = Cursor(tables as u32);
        for (node, words) in &mut nodes {
            node.commands = cursor.take(*words);
        }
        let texture_record = |texture: &TextureSource| TextureRecord {
            size: texture.size,
            file: cursor.take(texture.words.len()),
        };
        let textures: Vec<_> = self.textures.iter().map(texture_record).collect();
        let header = Header {
            words: cursor.0,
            counts: counts.map(|count| count as u32),
            offset: self.offset,
            scale: self.scale,
            cube: cube_around(clusters()),
        };
        let mut words = Vec::from(header.to_words());
        words.extend(textures.iter().flat_map(TextureRecord::to_words));
        words.extend(parts.into_iter().flat_map(PartRecord::to_words));
        words.extend(nodes.into_iter().flat_map(|(node, _)| node.words()));
        words.extend(clusters().flat_map(|cluster| &cluster.commands));
        words.extend(self.textures.iter().flat_map(|texture| texture.words));
        words
    }
}

/// Records whose commands have no place yet, each with the number of its words.
type Nodes = Vec<(NodeRecord, usize)>;

impl PartSource {
    fn record(&self, nodes: &mut Nodes) -> PartRecord {
        let start = nodes.len() as u32;
        push_members(&self.clusters, nodes);
        PartRecord {
            attr: self.attr,
            material: self.material,
            texture: self.texture,
            params: TextureParams::NONE.with_wrap(self.wrap[0], self.wrap[1]),
            nodes: Span {
                start,
                end: nodes.len() as u32,
            },
        }
    }
}

/// Adds a few clusters as they are, and more as two groups.
fn push_members(clusters: &[ClusterSource], nodes: &mut Nodes) {
    const FEW: usize = 8;
    if clusters.len() <= FEW {
        nodes.extend(
            clusters
                .iter()
                .map(|cluster| (cluster.record(), cluster.commands.len())),
        );
        return;
    }
    let halves = clusters.split_at(best_cut(clusters));
    for members in [halves.0, halves.1] {
        let index = nodes.len();
        nodes.push((bare_node(cube_around(members.iter())), 0));
        push_members(members, nodes);
        nodes[index].0.descendants = (nodes.len() - index - 1) as u32;
    }
}

/// The cut near the middle that gives the two smallest cubes.
fn best_cut(clusters: &[ClusterSource]) -> usize {
    let cubes = || {
        clusters
            .iter()
            .map(|cluster| cluster.record().cube.unpack())
    };
    let (before, after) = (growing_sizes(cubes()), growing_sizes(cubes().rev()));
    let (count, margin) = (clusters.len(), clusters.len() / 4);
    (margin..count - margin)
        .min_by_key(|&cut| before[cut - 1] + after[count - cut - 1])
        .unwrap_or(count / 2)
}

/// The sum of the sides of the box round the first cube, round the first two, and so on.
fn growing_sizes(cubes: impl Iterator<Item = RangeCube>) -> Vec<i32> {
    let grow = |so_far: &mut Option<RangeCube>, cube: RangeCube| {
        let all = so_far.insert(so_far.map_or(cube, |so_far| so_far.union(&cube)));
        Some((all.max() - all.min()).to_bits().iter().sum())
    };
    cubes.scan(None, grow).collect()
}

fn cube_around<'a>(clusters: impl Iterator<Item = &'a ClusterSource> + Clone) -> PackedCube {
    PackedCube::around(clusters.flat_map(|cluster| cluster.points.iter().copied()))
}

fn bare_node(cube: PackedCube) -> NodeRecord {
    NodeRecord {
        descendants: 0,
        commands: Span { start: 0, end: 0 },
        polygons: 0,
        vertices: 0,
        cube,
        cone_bits: NormalCone::ANY.to_bits(),
    }
}

impl ClusterSource {
    fn record(&self) -> NodeRecord {
        NodeRecord {
            polygons: self.polygons as u32,
            vertices: self.points.len() as u32,
            cone_bits: self.cone.to_bits(),
            ..bare_node(PackedCube::around(self.points.iter().copied()))
        }
    }
}

/// Hands out spans, each after the last.
struct Cursor(u32);

impl Cursor {
    fn take(&mut self, length: usize) -> Span {
        let start = self.0;
        self.0 += length as u32;
        Span { start, end: self.0 }
    }
}
