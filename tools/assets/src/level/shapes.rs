//! Makes each distinct mesh ready for the file: cut up, simplified, encoded and measured.

use std::collections::HashSet;

use nds_gx::level::write::MAX_DETAILS;
use rayon::prelude::*;

use super::appraise::{self, Detail, Steps};
use super::bvh::Aabb;
use super::encode::{Encoder, ListSpace};
use super::joints::Joints;
use super::kit::{Kit, Original};
use super::occluders::{self, Block};
use super::palette::Palette;
use super::rays::Target;
use super::{cut, faces};
use crate::mesh::Options;
use crate::mesh::scene::Triangle;
use crate::mesh::simplify::{self, Appearance, Settings};
use crate::mesh::vector::Vector;

/// A mesh that spans more than this share of the level is architecture, not a prop.
const LARGE: f64 = 0.25;

/// Architecture is cut into about this many chunks, of so many triangles.
const CHUNKS: usize = 96;
const CHUNK_TRIANGLES: [usize; 2] = [128, 1024];

/// A prop of more triangles is cut up too: it could never be drawn whole.
const PROP_TRIANGLES: usize = 8192;

/// With more distinct triangles than this, each gets less of the converter's time.
const THOROUGH_TRIANGLES: f64 = 20_000.0;

/// A finished mesh.
pub(super) struct Shape {
    pub chunks: Vec<Chunk>,
    pub dropped_triangles: usize,
}

pub(super) struct Chunk {
    pub space: ListSpace,
    pub bounds: Aabb,
    /// From coarse to fine.
    pub details: Vec<Detail>,
    pub steps: Steps,
    pub blocks: Vec<Block>,
}

/// A mesh and its chunks.
pub(super) struct Cut<'a> {
    original: &'a Original,
    pub chunks: Vec<Vec<Triangle>>,
    seams: HashSet<[u64; 3]>,
    joints: Joints,
}

pub(super) struct Context<'a> {
    palette: &'a Palette,
    options: &'a Options,
    appearance: Appearance<'a>,
    level_size: f64,
    effort: f64,
}

impl<'a> Context<'a> {
    pub fn new(kit: &Kit, palette: &'a Palette, options: &'a Options) -> Self {
        let triangles: usize = kit
            .originals
            .iter()
            .map(|original| original.triangles.len())
            .sum();
        Self {
            palette,
            options,
            appearance: Appearance::new(&palette.materials, &palette.textures),
            level_size: kit.bounds.size().reach(),
            effort: (THOROUGH_TRIANGLES / triangles as f64).clamp(0.2, 1.0),
        }
    }

    pub fn cut<'k>(&self, original: &'k Original, joints: Joints) -> Cut<'k> {
        let count = original.triangles.len();
        let [least, most] = CHUNK_TRIANGLES;
        let is_large = original.bounds.size().reach() > LARGE * self.level_size;
        let limit = match count {
            _ if !original.coarser.is_empty() && count <= u16::MAX.into() => count,
            _ if is_large && count > 2 * least => (count / CHUNKS).clamp(least, most),
            0..=PROP_TRIANGLES => count,
            _ => 2 * most,
        };
        let chunks = cut::chunks(&original.triangles, limit);
        Cut {
            original,
            seams: cut::seams(&chunks),
            joints,
            chunks,
        }
    }

    pub fn finish(&self, cut: &Cut, count_one: &(impl Fn() + Sync)) -> Result<Shape, String> {
        let Original {
            name,
            triangles,
            is_fixed,
            ..
        } = cut.original;
        let opaque = Target::new(
            triangles
                .iter()
                .filter(|triangle| *is_fixed && self.palette.is_opaque(triangle)),
        );
        // Chunks that meet must round alike.
        let shifts = cut
            .chunks
            .iter()
            .map(|chunk| ListSpace::new(&Aabb::of(chunk), 0).shift);
        let shift = shifts.max().unwrap_or(0);
        let chunks = cut.chunks.par_iter().with_max_len(1).map(|triangles| {
            let chunk = self.chunk(cut, triangles, shift, &opaque);
            count_one();
            chunk
        });
        let chunks: Result<Vec<_>, _> = chunks.collect::<Vec<_>>().into_iter().collect();
        let chunks: Vec<Chunk> = chunks
            .map_err(|cause| format!("`{name}`: {cause}"))?
            .into_iter()
            .flatten()
            .collect();
        let kept: usize = chunks
            .iter()
            .filter_map(|chunk| chunk.details.last())
            .map(|detail| detail.triangles.len())
            .sum();
        Ok(Shape {
            chunks,
            dropped_triangles: triangles.len().saturating_sub(kept),
        })
    }

    fn chunk(
        &self,
        cut: &Cut,
        source: &[Triangle],
        shift: u8,
        opaque: &Target,
    ) -> Result<Option<Chunk>, String> {
        let Self {
            palette, options, ..
        } = *self;
        let is_small = cut.original.bounds.size().reach() < self.level_size / 8.0;
        let trim = |triangles: &[Triangle]| faces::trimmed(triangles, palette, is_small);
        let full = trim(source);
        let levels: Vec<Vec<Triangle>> =
            if cut.chunks.len() == 1 && !cut.original.coarser.is_empty() {
                [full]
                    .into_iter()
                    .chain(cut.original.coarser.iter().map(|level| trim(level)))
                    .collect()
            } else {
                let locked = |position: Vector| cut.seams.contains(&position.key());
                let settings = Settings {
                    locked: &locked,
                    effort: self.effort,
                    ..Settings::default()
                };
                simplify::chain(&full, &self.appearance, &settings)
                    .into_iter()
                    .map(|level| level.triangles)
                    .collect()
            };
        let bounds = Aabb::around(levels.iter().flatten().flat_map(Triangle::positions));
        let encoder = Encoder {
            palette,
            options,
            space: ListSpace::new(&bounds, shift),
            bounds,
        };
        let mut details = Vec::new();
        for mut triangles in thinned(levels).into_iter().rev() {
            cut.joints.blend(&mut triangles);
            let clusters = encoder.clusters(&triangles)?;
            details.extend((!clusters.is_empty()).then_some(Detail {
                triangles,
                clusters,
            }));
        }
        if details.is_empty() {
            return Ok(None);
        }
        let rays = (self.effort * (30 * source.len()).clamp(1200, 16_000) as f64) as usize;
        let blocks = match cut.original.is_fixed {
            true => occluders::find(source, opaque, palette, cut.chunks.len() > 1 || !is_small),
            false => Vec::new(),
        };
        Ok(Some(Chunk {
            space: encoder.space,
            bounds,
            steps: appraise::steps(&details, &bounds, palette, &self.appearance, rays),
            details,
            blocks,
        }))
    }
}

/// No more levels than a file holds. The finest and the coarsest stay.
fn thinned(mut levels: Vec<Vec<Triangle>>) -> Vec<Vec<Triangle>> {
    levels.retain(|level| !level.is_empty());
    while levels.len() > MAX_DETAILS {
        let gap = |&index: &usize| levels[index - 1].len() * 1024 / levels[index + 1].len();
        let closest = (1..levels.len() - 1).min_by_key(gap).unwrap_or(1);
        levels.remove(closest);
    }
    levels
}
