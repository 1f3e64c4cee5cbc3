//! Finds rectangles in a mesh's large, flat faces, for walls that have no inside.

use std::collections::BTreeMap;

use nds_gx::level::write::Occluder;

use super::lattice::{self, Lattice};
use super::{ALL_SIDES, Block};
use crate::level::bvh::Aabb;
use crate::level::palette::Palette;
use crate::mesh::scene::Triangle;
use crate::mesh::vector::{Vector, area_normal};

/// The most planes through a face's own corners that the lattice has, across each axis.
const CORNER_PLANES: usize = 24;

/// A block's third axis is the normal, so this is its back.
const BACK: u16 = 1 << 4;

pub(super) fn blocks(triangles: &[&Triangle], palette: &Palette, least: f64) -> Vec<Block> {
    let size = Aabb::around(triangles.iter().flat_map(|triangle| triangle.positions()))
        .size()
        .reach();
    let mut planes = BTreeMap::<_, Vec<&Triangle>>::new();
    for &triangle in triangles {
        let normal = area_normal(triangle.positions())
            .normalized()
            .unwrap_or_default();
        let offset = normal.dot(triangle.corners[0].position) / size;
        let key = [normal.0[0], normal.0[1], normal.0[2], offset]
            .map(|value| (value * 2e3 + 0.37).floor() as i64);
        planes
            .entry((key, palette.looks[triangle.material].double_sided))
            .or_default()
            .push(triangle);
    }
    let in_plane = |((_, is_double_sided), members): ((_, bool), Vec<_>)| {
        let sides = if is_double_sided {
            ALL_SIDES
        } else {
            ALL_SIDES & !BACK
        };
        rectangles(&members, sides | Occluder::FROM_BELOW, least).unwrap_or_default()
    };
    planes.into_iter().flat_map(in_plane).collect()
}

fn rectangles(triangles: &[&Triangle], sides: u16, least: f64) -> Option<Vec<Block>> {
    let twice_area = triangles.iter().fold(Vector::ZERO, |sum, triangle| {
        sum + area_normal(triangle.positions())
    });
    let normal = twice_area
        .normalized()
        .filter(|_| twice_area.length() >= 2.0 * least)?;
    let is_level = normal.0[1].abs() > 0.999;
    let across = Vector(if is_level {
        [0.0, 0.0, 1.0]
    } else {
        [0.0, 1.0, 0.0]
    })
    .cross(normal)
    .normalized()?;
    let axes = [across, normal.cross(across), normal];
    let flatten = |position: Vector| Vector(axes.map(|axis| axis.dot(position)));
    let flat: Vec<[Vector; 3]> = triangles
        .iter()
        .map(|triangle| triangle.positions().map(flatten))
        .collect();
    let bounds = Aabb::around(flat.iter().flatten().copied());
    let along = |axis: usize| {
        let corners = flat.iter().flatten().map(|corner| corner.0[axis]);
        lattice::planes(
            [bounds.low.0[axis], bounds.high.0[axis]],
            corners,
            CORNER_PLANES,
        )
    };
    let lattice = Lattice {
        planes: [along(0), along(1), vec![bounds.low.0[2]; 2]],
    };
    let is_filled = |cell: [usize; 3]| {
        let cell = lattice.extent([cell, cell.map(|index| index + 1)]);
        let covered: f64 = flat
            .iter()
            .map(|triangle| area_within(triangle, &cell))
            .sum();
        // More than the cell's area means that faces overlap, and may leave a hole all the same.
        (covered / (cell.size().0[0] * cell.size().0[1]) - 1.0).abs() < 1e-3
    };
    let filled: Vec<bool> = lattice.cells().map(is_filled).collect();
    let boxes = lattice.boxes(&filled, least, if is_level { 2 } else { 1 });
    Some(
        boxes
            .into_iter()
            .map(|extent| Block {
                axes,
                extent,
                sides,
                keep_out: extent,
            })
            .collect(),
    )
}

/// The area of the part of a triangle that is over a cell.
fn area_within(triangle: &[Vector; 3], cell: &Aabb) -> f64 {
    let own = Aabb::around(*triangle).intersection(cell).size();
    if own.0[0] <= 0.0 || own.0[1] <= 0.0 {
        return 0.0;
    }
    let mut outline = triangle.to_vec();
    for (axis, plane, sign) in [0, 1]
        .into_iter()
        .flat_map(|axis| [(axis, cell.low, 1.0), (axis, cell.high, -1.0)])
    {
        let depth = |point: Vector| (point.0[axis] - plane.0[axis]) * sign;
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let clipped = edges.flat_map(|(&from, &to)| {
            let crosses = (depth(from) >= 0.0) != (depth(to) >= 0.0);
            let crossing = crosses.then(|| from.lerp(to, depth(from) / (depth(from) - depth(to))));
            (depth(from) >= 0.0)
                .then_some(from)
                .into_iter()
                .chain(crossing)
        });
        outline = clipped.collect();
    }
    (2..outline.len())
        .map(|last| area_normal([outline[0], outline[last - 1], outline[last]]).0[2] / 2.0)
        .sum()
}
