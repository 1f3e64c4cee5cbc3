//! Merges pairs of triangles into convex quads, each of which saves a polygon.
//!
//! The hardware does not cut a quad along a diagonal: it interpolates along the edges and then
//! along each row, so the result lies between those of the two diagonals, wherever the view puts
//! it. These differ most where the diagonals cross, so that point decides a merge.

use std::collections::HashMap;

use super::Polygon;
use super::grid::Grid;
use super::motion::Motion;
use super::vertices::{Facet, TEXEL, Vertex};
use crate::mesh::scene::Affine;
use crate::mesh::vector::{Vector, area_normal};

/// How far colours may stray inside a quad, in levels of 31. Rounding alone can make it 1.
const COLOR_ERROR: f64 = 1.0;

/// How far normals may stray inside a quad, as a share of their length.
const NORMAL_ERROR: f64 = 0.2;

/// How far a texture may slide, as a share of the texels that the quad spans. This keeps the
/// few, large texels of pixel art straight, whatever the tolerance in texels.
const SLIDE_SHARE: f64 = 1.0 / 8.0;

/// The cosine of the most that the four corners' planes may differ by, 20°. The first corner
/// alone decides which way a quad faces.
const LEAST_FLATNESS: f64 = 0.94;

/// The same in a pose, 60°. A quad that twists so far and keeps its position error is a sliver.
const LEAST_POSED_FLATNESS: f64 = 0.5;

/// How many existing pairs may be redone to pair two more triangles.
const SEARCH_DEPTH: usize = 8;

/// Two facets that may be one quad.
struct Pair {
    facets: [usize; 2],
    corners: [usize; 4],
    /// Lower is better.
    rank: f64,
}

pub(super) fn merge(
    vertices: &[Vertex],
    facets: &[Facet],
    grid: &Grid,
    texel_error: f64,
    motion: Option<&dyn Motion>,
) -> Vec<Polygon> {
    let mut pairs = candidates(
        facets,
        &Criteria {
            vertices,
            facets,
            grid,
            texel_error,
            motion,
        },
    );
    pairs.sort_by(|a, b| a.rank.total_cmp(&b.rank));
    let chosen = Matching::of(&pairs, facets.len());
    let polygon = |(index, facet): (usize, &Facet)| match chosen[index] {
        None => Some(Polygon::new(&facet.corners)),
        Some(pair) => (pairs[pair].facets[0] == index).then(|| Polygon::new(&pairs[pair].corners)),
    };
    facets.iter().enumerate().filter_map(polygon).collect()
}

fn candidates(facets: &[Facet], criteria: &Criteria) -> Vec<Pair> {
    let mut open_edges = HashMap::new();
    let mut pairs = Vec::new();
    for (index, facet) in facets.iter().enumerate() {
        for edge in 0..3 {
            let (from, to) = (facet.corners[edge], facet.corners[(edge + 1) % 3]);
            match open_edges.remove(&(to, from)) {
                Some(other) => pairs.extend(criteria.pair(other, (index, edge))),
                None => _ = open_edges.insert((from, to), (index, edge)),
            }
        }
    }
    pairs
}

struct Criteria<'a> {
    vertices: &'a [Vertex],
    facets: &'a [Facet<'a>],
    grid: &'a Grid,
    texel_error: f64,
    motion: Option<&'a dyn Motion>,
}

