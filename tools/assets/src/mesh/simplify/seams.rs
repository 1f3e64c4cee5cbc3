//! Finds where a tile meets its neighbours, which may be at other levels of detail.
//!
//! A side of the mesh's box is a seam if faces or open edges lie in it for most of its length. A
//! solid tile's end faces stay in their plane and keep their length, and so cover any step. The rim
//! of a sheet has nothing to cover it, so its vertices stay where they are.

use std::collections::{BTreeMap, HashSet};

use super::hold::Hold;
use crate::mesh::vector::{Vector, bounds};

/// How near a side a position must be to lie in it, as a share of the mesh's size.
pub(super) const NEARNESS: f64 = 1e-4;

/// How much of a side's length a seam covers. Roofs and lids fill much of the top, and are no seams.
const LEAST_SPAN: f64 = 0.75;
const LEAST_TOP_SPAN: f64 = 0.95;

/// The length of one side of a sheet, as a share of the mesh's width. A hexagon's is a half.
const LEAST_RIM: f64 = 0.4;

/// A mesh lower than this share of its width is a floor, and nothing is stacked on it.
const FLOOR_HEIGHT: f64 = 0.25;

const Y: usize = 1;

type Edge = [usize; 2];

struct Tile<'a> {
    positions: &'a [Vector],
    faces: &'a [[usize; 3]],
    /// Those that only one face has, each with that face's third vertex.
    open_edges: Vec<(Edge, usize)>,
    bounds: [Vector; 2],
    extent: Vector,
    nearness: f64,
}

/// The hold of each position.
pub(super) fn holds(positions: &[Vector], faces: &[[usize; 3]]) -> Vec<Hold> {
    let tile = Tile::new(positions, faces);
    let mut holds = vec![Hold::FREE; positions.len()];
    for axis in (0..3).filter(|&axis| tile.extent.0[axis] > 2.0 * tile.nearness) {
        for end in 0..2 {
            tile.hold_side(axis, end, &mut holds);
        }
    }
    for vertex in tile.rims() {
        holds[vertex].is_locked = true;
    }
    holds
}

fn edges_of(&[a, b, c]: &[usize; 3]) -> [Edge; 3] {
    [[a, b], [b, c], [c, a]]
}

impl<'a> Tile<'a> {
    fn new(positions: &'a [Vector], faces: &'a [[usize; 3]]) -> Self {
        let (low, high) = bounds(positions.iter().copied());
        let edges: HashSet<_> = faces.iter().flat_map(edges_of).collect();
        let sides = faces
            .iter()
            .flat_map(|&[a, b, c]| [([a, b], c), ([b, c], a), ([c, a], b)]);
        Self {
            positions,
            faces,
            open_edges: sides
                .filter(|&([from, to], _)| !edges.contains(&[to, from]))
                .collect(),
            bounds: [low, high],
            extent: high - low,
            nearness: (high - low).reach() * NEARNESS,
        }
    }

    fn lie_in(&self, vertices: &[usize], axis: usize, end: usize) -> bool {
        let gap = |vertex: usize| (self.positions[vertex] - self.bounds[end]).0[axis].abs();
        vertices.iter().all(|&vertex| gap(vertex) <= self.nearness)
    }

    fn end_faces(&self, axis: usize, end: usize) -> impl Iterator<Item = &[usize; 3]> {
        self.faces
            .iter()
            .filter(move |face| self.lie_in(*face, axis, end))
    }

    fn hold_side(&self, axis: usize, end: usize, holds: &mut [Hold]) {
        let mut edges: Vec<Edge> = self.end_faces(axis, end).flat_map(edges_of).collect();
        let is_solid = !edges.is_empty();
        let open_edges = self.open_edges.iter().map(|&(edge, _)| edge);
        let open_edges: Vec<_> = open_edges
            .filter(|edge| self.lie_in(edge, axis, end))
            .collect();
        edges.extend(&open_edges);
        if !self.is_seam(&edges, axis, end) {
            return;
        }
        for &vertex in edges.iter().flatten() {
            holds[vertex].low.0[axis] = self.bounds[end].0[axis];
            holds[vertex].high.0[axis] = self.bounds[end].0[axis];
        }
        // The hem of a solid without a floor is under its neighbours, not against them.
        let is_hem = |edge: &Edge| self.lie_in(edge, Y, 0) && (is_solid || axis == Y);
        for &vertex in open_edges.iter().filter(|edge| !is_hem(edge)).flatten() {
            holds[vertex].is_locked = true;
        }
        if axis != Y {
            self.hold_outline(edges.as_flattened(), axis, holds);
        }
    }

