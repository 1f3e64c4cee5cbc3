//! Finds boxes inside a mesh. Its parts may overlap, and need not be quite closed.

use std::collections::BTreeMap;

use nds_gx::level::write::Occluder;

use super::lattice::{self, Lattice};
use super::{ALL_SIDES, Block};
use crate::level::bvh::Aabb;
use crate::level::random::Random;
use crate::level::rays::{Hit, Target, winding};
use crate::mesh::scene::{Affine, Triangle};
use crate::mesh::vector::{Vector, area_normal};

/// The most planes of the mesh's own faces that the lattice has, across each axis.
const FACE_PLANES: usize = 20;

/// Where the lines through a cell run, as shares of its sides. None is on a diagonal.
const LINES: [[f64; 2]; 5] = [
    [0.021, 0.013],
    [0.979, 0.017],
    [0.019, 0.977],
    [0.987, 0.981],
    [0.52, 0.47],
];

/// The rays that must each be blocked on their way to a side of a box.
const RAYS: usize = 400;

/// The least and the most that a camera must keep from a box, as shares of its thickness.
const KEEP_OUT: [f64; 2] = [0.6, 2.0];

pub(super) fn blocks(
    triangles: &[&Triangle],
    bounds: &Aabb,
    opaque: &Target,
    least: f64,
) -> Vec<Block> {
    let size = bounds.size().reach();
    if triangles.is_empty() || bounds.size().0.iter().any(|&side| side < 1e-3 * size) {
        return Vec::new();
    }
    let along = |axis: usize| {
        let ends = [bounds.low.0[axis], bounds.high.0[axis]];
        lattice::planes(ends, face_planes(triangles, axis, size), FACE_PLANES)
    };
    let lattice = Lattice {
        planes: [0, 1, 2].map(along),
    };
    // One axis may fail, since tiles often have no bottom.
    let mut votes = vec![0_u8; lattice.cells().count()];
    (0..3).for_each(|axis| vote(&lattice, axis, opaque, size, &mut votes));
    let filled: Vec<bool> = votes.iter().map(|&votes| votes >= 2).collect();
    let boxes = lattice.boxes(&filled, least, 1);
    boxes
        .iter()
        .filter_map(|extent| confirmed(extent, bounds, opaque))
        .collect()
}

/// The places of the faces that lie across `axis`, from the largest area to the least.
fn face_planes(triangles: &[&Triangle], axis: usize, size: f64) -> impl Iterator<Item = f64> {
    let mut areas = BTreeMap::new();
    for triangle in triangles {
        let (normal, place) = (
            area_normal(triangle.positions()),
            triangle.corners[0].position.0[axis],
        );
        if normal.0[axis].abs() > 0.999_99 * normal.length() {
            areas
                .entry((place / size * 1e4).round() as i64)
                .or_insert((place, 0.0))
                .1 += normal.length();
        }
    }
    let mut areas: Vec<(f64, f64)> = areas.into_values().collect();
    areas.sort_by(|a, b| b.1.total_cmp(&a.1));
    areas.into_iter().map(|(place, _)| place)
}

/// Gives a vote to each cell in which all the lines along `axis` are inside the mesh.
fn vote(lattice: &Lattice, axis: usize, opaque: &Target, size: f64, votes: &mut [u8]) {
    let (planes, tolerance) = (&lattice.planes[axis], 1e-4 * size);
    // Far enough back to be outside the whole mesh, of which this may be one chunk.
    let start = planes[0] - 256.0 * size;
    for first in lattice.cells().filter(|cell| cell[axis] == 0) {
        let column = lattice.extent([first, first.map(|index| index + 1)]);
        let mut is_inside = vec![true; planes.len() - 1];
        for shares in LINES {
            let mut origin = Vector([start; 3]);
            for (step, share) in [1, 2].into_iter().zip(shares) {
                let other = (axis + step) % 3;
                origin.0[other] = column.low.0[other] + column.size().0[other] * share;
            }
            let gaps = outside(&opaque.all(origin, Affine::IDENTITY.axes[axis]));
            for (is_inside, ends) in is_inside.iter_mut().zip(planes.windows(2)) {
                let overlap = |&[from, to]: &[f64; 2]| {
                    (start + to).min(ends[1]) - (start + from).max(ends[0])
                };
                *is_inside &= gaps.iter().all(|gap| overlap(gap) <= tolerance);
            }
            if !is_inside.contains(&true) {
                break;
            }
        }
        for (index, is_inside) in is_inside.into_iter().enumerate() {
            let mut cell = first;
            cell[axis] = index;
            votes[lattice.index(cell)] += u8::from(is_inside);
        }
    }
}

