//! Casts rays at triangles.

use std::cell::Cell;

use super::bvh::{Aabb, Bvh};
use crate::mesh::scene::Triangle;
use crate::mesh::vector::Vector;

pub(super) struct Target<'a> {
    triangles: Vec<&'a Triangle>,
    /// A corner of each, and its two edges from there.
    edges: Vec<[Vector; 3]>,
    tree: Bvh,
}

#[derive(Clone, Copy)]
pub(super) struct Hit<'a> {
    pub triangle: &'a Triangle,
    pub distance: f64,
    pub is_front: bool,
    /// How much of each corner there is in the point.
    pub weights: [f64; 3],
}

impl<'a> Target<'a> {
    pub fn new(triangles: impl IntoIterator<Item = &'a Triangle>) -> Self {
        let triangles: Vec<_> = triangles.into_iter().collect();
        let positions = || triangles.iter().map(|triangle| triangle.positions());
        let boxes: Vec<_> = positions()
            .map(|corners| Aabb::around(corners).grown(Vector([1e-9; 3])))
            .collect();
        Self {
            edges: positions().map(|[a, b, c]| [a, b - a, c - a]).collect(),
            tree: Bvh::new(&boxes),
            triangles,
        }
    }

    /// The nearest hit that `accept` takes.
    pub fn first(
        &self,
        origin: Vector,
        direction: Vector,
        accept: impl Fn(&Hit) -> bool,
    ) -> Option<Hit<'a>> {
        let (reach, mut nearest) = (Cell::new(f64::INFINITY), None);
        self.cast(origin, direction, &reach, |hit| {
            if accept(&hit) {
                reach.set(hit.distance);
                nearest = Some(hit);
            }
        });
        nearest
    }

    /// Whether anything is hit.
    pub fn blocks(&self, origin: Vector, direction: Vector) -> bool {
        // No box is within a negative reach, so the search ends at the first hit.
        let reach = Cell::new(f64::INFINITY);
        self.cast(origin, direction, &reach, |_| reach.set(-1.0));
        reach.get() < 0.0
    }

    /// Every hit, the nearest first.
    pub fn all(&self, origin: Vector, direction: Vector) -> Vec<Hit<'a>> {
        let mut hits = Vec::new();
        self.cast(origin, direction, &Cell::new(f64::INFINITY), |hit| {
            hits.push(hit)
        });
        hits.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        hits
    }

    #[inline]
    fn cast(
        &self,
        origin: Vector,
        direction: Vector,
        reach: &Cell<f64>,
        mut visit: impl FnMut(Hit<'a>),
    ) {
        let slowness = direction.map(f64::recip);
        let enters = |bounds: &Aabb| {
            let [entry, exit] = bounds.crossing(origin, slowness);
            entry.max(0.0) <= exit.min(reach.get())
        };
        // Möller and Trumbore's test.
        self.tree.search(enters, |index| {
            let [corner, first, second] = self.edges[index];
            let (across, offset) = (direction.cross(second), origin - corner);
            let (determinant, along) = (first.dot(across), offset.cross(first));
            let (u, v) = (
                offset.dot(across) / determinant,
                direction.dot(along) / determinant,
            );
            let distance = second.dot(along) / determinant;
            if u >= 0.0 && v >= 0.0 && u + v <= 1.0 && (0.0..reach.get()).contains(&distance) {
                visit(Hit {
                    triangle: self.triangles[index],
                    distance,
                    is_front: determinant > 0.0,
                    weights: [1.0 - u - v, u, v],
                });
            }
        });
    }
}

/// How many more solids a ray leaves than it enters.
pub(super) fn winding(hits: &[Hit]) -> i32 {
    hits.iter()
        .map(|hit| if hit.is_front { -1 } else { 1 })
        .sum()
}