impl Criteria<'_> {
    /// The quad of two facets, each given with the edge that they share, if it is good enough.
    fn pair(&self, (first, i): (usize, usize), (second, j): (usize, usize)) -> Option<Pair> {
        // Corners 0 and 2 are the ends of the shared edge.
        let places = [(first, i + 1), (first, i + 2), (first, i), (second, j + 2)];
        let corners = places.map(|(facet, corner)| self.facets[facet].corners[corner % 3]);
        let source =
            places.map(|(facet, corner)| self.facets[facet].source.corners[corner % 3].position);
        let vertices = corners.map(|index| self.vertices[index]);
        let points = vertices.map(|vertex| Vector::from(vertex.point));
        if !is_flat_and_convex(points, LEAST_FLATNESS) {
            return None;
        }
        let crossing = Crossing::of(points);
        let drawn = vertices.map(|vertex| self.grid.position(vertex.point));
        let [one, other] = [first, second].map(|facet| self.facets[facet].source);
        let is_one_face = one.face == other.face;
        let tolerance = self.grid.tolerance.max(one.slack.min(other.slack));
        let keeps_errors = |vertices: &[Vertex; 4],
                            [source, drawn]: [[Vector; 4]; 2],
                            crossing: Crossing,
                            tolerance: f64| {
            let (old, new) = (
                crossing.on_old_diagonal(source),
                crossing.on_new_diagonal(source),
            );
            // The artist's own polygon has no diagonal: its surface passes midway between the two.
            let surface = if is_one_face { old.lerp(new, 0.5) } else { old };
            (crossing.on_new_diagonal(drawn) - surface).length() <= tolerance
                && (is_one_face || self.keeps_attributes(vertices, crossing))
        };
        let holds_in_poses = |motion: &dyn Motion| {
            let tolerance = tolerance + motion.slack();
            motion.holds_in_poses(vertices.map(|vertex| vertex.matrix), &|matrices| {
                let posed = |points: [Vector; 4]| {
                    [0, 1, 2, 3].map(|index| matrices[index].point(points[index]))
                };
                let turned = [0, 1, 2, 3].map(|index| turned(vertices[index], &matrices[index]));
                let (source, drawn) = (posed(source), posed(drawn));
                is_flat_and_convex(drawn, LEAST_POSED_FLATNESS)
                    && keeps_errors(&turned, [source, drawn], Crossing::of(drawn), tolerance)
            })
        };
        // Under one matrix, a quad keeps its shape.
        let bends = vertices
            .iter()
            .any(|vertex| vertex.matrix != vertices[0].matrix);
        let fits = keeps_errors(&vertices, [source, drawn], crossing, tolerance)
            && self.motion.filter(|_| bends).is_none_or(holds_in_poses);
        let rank = skew(points) + if is_one_face { 0.0 } else { 1.0 };
        fits.then_some(Pair {
            facets: [first, second],
            corners,
            rank,
        })
    }

    fn keeps_attributes(&self, vertices: &[Vertex; 4], crossing: Crossing) -> bool {
        let colors = vertices.map(|vertex| Vector::from(vertex.color.unwrap_or_default()));
        let normals = vertices.map(|vertex| Vector::from(vertex.normal.unwrap_or_default()));
        let texels = vertices.map(|vertex| {
            let [s, t] = vertex.texel.unwrap_or_default();
            Vector::from([s, t, 0]) * (1.0 / TEXEL)
        });
        let span = (texels[2] - texels[0])
            .reach()
            .max((texels[3] - texels[1]).reach());
        let slide = (span * SLIDE_SHARE).min(self.texel_error).max(1.0 / TEXEL);
        crossing.gap(colors).reach() <= COLOR_ERROR
            && crossing.gap(normals).length() <= NORMAL_ERROR * normals[0].length()
            && crossing.gap(texels).reach() <= slide
    }
}

/// A vertex with its normal as a pose leaves it.
fn turned(vertex: Vertex, matrix: &Affine) -> Vertex {
    let turn = |normal: [i16; 3]| matrix.direction(normal.into()).0.map(|part| part as i16);
    Vertex {
        normal: vertex.normal.map(turn),
        ..vertex
    }
}

/// The corner `index` of a quad, between its neighbours.
fn corner(points: [Vector; 4], index: usize) -> [Vector; 3] {
    [3, 0, 1].map(|step| points[(index + step) % 4])
}

