//! Writes mesh files for `nds-gx-assets`, which is released in step with this crate. It is here so
//! that the layout is written once, and is not part of the API.

#![allow(missing_docs)]

use alloc::vec;
use alloc::vec::Vec;

use super::MAX_TEXTURES;
use super::layout::*;
pub use super::layout::{MAX_LEVELS, MAX_SLOTS, SLOTS};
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

/// What a file may hold besides the mesh itself.
#[derive(Default)]
pub struct Extras {
    /// The levels of detail after the full mesh, in order of error.
    pub levels: Vec<LevelSource>,
    pub sections: Vec<Section>,
}

pub struct LevelSource {
    /// In the model's units.
    pub error: Fixed,
    pub parts: Vec<PartSource>,
}

#[derive(Clone)]
pub struct Section {
    pub tag: [u8; 4],
    pub words: Vec<u32>,
}

impl Source<'_> {
    pub fn to_words(&self) -> Vec<u32> {
        self.to_words_with(&Extras::default())
    }

    pub fn to_words_with(&self, extras: &Extras) -> Vec<u32> {
        let mut words = vec![0; HEADER_WORDS + self.textures.len() * TEXTURE_WORDS];
        let nodes = append_parts(&mut words, &self.parts);
        for (index, texture) in self.textures.iter().enumerate() {
            let record = TextureRecord {
                size: texture.size,
                file: append(&mut words, texture.words),
            };
            words[HEADER_WORDS..].as_chunks_mut().0[index] = record.to_words();
        }
        let sections = extras.append_sections(&mut words);
        let is_plain = sections.is_empty() && self.textures.len() <= MAX_TEXTURES;
        if !is_plain {
            words.extend(sections.iter().flat_map(SectionRecord::to_words));
            words.push(sections.len() as u32);
        }
        let coarse_parts = extras.levels.iter().flat_map(|level| &level.parts);
        let parts = self.parts.iter().chain(coarse_parts);
        let header = Header {
            version: if is_plain { PLAIN_VERSION } else { VERSION },
            words: words.len() as u32,
            counts: [self.textures.len() as u32, self.parts.len() as u32, nodes],
            offset: self.offset,
            scale: self.scale,
            cube: cube_around(parts.flat_map(|part| &part.clusters)),
        };
        words[..HEADER_WORDS].copy_from_slice(&header.to_words());
        words
    }
}

impl Extras {
    fn append_sections(&self, words: &mut Vec<u32>) -> Vec<SectionRecord> {
        let mut levels = Vec::new();
        for level in &self.levels {
            let record = LevelRecord {
                error: level.error,
                start: words.len() as u32,
                parts: level.parts.len() as u32,
                nodes: append_parts(words, &level.parts),
            };
            levels.extend(record.to_words());
        }
        let own = (!levels.is_empty()).then_some((LEVELS, levels.as_slice()));
        let others = self
            .sections
            .iter()
            .map(|section| (section.tag, section.words.as_slice()));
        let sections = own.into_iter().chain(others);
        sections
            .map(|(tag, content)| SectionRecord {
                tag,
                words: append(words, content),
            })
            .collect()
    }
}

/// Appends the tables of parts and nodes, then the commands. Returns the number of nodes.
fn append_parts(words: &mut Vec<u32>, parts: &[PartSource]) -> u32 {
    let mut nodes = Vec::new();
    words.extend(
        parts
            .iter()
            .flat_map(|part| part.record(&mut nodes).to_words()),
    );
    let mut end = (words.len() + nodes.len() * NODE_WORDS) as u32;
    for &(node, length) in &nodes {
        let start = end;
        end += length as u32;
        let commands = Span { start, end };
        words.extend(NodeRecord { commands, ..node }.words());
    }
    let clusters = parts.iter().flat_map(|part| &part.clusters);
    words.extend(clusters.flat_map(|cluster| &cluster.commands));
    nodes.len() as u32
}

fn append(words: &mut Vec<u32>, content: &[u32]) -> Span {
    let start = words.len() as u32;
    words.extend(content);
    Span {
        start,
        end: words.len() as u32,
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
