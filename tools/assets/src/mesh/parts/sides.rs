//! Finds the triangles whose backs are hidden, because they are the inside of a solid.

use std::collections::HashMap;

use crate::mesh::optimize::grid::Point;
use crate::mesh::vector::Vector;

/// A triangle on the grid, where corners that meet are equal.
pub(crate) struct Plate {
    pub points: [Point; 3],
    /// Nodes can move apart, so each closes only its own surfaces.
    pub node: usize,
    pub is_opaque: bool,
}

/// For each triangle, whether it is part of a closed, opaque surface that faces outwards.
pub(crate) fn closed(plates: &[Plate]) -> Vec<bool> {
    let mut surfaces = Surfaces((0..plates.len()).collect());
    // For each edge, a triangle on it, and how many more run along it one way than the other.
    let mut edges = HashMap::new();
    for (index, plate) in plates
        .iter()
        .enumerate()
        .filter(|(_, plate)| plate.is_opaque)
    {
        for corner in 0..3 {
            let (from, to) = (plate.points[corner], plate.points[(corner + 1) % 3]);
            let key = (plate.node, from.min(to), from.max(to));
            let (first, balance) = edges.entry(key).or_insert((index, 0));
            *balance += from.cmp(&to) as i32;
            surfaces.join(*first, index);
        }
    }
    let mut is_open = vec![false; plates.len()];
    for (index, balance) in edges.into_values() {
        is_open[surfaces.root(index)] |= balance != 0;
    }
    // Each term is a whole number, so the two sides of a card cancel exactly.
    let mut volumes = vec![0.0; plates.len()];
    for (index, plate) in plates.iter().enumerate() {
        let [a, b, c] = plate.points.map(Vector::from);
        volumes[surfaces.root(index)] += a.cross(b).dot(c);
    }
    let is_closed = |(index, plate): (usize, &Plate)| {
        let surface = surfaces.root(index);
        plate.is_opaque && !is_open[surface] && volumes[surface] >= 0.0
    };
    plates.iter().enumerate().map(is_closed).collect()
}

/// Disjoint sets of triangles (union-find): each names another of its set, or itself.
struct Surfaces(Vec<usize>);

impl Surfaces {
    fn root(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }
}
