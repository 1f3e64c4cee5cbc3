//! From triangles to the cheapest commands that draw them.
//!
//! In order: [`subdivide`] cuts up what a texture cannot span, [`grid`] rounds positions,
//! [`vertices`] rounds the other attributes, [`quads`] merges pairs, [`strips`] joins polygons,
//! [`clusters`] groups the strips, [`order`] sorts each group, and [`encode`] picks the commands.

mod clusters;
pub(crate) mod encode;
pub(crate) mod grid;
mod motion;
mod moving;
mod order;
mod quads;
pub(crate) mod strips;
pub(crate) mod subdivide;
pub(crate) mod vertices;

use super::model::Triangle;
use grid::{Grid, Point};
pub(crate) use motion::Motion;
use strips::{Run, Strategy};
use vertices::{Attributes, Vertex};

/// Strips and cones stay within a region of this many clusters, which keeps range cubes small.
/// It is enough for the six sides of a box.
const REGION_CLUSTERS: usize = 8;

/// How one part's triangles are to be treated.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub attributes: Attributes,
    /// How far a texture may slide inside a merged quad, in texels.
    pub texel_error: f64,
    pub cluster_polygons: usize,
    pub cluster_by_facing: bool,
}

impl Plan {
    fn region_polygons(&self) -> usize {
        self.cluster_polygons.saturating_mul(REGION_CLUSTERS)
    }
}

/// One part, ready to be sent. Each cluster's runs depend on no state that another leaves.
pub(crate) struct Geometry {
    pub vertices: Vec<Vertex>,
    pub clusters: Vec<Vec<Run>>,
    /// Whether the clusters were made to be culled by their facing.
    pub has_cones: bool,
    /// If it moves, its polygons start in stages that need ever more joints. These are the highest
    /// matrices of all stages but the last.
    pub stages: Vec<usize>,
}

pub(crate) fn part<'a>(
    triangles: impl Iterator<Item = (&'a Triangle, [Point; 3])>,
    grid: &Grid,
    plan: &Plan,
) -> Result<Geometry, String> {
    moving_part(triangles, grid, plan, None)
}

/// Optimises the triangles of one material. `motion` is how they move, if they do.
pub(crate) fn moving_part<'a>(
    triangles: impl Iterator<Item = (&'a Triangle, [Point; 3])>,
    grid: &Grid,
    plan: &Plan,
    motion: Option<&dyn Motion>,
) -> Result<Geometry, String> {
    let (vertices, facets) = vertices::weld(triangles, &plan.attributes, motion)?;
    let mut polygons = quads::merge(&vertices, &facets, grid, plan.texel_error, motion);
    let node = |polygon: &Polygon| vertices[polygon.corner(0)].node;
    polygons.sort_by_key(node);
    let (mut clusters, mut stages) = (Vec::new(), Vec::new());
    for polygons in polygons.chunk_by(|a, b| node(a) == node(b)) {
        let mut corners = polygons.iter().flat_map(Polygon::corners);
        if corners.all(|corner| vertices[corner].matrix == 0) {
            clusters.extend(clustered(&vertices, polygons, plan));
            continue;
        }
        // A posed mesh is culled whole, so smaller clusters would only cost it changes of matrix.
        for region in clusters::regions(&vertices, polygons.to_vec(), plan.region_polygons()) {
            let runs = moving::runs(&vertices, &region);
            if clusters.is_empty() {
                stages = moving::stages(&vertices, &runs);
            }
            let stages = if clusters.is_empty() {
                &stages[..]
            } else {
                &[]
            };
            clusters.push(moving::arrange(&vertices, runs, stages));
        }
    }
    Ok(Geometry {
        clusters,
        stages,
        vertices,
        has_cones: plan.cluster_by_facing,
    })
}

fn clustered(vertices: &[Vertex], polygons: &[Polygon], plan: &Plan) -> Vec<Vec<Run>> {
    let (limit, by_facing) = (plan.cluster_polygons, plan.cluster_by_facing);
    let mut clusters = Vec::new();
    for region in clusters::regions(vertices, polygons.to_vec(), plan.region_polygons()) {
        let attempts = [Strategy::LoneliestFirst, Strategy::LongestFirst]
            .map(|strategy| strips::build(&region, strategy, limit.div_ceil(2)));
        let runs = attempts
            .into_iter()
            .min_by_key(|runs| encode::bytes(vertices, runs))
            .unwrap_or_default();
        let groups = clusters::clusters(vertices, runs, limit, by_facing);
        clusters.extend(
            groups
                .into_iter()
                .map(|runs| order::arrange(vertices, runs)),
        );
    }
    clusters
}

/// A triangle or a quad, as anticlockwise indices of vertices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Polygon {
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

    fn corners(&self) -> impl Iterator<Item = usize> {
        self.corners[..self.len].iter().copied()
    }

    /// The count goes round: the corner after the last is the first.
    pub fn corner(&self, index: usize) -> usize {
        self.corners[index % self.len]
    }
}
