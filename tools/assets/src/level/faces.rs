//! Finds the faces that no camera can see, and those whose backs none can, by casting rays.

use super::bvh::Aabb;
use super::palette::Palette;
use super::random::Random;
use super::rays::{Target, winding};
use crate::mesh::scene::Triangle;
use crate::mesh::vector::{Vector, area_normal};

/// A side of a face counts as unseen if none of this many rays finds a way to it.
const RAYS: usize = 192;

/// How far from a face its rays start, as a share of the mesh's size.
const CLEARANCE: f64 = 1e-4;

/// Drops the faces that lie inside solids, and gives sheltered backs their material.
///
/// A closed, double-sided surface may be a room rather than a solid, unless the mesh `is_small`.
pub(super) fn trimmed(triangles: &[Triangle], palette: &Palette, is_small: bool) -> Vec<Triangle> {
    let bounds = Aabb::of(triangles);
    let is_double_sided = |triangle: &Triangle| palette.looks[triangle.material].double_sided;
    let opaque = || {
        triangles
            .iter()
            .filter(|triangle| palette.is_opaque(triangle))
    };
    let blockers = Target::new(opaque());
    let solids = Target::new(opaque().filter(|triangle| is_small || !is_double_sided(triangle)));
    let every_ray = |triangle: &Triangle, side: f64, holds: &dyn Fn(Vector, Vector) -> bool| {
        let Some(normal) = (area_normal(triangle.positions()) * side).normalized() else {
            return false;
        };
        let mut random = Random(0);
        (0..RAYS).all(|_| {
            let origin = random.point_of(triangle.positions())
                + normal * (CLEARANCE * bounds.size().reach());
            holds(origin, random.direction_from(normal))
        })
    };
    let is_buried = |origin, direction| winding(&solids.all(origin, direction)) > 0;
    let is_sheltered = |origin: Vector, direction: Vector| {
        let [_, exit] = bounds.crossing(origin, direction.map(f64::recip));
        let leaves_below = origin.0[1] + direction.0[1] * exit.max(0.0) <= bounds.low.0[1] + 1e-9;
        (leaves_below && direction.0[1] < 0.0) || blockers.blocks(origin, direction)
    };
    let is_unseen = |triangle: &Triangle| {
        every_ray(triangle, 1.0, &is_buried)
            && (!is_double_sided(triangle) || every_ray(triangle, -1.0, &is_buried))
    };
    let seen = triangles.iter().filter(|triangle| !is_unseen(triangle));
    let trimmed = seen.map(|triangle| {
        let sheltered = palette
            .sheltered(triangle.material)
            .filter(|_| every_ray(triangle, -1.0, &is_sheltered));
        Triangle {
            material: sheltered.unwrap_or(triangle.material),
            ..*triangle
        }
    });
    trimmed.collect()
}