    fn is_seam(&self, edges: &[Edge], axis: usize, end: usize) -> bool {
        let is_top = (axis, end) == (Y, 1);
        let is_floor = self.extent.0[Y] < FLOOR_HEIGHT * self.extent.reach();
        let least = if is_top { LEAST_TOP_SPAN } else { LEAST_SPAN };
        let spans = |along: usize| {
            let length = self.extent.0[along];
            length > 2.0 * self.nearness && self.covered_length(edges, along) >= least * length
        };
        !(is_top && is_floor) && (spans((axis + 1) % 3) || spans((axis + 2) % 3))
    }

    /// How much of an axis the edges cover.
    fn covered_length(&self, edges: &[Edge], axis: usize) -> f64 {
        let ends = edges
            .iter()
            .map(|edge| edge.map(|vertex| self.positions[vertex].0[axis]));
        let mut spans: Vec<_> = ends.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (mut length, mut reached) = (0.0, f64::NEG_INFINITY);
        for [from, to] in spans {
            length += (to - from.max(reached)).max(0.0);
            reached = reached.max(to);
        }
        length
    }

    /// Keeps a seam as long as it is. A narrow one may thin, towards a line that its neighbour keeps
    /// too: the bottom of a floor, or the middle of a wall.
    fn hold_outline(&self, vertices: &[usize], axis: usize, holds: &mut [Hold]) {
        let (low, high) = bounds(vertices.iter().map(|&vertex| self.positions[vertex]));
        for along in [(axis + 1) % 3, (axis + 2) % 3] {
            let (low, high, longest) = (low.0[along], high.0[along], (high - low).reach());
            let [most, least] = match along {
                _ if high - low >= longest / 2.0 => [low, high],
                Y => [low, low],
                _ => [low.midpoint(high); 2],
            };
            for &vertex in vertices {
                let (value, hold) = (self.positions[vertex].0[along], &mut holds[vertex]);
                if value <= low + self.nearness {
                    hold.high.0[along] = hold.high.0[along].min(most);
                }
                if value >= high - self.nearness {
                    hold.low.0[along] = hold.low.0[along].max(least);
                }
            }
        }
    }

    /// The vertices of the long, open edges round a sheet, which need not be square to the axes.
    fn rims(&self) -> Vec<usize> {
        let sides = [(0, 0), (0, 1), (2, 0), (2, 1)].into_iter();
        let solid_sides: Vec<_> = sides
            .filter(|&(axis, end)| self.end_faces(axis, end).next().is_some())
            .collect();
        let mut rims: BTreeMap<[i16; 3], (f64, Vec<usize>)> = BTreeMap::new();
        for &(edge, apex) in &self.open_edges {
            let [from, to] = edge.map(|vertex| self.positions[vertex]);
            let is_in_solid_side = solid_sides
                .iter()
                .any(|&(axis, end)| self.lie_in(&edge, axis, end));
            let across = (to - from).cross(Vector([0.0, 1.0, 0.0]));
            let Some(normal) = across.normalized().filter(|_| !is_in_solid_side) else {
                continue;
            };
            let depth = |position: &Vector| normal.dot(*position - from);
            let inwards = depth(&self.positions[apex]);
            let is_inside = |position| depth(position) * inwards.signum() >= -10.0 * self.nearness;
            if inwards.abs() > self.nearness && self.positions.iter().all(is_inside) {
                let direction = (normal * inwards.signum())
                    .0
                    .map(|part| (part * 32.0).round() as i16);
                let (length, vertices) = rims.entry(direction).or_default();
                *length += across.length();
                vertices.extend(edge);
            }
        }
        let least = LEAST_RIM * self.extent.0[0].max(self.extent.0[2]);
        let long = rims.into_values().filter(|(length, _)| *length >= least);
        long.flat_map(|(_, vertices)| vertices).collect()
    }
}
