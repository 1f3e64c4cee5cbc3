//! From a model's faces to a stored mesh: on a grid, welded, simplified and in a tree.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use nds_gx::collide::MAX_SIZE;
use nds_gx::collide::write::{self, GRID_REACH, Grid};
use nds_gx::math::{Fixed, Vec3};

use super::CollisionOptions;
use super::simplify::simplify;
use super::tree::Tree;
use crate::mesh::scene::Material;
use crate::mesh::vector::{Vector, bounds};

const LEAF_SIZE: usize = 4;

/// The most that rounding to a grid moves a point, in steps.
const ROUNDING: f64 = 0.867;

/// A solid triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    pub corners: [Vector; 3],
    pub material: usize,
    /// Whether it is of an artist's shape, which is not simplified.
    pub is_exact: bool,
}

pub(crate) struct Shape {
    pub mesh: write::Mesh,
    /// In the game's units.
    pub error: f64,
    pub source_triangles: usize,
}

/// A point on the grid, and the tag of its triangles.
type Vertex = ([i16; 3], u16);

impl Shape {
    /// `scale` is the size of the faces' unit in the game's, and `spent` is error made already.
    pub fn new(
        faces: &[Face],
        options: &CollisionOptions,
        scale: f64,
        spent: f64,
    ) -> Result<Self, String> {
        let (low, high) = if faces.is_empty() {
            Default::default()
        } else {
            bounds(faces.iter().flat_map(|face| face.corners))
        };
        let grid = grid_round(low, high)?;
        let (origin, step) = (
            Vector(grid.origin.to_array().map(Fixed::to_f64)),
            step_of(grid.exponent),
        );
        let on_grid = |is_exact: bool| {
            let faces = faces.iter().filter(move |face| face.is_exact == is_exact);
            faces.map(move |face| {
                face.corners.map(|corner| {
                    (
                        (corner - origin).0.map(|part| (part / step).round() as i16),
                        face.material as u16,
                    )
                })
            })
        };

        let allowed = options.error_for((high - low).reach() * scale);
        let rounding = ROUNDING * step * scale + spent;
        let (mut triangles, mut error) = (distinct(on_grid(false)), rounding);
        if allowed > rounding && !triangles.is_empty() {
            let fewer = simplified(&triangles, (allowed - rounding) / (step * scale));
            if fewer.len() < triangles.len() {
                (triangles, error) = (fewer, allowed);
            }
        }
        triangles.extend(distinct(on_grid(true)));
        Ok(Self {
            mesh: stored(grid, &triangles)?,
            error,
            source_triangles: faces.len(),
        })
    }

    /// The vertices, in the space of the faces.
    #[cfg(feature = "level")]
    pub fn points(&self) -> impl Iterator<Item = Vector> {
        let Grid { origin, exponent } = self.mesh.grid;
        let origin = Vector(origin.to_array().map(Fixed::to_f64));
        self.mesh
            .vertices
            .iter()
            .map(move |&vertex| origin + Vector::from(vertex) * step_of(exponent))
    }
}

/// A tag is the index of a material.
pub(crate) fn tag_names(materials: &[Material]) -> Result<Vec<String>, String> {
    if materials.len() > 1 << 16 {
        return Err(format!(
            "collision can tell 65,536 materials apart, and the model has {}",
            materials.len()
        ));
    }
    Ok(materials
        .iter()
        .map(|material| material.name.clone())
        .collect())
}

/// The length of a grid's step, in units.
pub(crate) fn step_of(exponent: i32) -> f64 {
    Fixed::EPSILON.to_f64() * 2f64.powi(exponent)
}

/// The finest grid that holds a box. Its points are whole steps from zero, so that the edges of
/// tiles lie on it.
pub(crate) fn finest_grid(
    low: Vector,
    high: Vector,
    mut exponents: impl Iterator<Item = i32>,
) -> Option<Grid> {
    let in_range = |point: Vector| {
        point
            .0
            .iter()
            .all(|&part| Fixed::checked_from_f64(part * 1.0001).is_some())
    };
    exponents.find_map(|exponent| {
        let unit = step_of(exponent.max(0));
        let origin = low.lerp(high, 0.5).map(|part| (part / unit).round() * unit);
        let reach = (low - origin).reach().max((high - origin).reach());
        let fits =
            reach / step_of(exponent) <= GRID_REACH.into() && in_range(low) && in_range(high);
        fits.then(|| Grid {
            origin: Vec3::from(origin.0.map(Fixed::new)),
            exponent,
        })
    })
}

