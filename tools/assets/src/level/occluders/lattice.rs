//! Finds large boxes among the filled cells of an uneven lattice.

use std::collections::BTreeSet;

use crate::level::bvh::Aabb;
use crate::mesh::vector::Vector;

/// The most cells that boxes are grown from.
const SEEDS: usize = 600;

/// The most boxes that one lattice gives.
const MOST_BOXES: usize = 24;

/// How much a box hides: the area of its largest face, of which a level one counts half.
pub(super) fn worth(extent: &Aabb, up: usize) -> f64 {
    (0..3)
        .map(|axis| face_worth(extent, axis, up))
        .fold(0.0, f64::max)
}

fn face_worth(extent: &Aabb, axis: usize, up: usize) -> f64 {
    let [a, b] = [1, 2].map(|step| extent.size().0[(axis + step) % 3].max(0.0));
    a * b * if axis == up { 0.5 } else { 1.0 }
}

/// The places of the planes across one axis: the ends, the first `most` of `wanted`, and evenly
/// spaced ones where those leave gaps.
pub(super) fn planes(
    [low, high]: [f64; 2],
    wanted: impl IntoIterator<Item = f64>,
    most: usize,
) -> Vec<f64> {
    const EVEN: u32 = 10;
    const BEVEL: f64 = 0.03;
    let mut planes = vec![low, high];
    let add = |planes: &mut Vec<f64>, place: f64, clearance: f64| {
        if planes
            .iter()
            .all(|other| (other - place).abs() > clearance * (high - low))
        {
            planes.push(place);
        }
    };
    for place in wanted {
        if planes.len() < most + 2 {
            add(&mut planes, place, 1e-3);
        }
    }
    for step in 1..EVEN {
        add(
            &mut planes,
            low + (high - low) * f64::from(step) / f64::from(EVEN),
            0.04,
        );
    }
    // A bevelled edge would otherwise cost a box a whole cell.
    for share in [BEVEL, 1.0 - BEVEL] {
        add(&mut planes, low + (high - low) * share, BEVEL / 2.0);
    }
    planes.sort_by(f64::total_cmp);
    planes
}

pub(super) struct Lattice {
    pub planes: [Vec<f64>; 3],
}

/// The first cell of a box, and the one past its last.
type Cells = [[usize; 3]; 2];

impl Lattice {
    pub fn counts(&self) -> [usize; 3] {
        self.planes.each_ref().map(|planes| planes.len() - 1)
    }

    pub fn index(&self, [x, y, z]: [usize; 3]) -> usize {
        let counts = self.counts();
        (x * counts[1] + y) * counts[2] + z
    }

    pub fn cells(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        cells_in([[0; 3], self.counts()])
    }

    pub fn extent(&self, cells: Cells) -> Aabb {
        let [low, high] =
            cells.map(|corner| Vector([0, 1, 2].map(|axis| self.planes[axis][corner[axis]])));
        Aabb { low, high }
    }

    /// Boxes of filled cells that each hide at least `least` more than the others. They overlap, so
    /// that nothing is seen between them.
    pub fn boxes(&self, filled: &[bool], least: f64, up: usize) -> Vec<Aabb> {
        let seeds: Vec<_> = self
            .cells()
            .filter(|&cell| filled[self.index(cell)])
            .collect();
        let mut grown = BTreeSet::new();
        // An odd stride does not fall in step with the lattice so easily.
        for &seed in seeds.iter().step_by(seeds.len().div_ceil(SEEDS) | 1) {
            for order in [
                [0, 1, 2],
                [0, 2, 1],
                [1, 0, 2],
                [1, 2, 0],
                [2, 0, 1],
                [2, 1, 0],
            ] {
                let cell = [seed, seed.map(|index| index + 1)];
                grown.insert(
                    order
                        .into_iter()
                        .fold(cell, |cells, axis| self.grow(cells, axis, filled)),
                );
            }
        }
        let candidates: Vec<_> = grown.into_iter().map(|cells| self.extent(cells)).collect();
        let mut chosen: Vec<Aabb> = Vec::new();
        while chosen.len() < MOST_BOXES {
            let gain = |candidate: &Aabb| {
                let axis = (0..3)
                    .max_by(|&a, &b| {
                        face_worth(candidate, a, up).total_cmp(&face_worth(candidate, b, up))
                    })
                    .unwrap_or(0);
                let others = chosen.iter().filter(|other| other.touches(candidate));
                let shared: f64 = others
                    .map(|other| face_worth(&other.intersection(candidate), axis, up))
                    .sum();
                // Of two that look alike from the front, the thicker hides more from the side.
                let new = face_worth(candidate, axis, up) - shared;
                new * (1.0 + 0.5 * (candidate.size().0[axis] / candidate.size().reach()))
            };
            let best = candidates
                .iter()
                .map(|candidate| (candidate, gain(candidate)))
                .max_by(|a, b| a.1.total_cmp(&b.1));
            match best {
                Some((&candidate, gain)) if gain >= least && gain > 0.0 => chosen.push(candidate),
                _ => break,
            }
        }
        chosen
    }

    fn grow(&self, mut cells: Cells, axis: usize, filled: &[bool]) -> Cells {
        let is_filled = |mut layer: Cells, place: usize| {
            (layer[0][axis], layer[1][axis]) = (place, place + 1);
            cells_in(layer).all(|cell| filled[self.index(cell)])
        };
        while cells[0][axis] > 0 && is_filled(cells, cells[0][axis] - 1) {
            cells[0][axis] -= 1;
        }
        while cells[1][axis] < self.counts()[axis] && is_filled(cells, cells[1][axis]) {
            cells[1][axis] += 1;
        }
        cells
    }
}

fn cells_in([low, high]: Cells) -> impl Iterator<Item = [usize; 3]> {
    (low[0]..high[0]).flat_map(move |x| {
        (low[1]..high[1]).flat_map(move |y| (low[2]..high[2]).map(move |z| [x, y, z]))
    })
}
