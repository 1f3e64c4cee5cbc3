//! Finds where a tile meets its neighbours, which may be at other levels of detail.
//!
//! A side of the mesh's box is a seam if faces or open edges lie in it from end to end. A solid
//! tile's end faces stay in their plane, and so cover any step. An open edge has nothing to cover
//! it, so its vertices stay where they are.

use std::collections::HashSet;

use crate::mesh::vector::{Vector, bounds};

/// How near a side a position must be to lie in it, as a share of the mesh's size.
const NEARNESS: f64 = 1e-4;

/// How much of a side's length a seam spans.
const LEAST_SPAN: f64 = 0.75;

/// The bit of the box's lowest side. That of a side is 2 × its axis, plus 1 for the high end.
const BOTTOM: u8 = 1 << 2;
const UPRIGHT_SIDES: u8 = 0b11_00_11;

/// What keeps a vertex from moving.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Hold {
    pub is_locked: bool,
    /// The sides of the box that it must stay in, a bit each.
    pub sides: u8,
}

impl Hold {
    pub fn and(self, other: Self) -> Self {
        Self {
            is_locked: self.is_locked || other.is_locked,
            sides: self.sides | other.sides,
        }
    }

    /// Whether a vertex with this hold may go to the place of one with `other`.
    pub fn allows_move_to(self, other: Self) -> bool {
        !self.is_locked && self.sides & !other.sides == 0
    }

    /// The nearest position that is allowed, if there is any.
    pub fn nearest(self, position: Vector, [low, high]: [Vector; 2]) -> Option<Vector> {
        let along = |axis: usize| match self.sides >> (2 * axis) & 3 {
            0 => Some(position.0[axis].clamp(low.0[axis], high.0[axis])),
            1 => Some(low.0[axis]),
            2 => Some(high.0[axis]),
            _ => None,
        };
        Some(Vector([along(0)?, along(1)?, along(2)?])).filter(|_| !self.is_locked)
    }
}

/// The hold of each position.
pub(super) fn holds(positions: &[Vector], faces: &[[usize; 3]]) -> Vec<Hold> {
    let (low, high) = bounds(positions.iter().copied());
    let (extent, nearness) = (high - low, (high - low).reach() * NEARNESS);
    let sides_at = |position: &Vector| {
        let lies_in = |side: &usize| {
            let (axis, plane) = (side / 2, [low, high][side % 2]);
            extent.0[axis] > 2.0 * nearness && (position.0[axis] - plane.0[axis]).abs() <= nearness
        };
        (0..6)
            .filter(lies_in)
            .fold(0, |sides, side| sides | 1 << side)
    };
    let sides: Vec<u8> = positions.iter().map(sides_at).collect();
    let edges_of = |&[a, b, c]: &[usize; 3]| [[a, b], [b, c], [c, a]];
    let edges: HashSet<_> = faces.iter().flat_map(edges_of).collect();

    // The sides in which each position has a face or an open edge, and those that would lock it.
    let (mut touching, mut locking) = (vec![0_u8; positions.len()], vec![0_u8; positions.len()]);
    for face in faces {
        let of_face = sides[face[0]] & sides[face[1]] & sides[face[2]];
        for [from, to] in edges_of(face) {
            let open = if edges.contains(&[to, from]) {
                0
            } else {
                sides[from] & sides[to]
            };
            // The hem of a tile without a floor is under its neighbours, not against them.
            let is_hem = open & BOTTOM != 0 && of_face & UPRIGHT_SIDES != 0;
            for vertex in [from, to] {
                touching[vertex] |= of_face | open;
                locking[vertex] |= if is_hem { 0 } else { open };
            }
        }
    }
    let is_seam = |side: &usize| {
        let members = positions
            .iter()
            .zip(&touching)
            .filter(|(_, sides)| *sides >> side & 1 != 0);
        let (from, to) = bounds(members.map(|(position, _)| *position));
        let mut axes = (0..3).filter(|&axis| axis != side / 2 && extent.0[axis] > 2.0 * nearness);
        axes.any(|axis| (to - from).0[axis] >= LEAST_SPAN * extent.0[axis])
    };
    let seams = (0..6)
        .filter(is_seam)
        .fold(0_u8, |seams, side| seams | 1 << side);
    let hold = |(touching, locking): (u8, u8)| Hold {
        is_locked: locking & seams != 0,
        sides: touching & seams,
    };
    touching.into_iter().zip(locking).map(hold).collect()
}
