//! Finds meshes that an exporter has copied, and perhaps moved and turned.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::bvh::Aabb;
use crate::mesh::scene::{Affine, Corner, Triangle};
use crate::mesh::vector::{Vector, area_normal};

/// The meshes seen so far, by what no movement changes.
#[derive(Default)]
pub(super) struct Library(HashMap<u64, Vec<usize>>);

impl Library {
    /// The indices of the meshes that `triangles` may be a copy of.
    pub fn shelf(&mut self, triangles: &[Triangle]) -> &mut Vec<usize> {
        let mut hasher = DefaultHasher::new();
        for triangle in triangles {
            triangle.material.hash(&mut hasher);
            for corner in &triangle.corners {
                (corner.uv.map(|uv| uv.map(f64::to_bits)), corner.color.key()).hash(&mut hasher);
            }
        }
        let total: f64 = triangles.iter().map(area).sum();
        // The offset keeps round areas away from the ends of their ranges.
        ((total.log2() * 8.0 + 0.37).floor() as i64).hash(&mut hasher);
        self.0.entry(hasher.finish()).or_default()
    }
}

fn area(triangle: &Triangle) -> f64 {
    area_normal(triangle.positions()).length()
}

/// The turn and move that take `original` to `copy`, corner by corner.
pub(super) fn movement(original: &[Triangle], copy: &[Triangle]) -> Option<Affine> {
    let largest =
        (0..original.len()).max_by(|&a, &b| area(&original[a]).total_cmp(&area(&original[b])))?;
    let turn = frame(&original[largest])?
        .inverse()?
        .then(&frame(copy.get(largest)?)?);
    let axes = turn.axes.map(|axis| axis.map(|value| tidy(value, 1e-3)));
    let turn = Affine {
        axes,
        origin: Vector::ZERO,
    };
    let origin =
        copy[largest].corners[0].position - turn.point(original[largest].corners[0].position);
    let origin = origin.map(|value| tidy(value, 1e-4));
    Some(Affine { axes, origin }).filter(|movement| is_copy(original, copy, movement))
}

pub(super) fn is_copy(original: &[Triangle], copy: &[Triangle], movement: &Affine) -> bool {
    // Exporters write single precision, or six decimals.
    let bounds = Aabb::of(copy);
    let tolerance = 1e-4 * bounds.size().reach() + 1e-6 * bounds.centre().reach();
    let is_same = |(a, b): (&Corner, &Corner)| {
        (movement.point(a.position) - b.position).reach() <= tolerance
            && (movement.direction(a.normal) - b.normal).reach() <= 0.02
            && (a.uv, a.color) == (b.uv, b.color)
    };
    original.len() == copy.len()
        && original
            .iter()
            .zip(copy)
            .all(|(a, b)| a.material == b.material && a.corners.iter().zip(&b.corners).all(is_same))
}

fn frame(triangle: &Triangle) -> Option<Affine> {
    let [a, b, c] = triangle.positions();
    let (along, normal) = ((b - a).normalized()?, area_normal([a, b, c]).normalized()?);
    Some(Affine {
        axes: [along, normal.cross(along), normal],
        origin: Vector::ZERO,
    })
}

/// The whole number within `tolerance` of `value`, if there is one.
pub(super) fn tidy(value: f64, tolerance: f64) -> f64 {
    if (value - value.round()).abs() <= tolerance {
        value.round()
    } else {
        value
    }
}