/// Every corner turns, and turns the same way as every other.
fn is_flat_and_convex(points: [Vector; 4], least_flatness: f64) -> bool {
    let normals = [0, 1, 2, 3].map(|index| {
        area_normal(corner(points, index))
            .normalized()
            .unwrap_or_default()
    });
    normals
        .iter()
        .all(|a| normals.iter().all(|&b| a.dot(b) >= least_flatness))
}

/// 0 for a rectangle, and up to 1. Squarer quads line up into longer strips.
fn skew(points: [Vector; 4]) -> f64 {
    let cosine = |index| {
        let [before, at, after] = corner(points, index);
        (before - at).dot(after - at).abs() / ((before - at).length() * (after - at).length())
    };
    (0..4).map(cosine).sum::<f64>() / 4.0
}

/// How far along each diagonal of a convex quad it comes nearest to the other.
#[derive(Clone, Copy)]
struct Crossing {
    old: f64,
    new: f64,
}

impl Crossing {
    fn of([a, b, c, d]: [Vector; 4]) -> Self {
        let normal = (c - a).cross(d - b);
        let share = |other: Vector| (b - a).cross(other).dot(normal) / normal.dot(normal);
        Self {
            old: share(d - b),
            new: share(c - a),
        }
    }

    fn on_old_diagonal(self, values: [Vector; 4]) -> Vector {
        values[0].lerp(values[2], self.old)
    }

    fn on_new_diagonal(self, values: [Vector; 4]) -> Vector {
        values[1].lerp(values[3], self.new)
    }

    fn gap(self, values: [Vector; 4]) -> Vector {
        self.on_new_diagonal(values) - self.on_old_diagonal(values)
    }
}

/// A choice of pairs in which no facet comes twice.
struct Matching<'a> {
    pairs: &'a [Pair],
    /// The pairs that each facet could join: at most one an edge.
    offers: Vec<Vec<usize>>,
    chosen: Vec<Option<usize>>,
    /// The facet whose search came here last.
    visitor: Vec<Option<usize>>,
}

impl<'a> Matching<'a> {
    /// Takes the best pairs first, then makes room for the facets that this left single.
    fn of(pairs: &'a [Pair], facets: usize) -> Vec<Option<usize>> {
        let mut matching = Self {
            pairs,
            offers: vec![Vec::new(); facets],
            chosen: vec![None; facets],
            visitor: vec![None; facets],
        };
        for (index, pair) in pairs.iter().enumerate() {
            pair.facets
                .iter()
                .for_each(|&facet| matching.offers[facet].push(index));
            if pair
                .facets
                .iter()
                .all(|&facet| matching.chosen[facet].is_none())
            {
                matching.choose(index);
            }
        }
        for facet in 0..facets {
            if matching.chosen[facet].is_none() {
                matching.find_partner(facet, facet, SEARCH_DEPTH);
            }
        }
        matching.chosen
    }

    /// Pairs `facet` with a single neighbour, or with one whose partner can find another.
    fn find_partner(&mut self, facet: usize, search: usize, depth: usize) -> bool {
        self.visitor[facet] = Some(search);
        for offer in 0..self.offers[facet].len() {
            let pair = self.offers[facet][offer];
            let neighbour = self.other(pair, facet);
            if self.visitor[neighbour].replace(search) == Some(search) {
                continue;
            }
            let is_free = self.chosen[neighbour].is_none_or(|taken| {
                depth > 0 && self.find_partner(self.other(taken, neighbour), search, depth - 1)
            });
            if is_free {
                self.choose(pair);
                return true;
            }
        }
        false
    }

    fn other(&self, pair: usize, facet: usize) -> usize {
        let [first, second] = self.pairs[pair].facets;
        if first == facet { second } else { first }
    }

    fn choose(&mut self, pair: usize) {
        for facet in self.pairs[pair].facets {
            self.chosen[facet] = Some(pair);
        }
    }
}