/// The stretches of a line that are outside the mesh.
fn outside(hits: &[Hit]) -> Vec<[f64; 2]> {
    let stretch = |index: usize| {
        let (before, after) = hits.split_at(index);
        let (last, next) = (before.last(), after.first());
        let is_enclosed = winding(before) < 0 && winding(after) > 0;
        let is_behind_faces = !hits.is_empty()
            && last.is_none_or(|hit| hit.is_front)
            && next.is_none_or(|hit| !hit.is_front);
        let ends = [
            last.map_or(f64::MIN, |hit| hit.distance),
            next.map_or(f64::MAX, |hit| hit.distance),
        ];
        (!is_enclosed && !is_behind_faces).then_some(ends)
    };
    (0..=hits.len()).filter_map(stretch).collect()
}

/// The box, perhaps a little smaller, if rays find that it is hidden from enough sides.
fn confirmed(extent: &Aabb, bounds: &Aabb, opaque: &Target) -> Option<Block> {
    let thickness = extent.size().0.into_iter().fold(f64::MAX, f64::min);
    let attempt = |inset: f64| {
        let extent = extent.grown(Vector([-inset * thickness; 3]));
        let keep_out = round_faces(&extent, thickness, opaque).intersection(bounds);
        let (sides, floor) = hidden_sides(&extent, bounds, opaque);
        let mut block = Block {
            axes: Affine::IDENTITY.axes,
            extent,
            sides,
            keep_out,
        };
        block.keep_out.low.0[1] = floor.unwrap_or(keep_out.low.0[1]);
        block
    };
    let sides = |block: &Block| (block.sides & ALL_SIDES).count_ones();
    let mut best = attempt(0.0);
    for inset in [0.03, 0.1] {
        if sides(&best) < 6 {
            best = Some(attempt(inset))
                .filter(|block| sides(block) > sides(&best))
                .unwrap_or(best);
        }
    }
    Some(best).filter(|block| sides(block) >= 4)
}

/// The box round the faces that `extent` lies straight behind. A cornice may stand well out.
fn round_faces(extent: &Aabb, thickness: f64, opaque: &Target) -> Aabb {
    let [least, most] = KEEP_OUT.map(|share| extent.grown(Vector([share * thickness; 3])));
    let mut random = Random(0);
    let hits = (0..6 * RAYS).filter_map(|ray| {
        let (axis, end) = (ray % 3, (ray % 2) as f64);
        let mut shares = random.shares();
        shares.0[axis] = 0.5;
        let origin = extent.low + extent.size() * shares;
        let direction = Affine::IDENTITY.axes[axis] * (2.0 * end - 1.0);
        let hit = opaque.first(origin, direction, |hit| !hit.is_front)?;
        Some(origin + direction * hit.distance)
    });
    Aabb::around(hits.chain([least.low, least.high])).intersection(&most)
}

/// The sides that every ray is blocked from, and the height that the eye must be above for that.
fn hidden_sides(extent: &Aabb, bounds: &Aabb, opaque: &Target) -> (u16, Option<f64>) {
    let inner = extent.grown(Vector([-2e-4 * bounds.size().reach(); 3]));
    let (mut random, mut sides, mut is_open_below) = (Random(0), 0, false);
    for side in 0..6 {
        let (axis, end) = (side / 2, side % 2);
        let is_hidden = (0..RAYS).all(|_| {
            // Edges and corners are the likeliest to stick out.
            let mut shares = random
                .shares()
                .map(|share| (share * 1.5 - 0.25).clamp(0.0, 1.0));
            shares.0[axis] = end as f64;
            let origin = inner.low + inner.size() * shares;
            let direction =
                random.direction_from(Affine::IDENTITY.axes[axis] * (2.0 * end as f64 - 1.0));
            let hits = opaque.all(origin, direction);
            let is_blocked = hits.first().is_some_and(|hit| !hit.is_front) || winding(&hits) > 0;
            let [_, exit] = bounds.crossing(origin, direction.map(f64::recip));
            let leaves_below = origin.0[1] + direction.0[1] * exit <= bounds.low.0[1] + 1e-9;
            is_open_below |= leaves_below && !is_blocked;
            is_blocked || leaves_below
        });
        sides |= u16::from(is_hidden) << side;
    }
    if is_open_below {
        (sides, Some(bounds.low.0[1]))
    } else {
        (sides | Occluder::FROM_BELOW, None)
    }
}
