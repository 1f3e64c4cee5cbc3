//! From triangles to the cheapest commands that draw them.
//!
//! In order: [`subdivide`] cuts up what a texture cannot span, [`grid`] rounds positions, [`vertices`] the other attributes, [`quads`] merges pairs,
//! [`clusters`] groups polygons, [`strips`] joins them, [`order`] sorts the strips, and [`encode`]
//! picks the commands.

mod clusters;
pub(super) mod encode;
pub(super) mod grid;
mod order;
mod quads;
pub(super) mod strips;
pub(super) mod subdivide;
pub(super) mod vertices;

use super::model::Triangle;
use grid::{Grid, Point};
use strips::{Run, Strategy};
use vertices::{Attributes, Vertex};

/// How one part's triangles are to be treated.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub attributes: Attributes,
    /// How far a texture may slide inside a merged quad, in texels.
    pub texel_error: f64,
    pub cluster_polygons: usize,
    pub cluster_by_facing: bool,
}

/// One part, ready to be sent. Each cluster's runs depend on no state that another leaves.
pub(super) struct Geometry {
    pub vertices: Vec<Vertex>,
    pub clusters: Vec<Vec<Run>>,
}

pub(super) fn part<'a>(
    triangles: impl Iterator<Item = (&'a Triangle, [Point; 3])>,
    grid: &Grid,
    plan: &Plan,
) -> Result<Geometry, String> {
    let (vertices, facets) = vertices::weld(triangles, &plan.attributes)?;
    let polygons = quads::merge(&vertices, &facets, grid, plan.texel_error);
    let groups = clusters::split(
        &vertices,
        polygons,
        plan.cluster_polygons,
        plan.cluster_by_facing,
    );
    let clusters = groups
        .iter()
        .map(|polygons| cheapest_runs(&vertices, polygons))
        .collect();
    Ok(Geometry { vertices, clusters })
}

fn cheapest_runs(vertices: &[Vertex], polygons: &[Polygon]) -> Vec<Run> {
    let attempts = [Strategy::LoneliestFirst, Strategy::LongestFirst].into_iter();
    let attempts =
        attempts.map(|strategy| order::arrange(vertices, strips::build(polygons, strategy)));
    attempts
        .min_by_key(|runs| encode::bytes(vertices, runs))
        .unwrap_or_default()
}

/// A triangle or a quad, as anticlockwise indices of vertices.
#[derive(Clone, Copy, Debug)]
pub(super) struct Polygon {
    corners: [usize; 4],
    len: usize,
}

impl Polygon {
    fn new(indices: &[usize]) -> Self {
        let mut corners = [0; 4];
        corners[..indices.len()].copy_from_slice(indices);
        Self {
            corners,
            len: indices.len(),
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The count goes round: the corner after the last is the first.
    pub fn corner(&self, index: usize) -> usize {
        self.corners[index % self.len]
    }
}