fn grid_round(low: Vector, high: Vector) -> Result<Grid, String> {
    let (size, limit) = ((high - low).reach(), MAX_SIZE.to_f64() - 2.0);
    if size > limit {
        return Err(format!(
            "it is {size:.0} units across, and a collision mesh may be {limit}: scale it down, or cut it up"
        ));
    }
    finest_grid(low, high, Grid::MESH_EXPONENTS).ok_or_else(|| {
        "it is too far from the origin for collision: move it, or scale it down".into()
    })
}

/// `error` is in steps of the grid.
fn simplified(triangles: &[[Vertex; 3]], error: f64) -> Vec<[Vertex; 3]> {
    let untagged: Vec<_> = triangles
        .iter()
        .map(|triangle| triangle.map(|(point, _)| point))
        .collect();
    let (vertices, indices) = weld(&untagged);
    let points: Vec<Vector> = vertices.iter().map(|&point| point.into()).collect();
    let tagged: Vec<_> = indices
        .into_iter()
        .zip(triangles.iter().map(|triangle| triangle[0].1))
        .collect();
    let fewer = simplify(&points, &tagged, error).into_iter();
    distinct(fewer.map(|(corners, tag)| corners.map(|index| (vertices[index as usize], tag))))
}

/// Without repeats. A triangle whose corners have met stays only if nothing else has them: it may
/// be all that is left of a wire.
fn distinct(triangles: impl Iterator<Item = [Vertex; 3]>) -> Vec<[Vertex; 3]> {
    let (whole, collapsed): (Vec<_>, Vec<_>) =
        triangles.partition(|[a, b, c]| a != b && b != c && c != a);
    let sides = |&[a, b, c]: &[Vertex; 3]| {
        [(a, b), (b, c), (c, a), (a, a), (b, b), (c, c)]
            .map(|(from, to)| (from.min(to), from.max(to)))
    };
    let mut seen = HashSet::new();
    let mut kept: Vec<_> = whole
        .into_iter()
        .filter(|&[a, b, c]| seen.insert([a, b, c].min([b, c, a]).min([c, a, b])))
        .collect();
    if !collapsed.is_empty() {
        let mut covered: HashSet<_> = kept.iter().flat_map(sides).collect();
        for triangle in collapsed {
            let before = covered.len();
            covered.extend(sides(&triangle));
            kept.extend((covered.len() > before).then_some(triangle));
        }
    }
    kept
}

/// The distinct corners in order of first use, and the triangles as indices into them.
fn weld<T: Copy + Eq + Hash>(triangles: &[[T; 3]]) -> (Vec<T>, Vec<[u32; 3]>) {
    let (mut vertices, mut indices) = (Vec::new(), HashMap::new());
    let mut index_of = |corner: T| {
        *indices.entry(corner).or_insert_with(|| {
            vertices.push(corner);
            vertices.len() as u32 - 1
        })
    };
    let triangles = triangles
        .iter()
        .map(|triangle| triangle.map(&mut index_of))
        .collect();
    (vertices, triangles)
}

/// Triangles and vertices are in the order of the tree's leaves, so that a leaf's lie together.
fn stored(grid: Grid, triangles: &[[Vertex; 3]]) -> Result<write::Mesh, String> {
    let boxes: Vec<_> = triangles
        .iter()
        .map(|triangle| bounds(triangle.map(|(point, _)| point.into())))
        .collect();
    let tree = Tree::new(&boxes, LEAF_SIZE);
    let points: Vec<_> = tree
        .order
        .iter()
        .map(|&index| triangles[index].map(|(point, _)| point))
        .collect();
    let (vertices, indices) = weld(&points);
    if vertices.len() > 1 << 16 {
        return Err(format!(
            "its collision mesh has {} vertices, and may have 65,536: allow a larger collision error, or give it a collision shape",
            vertices.len()
        ));
    }
    let tagged = |(&[a, b, c], &index): (&[u32; 3], &usize)| {
        [a as u16, b as u16, c as u16, triangles[index][0].1]
    };
    Ok(write::Mesh {
        grid,
        nodes: tree.stored_nodes(),
        triangles: indices.iter().zip(&tree.order).map(tagged).collect(),
        vertices,
    })
}
