//! Shades the closed ends of tiles like the faces beside them.
//!
//! Where two tiles meet, the rasteriser shows the edge of the end that lies between them, as a line
//! that looks like a crack. The ends cannot be dropped: they close the gap between a fine tile and
//! a coarse one, and show when the game hides a neighbour.

use std::collections::HashMap;

use rayon::prelude::*;

use super::bvh::{Aabb, Bvh};
use super::kit::Kit;
use super::palette::Palette;
use super::rays::Target;
use crate::mesh::scene::{Affine, Triangle};
use crate::mesh::vector::{Vector, area_normal};

/// How far a face may be from the side of its mesh's box, as a share of the mesh's size.
const TOLERANCE: f64 = 1e-3;

/// The share of a side's faces, over all the objects that show it, that must be covered.
const COVERED: f64 = 0.9;

/// The most objects of one mesh that are looked at.
const SAMPLES: usize = 128;

/// The sides of a mesh's box on which other objects cover it.
pub(super) struct Joints {
    bounds: Aabb,
    /// For each axis, the low side and then the high one.
    is_joint: [bool; 6],
}

/// The objects that do not move.
struct Solids<'a> {
    /// Each one's original, and its place.
    objects: Vec<(usize, Affine)>,
    tree: Bvh,
    meshes: Vec<Target<'a>>,
}

/// For each original.
pub(super) fn find(kit: &Kit, palette: &Palette) -> Vec<Joints> {
    let solids = Solids::new(kit, palette);
    let mut users = vec![Vec::new(); kit.originals.len()];
    for (object, &(original, _)) in solids.objects.iter().enumerate() {
        users[original].push(object);
    }
    for object in kit.objects.iter().filter(|object| object.mover.is_some()) {
        // What moves will show its ends.
        object.original.inspect(|&original| users[original].clear());
    }
    let originals = kit.originals.par_iter().zip(users);
    originals
        .map(|(original, users)| Joints::new(&original.triangles, &users, &solids))
        .collect()
}

impl Joints {
    fn new(triangles: &[Triangle], users: &[usize], solids: &Solids) -> Self {
        let bounds = Aabb::of(triangles);
        let clearance = 2.0 * TOLERANCE * bounds.size().reach();
        let (mut covered, mut all) = ([0.0; 6], [0.0; 6]);
        for triangle in triangles {
            let Some(side) = side_of(triangle, &bounds) else {
                continue;
            };
            let ([a, b, c], normal) = (triangle.positions(), area_normal(triangle.positions()));
            let outwards = normal.normalized().unwrap_or_default();
            let point = (a + b + c) * (1.0 / 3.0) + outwards * clearance;
            // An odd stride does not fall in step with a pattern of tiles so easily.
            for &user in users.iter().step_by((users.len() / SAMPLES) | 1) {
                all[side] += normal.length();
                if solids.cover(user, point, outwards) {
                    covered[side] += normal.length();
                }
            }
        }
        Self {
            bounds,
            is_joint: std::array::from_fn(|side| covered[side] > COVERED * all[side]),
        }
    }

    /// Gives the faces on the joints the normals of those that they meet.
    pub fn blend(&self, triangles: &mut [Triangle]) {
        let is_end = |triangle: &Triangle| {
            side_of(triangle, &self.bounds).is_some_and(|side| self.is_joint[side])
        };
        let mut normals = HashMap::<_, Vector>::new();
        for triangle in triangles.iter().filter(|triangle| !is_end(triangle)) {
            let area = area_normal(triangle.positions()).length();
            for corner in &triangle.corners {
                let sum = normals.entry(corner.position.key()).or_default();
                *sum = *sum + corner.normal * area;
            }
        }
        for triangle in triangles.iter_mut().filter(|triangle| is_end(triangle)) {
            let met = triangle
                .positions()
                .map(|position| normals.get(&position.key())?.normalized());
            // The foot of a skirt meets nothing.
            let spare = met.into_iter().flatten().next();
            for (corner, normal) in triangle.corners.iter_mut().zip(met) {
                corner.normal = normal.or(spare).unwrap_or(corner.normal);
            }
        }
    }
}

/// The side of `bounds` in which a triangle lies, facing out. A flat mesh has none.
fn side_of(triangle: &Triangle, bounds: &Aabb) -> Option<usize> {
    let tolerance = TOLERANCE * bounds.size().reach();
    (0..6).find(|&side| {
        let (axis, (corner, sign)) = (side / 2, [(bounds.low, -1.0), (bounds.high, 1.0)][side % 2]);
        let is_on_side = |position: Vector| (position.0[axis] - corner.0[axis]).abs() <= tolerance;
        triangle.positions().into_iter().all(is_on_side)
            && area_normal(triangle.positions()).0[axis] * sign > 0.0
            && bounds.size().0[axis] > 2.0 * tolerance
    })
}

impl<'a> Solids<'a> {
    fn new(kit: &'a Kit, palette: &Palette) -> Self {
        let fixed = kit.objects.iter().filter(|object| object.mover.is_none());
        let objects: Vec<_> = fixed
            .filter_map(|object| Some((object.original?, object.place.affine())))
            .collect();
        let boxes: Vec<_> = objects
            .iter()
            .map(|(original, place)| kit.originals[*original].bounds.transformed(place))
            .collect();
        let meshes = kit.originals.iter().map(|original| {
            let triangles = original.triangles.iter();
            Target::new(triangles.filter(|triangle| palette.is_opaque(triangle)))
        });
        Self {
            objects,
            tree: Bvh::new(&boxes),
            meshes: meshes.collect(),
        }
    }

    /// Whether a point of an object's space is inside another object, going by one ray.
    fn cover(&self, object: usize, point: Vector, direction: Vector) -> bool {
        let place = &self.objects[object].1;
        let (point, direction) = (place.point(point), place.direction(direction));
        let (spot, mut is_inside) = (Aabb::around([point]), false);
        let visit = |other: usize| {
            let (original, place) = &self.objects[other];
            if let Some(back) = place.inverse().filter(|_| other != object && !is_inside) {
                let ray = (back.point(point), back.direction(direction));
                let hit = self.meshes[*original].first(ray.0, ray.1, |_| true);
                is_inside = hit.is_some_and(|hit| !hit.is_front);
            }
        };
        self.tree.search(|bounds| bounds.touches(&spot), visit);
        is_inside
    }
}
