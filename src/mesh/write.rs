//! Writes mesh files for `nds-gx-assets`, which is released in step with this crate. It is here so
//! that the layout is written once, and is not part of the API.

#![allow(missing_docs)]

use alloc::vec::Vec;

use super::layout::*;
use crate::cull::NormalCone;
use crate::gx::{Material, PolygonAttr, Position, TextureParams, Wrap};
use crate::math::{Fixed, Vec3};

pub struct Source<'a> {
    pub offset: Vec3,
    pub scale: Fixed,
    pub textures: Vec<TextureSource<'a>>,
    pub parts: Vec<PartSource>,
}

pub struct TextureSource<'a> {
    pub size: (u32, u32),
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
    /// The first three corners of each polygon, which decide its facing.
    pub facings: Vec<[Position; 3]>,
}

impl Source<'_> {
    pub fn to_words(&self) -> Vec<u32> {
        let clusters = || self.parts.iter().flat_map(|part| &part.clusters);
        let counts = [self.textures.len(), self.parts.len(), clusters().count()];
        let tables = HEADER_WORDS
            + counts[0] * TEXTURE_WORDS
            + counts[1] * PART_WORDS
            + counts[2] * CLUSTER_WORDS;
        let (mut word, mut cluster) = (Cursor(tables as u32), Cursor(0));
        let cluster_records: Vec<_> = clusters()
            .map(|cluster| cluster.record(&mut word))
            .collect();
        let texture_record = |texture: &TextureSource| TextureRecord {
            size: texture.size,
            file: word.take(texture.words.len()),
        };
        let texture_records: Vec<_> = self.textures.iter().map(texture_record).collect();
        let header = Header {
            words: word.0,
            counts: counts.map(|count| count as u32),
            offset: self.offset,
            scale: self.scale,
            cube: PackedCube::around(clusters().flat_map(|cluster| cluster.points.iter().copied())),
        };
        let mut words = Vec::from(header.to_words());
        words.extend(texture_records.iter().flat_map(TextureRecord::to_words));
        words.extend(
            self.parts
                .iter()
                .flat_map(|part| part.record(&mut cluster).to_words()),
        );
        words.extend(cluster_records.into_iter().flat_map(ClusterRecord::words));
        words.extend(clusters().flat_map(|cluster| &cluster.commands));
        words.extend(self.textures.iter().flat_map(|texture| texture.words));
        words
    }
}

impl PartSource {
    fn record(&self, cluster: &mut Cursor) -> PartRecord {
        PartRecord {
            attr: self.attr,
            material: self.material,
            texture: self.texture,
            params: TextureParams::NONE.with_wrap(self.wrap[0], self.wrap[1]),
            clusters: cluster.take(self.clusters.len()),
        }
    }
}

impl ClusterSource {
    fn record(&self, word: &mut Cursor) -> ClusterRecord {
        ClusterRecord {
            commands: word.take(self.commands.len()),
            polygons: self.facings.len() as u32,
            vertices: self.points.len() as u32,
            cube: PackedCube::around(self.points.iter().copied()),
            cone: NormalCone::from_triangles(self.facings.iter().copied()),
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
