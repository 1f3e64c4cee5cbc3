//! Fewer triangles, within a proven distance of the model's.
//!
//! Edges are collapsed, the flattest first. Simplifiers for drawing bound a mean error, so here
//! each collapse is kept only with a proof that both surfaces are still near each other. A small
//! part, such as a stud on a wall, vanishes if what is behind it is near enough.

use super::distance::{Facet, cover};
use super::tree::Tree;
use crate::mesh::vector::{Vector, area_normal, bounds};

/// The costs up to which edges are collapsed, one stage after another, as shares of the error.
const STAGES: [f64; 5] = [0.02, 0.25, 0.5, 1.0, f64::INFINITY];

/// How far from straight an open edge may be where a vertex is taken out of it, in grid steps.
const STRAIGHT: f64 = 0.75;

/// Indices of vertices, and a tag.
pub(super) type Tagged = ([u32; 3], u16);

/// Triangles over the same vertices. Each surface is within `error` of the other, and each of the
/// model's triangles within `error` of some that have its tag.
pub(super) fn simplify(points: &[Vector], triangles: &[Tagged], error: f64) -> Vec<Tagged> {
    let mut simplifier = Simplifier::new(points, triangles, error);
    for stage in STAGES {
        while simplifier.round(stage * error) {}
    }
    let kept = simplifier.triangles.iter().zip(triangles);
    kept.filter_map(|(&corners, &(_, tag))| Some((corners?, tag)))
        .collect()
}

/// Triangles in a tree.
struct Surface {
    facets: Vec<Facet>,
    tree: Tree,
}

impl Surface {
    fn new(facets: Vec<Facet>) -> Self {
        let boxes: Vec<_> = facets.iter().map(|facet| bounds(facet.corners)).collect();
        Self {
            tree: Tree::new(&boxes, 1),
            facets,
        }
    }

    /// Those whose boxes come within `distance` of a triangle's.
    fn near(&self, corners: [Vector; 3], distance: f64) -> impl Iterator<Item = &Facet> {
        let ((low, high), margin) = (bounds(corners), Vector::ONE * distance);
        let found = self.tree.overlapping((low - margin, high + margin));
        found.into_iter().map(|item| &self.facets[item])
    }
}

struct Simplifier<'a> {
    points: &'a [Vector],
    source: &'a [Tagged],
    error: f64,
    model: Surface,
    /// What has become of each of the model's triangles.
    triangles: Vec<Option<[u32; 3]>>,
    /// For each triangle, those of the model whose proofs have used it.
    covered: Vec<Vec<usize>>,
    vertices: Vec<Vertex>,
}

#[derive(Clone, Default)]
struct Vertex {
    triangles: Vec<usize>,
    /// A bit for each side of the mesh's box that it lies on. It stays on those, so that tiles
    /// still meet, and floors keep their height.
    sides: u8,
    /// Whether another part of the mesh lies beside it, which covers any crack that it opens.
    is_backed: bool,
    /// The neighbours that it cannot move to, while its triangles stay as they are.
    refused: Vec<u32>,
}

impl<'a> Simplifier<'a> {
    fn new(points: &'a [Vector], source: &'a [Tagged], error: f64) -> Self {
        let facet = |(index, (corners, _)): (usize, &Tagged)| {
            Facet::new(index, corners.map(|corner| points[corner as usize]))
        };
        let model = Surface::new(source.iter().enumerate().map(facet).collect());
        let mut vertices = vec![Vertex::default(); points.len()];
        for (index, (corners, _)) in source.iter().enumerate() {
            for &corner in corners {
                let triangles = &mut vertices[corner as usize].triangles;
                triangles.extend((triangles.last() != Some(&index)).then_some(index));
            }
        }
        let ((low, high), parts) = (bounds(points.iter().copied()), parts(source, &vertices));
        for ((vertex, &point), &part) in vertices.iter_mut().zip(points).zip(&parts) {
            let is_on = |side: &usize| point.0[side % 3] == [low, high][side / 3].0[side % 3];
            vertex.sides = (0..6).filter(is_on).map(|side| 1 << side).sum();
            let backs = |facet: &Facet| {
                parts[source[facet.index].0[0] as usize] != part && facet.distance(point) <= error
            };
            vertex.is_backed = vertex.sides == 0 && model.near([point; 3], error).any(backs);
        }
        Self {
            points,
            source,
            error,
            model,
            triangles: source.iter().map(|&(corners, _)| Some(corners)).collect(),
            covered: (0..source.len()).map(|index| vec![index]).collect(),
            vertices,
        }
    }

    /// Makes collapses that cost at most `limit` and do not touch. Returns whether it made any.
    fn round(&mut self, limit: f64) -> bool {
        let mut edges = Vec::new();
        for from in 0..self.vertices.len() as u32 {
            let costs = self
                .targets(from)
                .into_iter()
                .map(|to| (self.cost(from, to), from, to));
            edges.extend(costs.filter(|&(cost, ..)| cost <= limit));
        }
        if edges.is_empty() {
            return false;
        }
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        let facets = (0..self.triangles.len())
            .filter_map(|index| Some(Facet::new(index, self.at(self.triangles[index]?))));
        let before = Surface::new(facets.collect());
        let mut is_changed = vec![false; self.vertices.len()];
        for (_, from, to) in edges {
            if is_changed[from as usize] {
                continue;
            }
            let neighbours = self.neighbours(from);
            if self.collapse(from, to, &before).is_none() {
                self.vertices[from as usize].refused.push(to);
                continue;
            }
            for vertex in neighbours.into_iter().chain([from]) {
                is_changed[vertex as usize] = true;
                self.vertices[vertex as usize].refused.clear();
            }
        }
        is_changed.contains(&true)
    }

    fn at(&self, corners: [u32; 3]) -> [Vector; 3] {
        corners.map(|corner| self.points[corner as usize])
    }

    fn fan(&self, vertex: u32) -> impl Iterator<Item = (usize, [u32; 3])> {
        let triangles = self.vertices[vertex as usize].triangles.iter();
        triangles.filter_map(|&index| Some((index, self.triangles[index]?)))
    }

    /// In order, and each once for every triangle on the edge to it.
    fn neighbours(&self, vertex: u32) -> Vec<u32> {
        let corners = self.fan(vertex).flat_map(|(_, corners)| corners);
        let mut neighbours: Vec<_> = corners.filter(|&corner| corner != vertex).collect();
        neighbours.sort_unstable();
        neighbours
    }

    /// Where a vertex may go. On an open edge, which something else may meet, it stays in line.
    fn targets(&self, from: u32) -> Vec<u32> {
        let (vertex, mut targets) = (&self.vertices[from as usize], self.neighbours(from));
        let edges = targets.chunk_by(u32::eq);
        let open: Vec<u32> = edges
            .filter_map(|edge| (edge.len() == 1).then_some(edge[0]))
            .collect();
        if !open.is_empty() && !vertex.is_backed {
            let is_straight = |a, b| {
                Facet::new(0, self.at([a, b, b])).distance(self.points[from as usize]) <= STRAIGHT
            };
            targets = if matches!(open[..], [a, b] if is_straight(a, b)) {
                open
            } else {
                Vec::new()
            };
        }
        targets.dedup();
        targets.retain(|to| {
            vertex.sides & !self.vertices[*to as usize].sides == 0 && !vertex.refused.contains(to)
        });
        targets
    }

    /// How far the move leaves the planes round it. Of moves that are as flat, short ones win.
    fn cost(&self, from: u32, to: u32) -> f64 {
        let motion = self.points[to as usize] - self.points[from as usize];
        let normals = self
            .fan(from)
            .filter_map(|(_, corners)| area_normal(self.at(corners)).normalized());
        let rise = normals.fold(0.0, |most, normal| normal.dot(motion).abs().max(most));
        rise + motion.length() * 1e-6
    }

    /// Moves one vertex onto another, if that can be proven. `before` is the surface as the round
    /// began: it only says where to look.
    fn collapse(&mut self, from: u32, to: u32, before: &Surface) -> Option<()> {
        let onto = |corners: [u32; 3]| {
            (!corners.contains(&to))
                .then(|| corners.map(|corner| if corner == from { to } else { corner }))
        };
        let old: Vec<_> = self.fan(from).collect();
        let mut fan = Vec::new();
        for &(index, corners) in &old {
            if let Some(moved) = onto(corners) {
                let [was, is] = [corners, moved].map(|corners| area_normal(self.at(corners)));
                (was.dot(is) > 0.0 || was == Vector::ZERO).then_some(())?;
                fan.push(Facet::new(index, self.at(moved)));
            }
        }

        let mut affected: Vec<usize> = old
            .iter()
            .flat_map(|&(index, _)| &self.covered[index])
            .copied()
            .collect();
        affected.sort_unstable();
        affected.dedup();
        let mut proofs = Vec::new();
        for index in affected {
            let corners = self.model.facets[index].corners;
            let has_tag = |facet: &Facet| self.source[facet.index].1 == self.source[index].1;
            let unchanged = before.near(corners, self.error).filter_map(|facet| {
                let now = self.triangles[facet.index].filter(|now| !now.contains(&from))?;
                Some(if self.at(now) == facet.corners {
                    *facet
                } else {
                    Facet::new(facet.index, self.at(now))
                })
            });
            let facets: Vec<_> = fan
                .iter()
                .copied()
                .chain(unchanged)
                .filter(has_tag)
                .collect();
            proofs.push((index, cover(corners, &facets, self.error)?));
        }
        for facet in &fan {
            let near: Vec<_> = self
                .model
                .near(facet.corners, self.error)
                .copied()
                .collect();
            cover(facet.corners, &near, self.error)?;
        }

        for (index, corners) in old {
            self.triangles[index] = onto(corners);
            self.covered[index].clear();
        }
        for (index, used) in proofs {
            used.into_iter()
                .for_each(|triangle| self.covered[triangle].push(index));
        }
        let moved = std::mem::take(&mut self.vertices[from as usize].triangles);
        let kept = moved
            .into_iter()
            .filter(|&index| self.triangles[index].is_some());
        self.vertices[to as usize].triangles.extend(kept);
        Some(())
    }
}

/// For each vertex, the first of those that edges join it to.
fn parts(triangles: &[Tagged], vertices: &[Vertex]) -> Vec<usize> {
    let mut parts = vec![usize::MAX; vertices.len()];
    for first in 0..vertices.len() {
        let mut waiting = vec![first];
        while let Some(vertex) = waiting.pop() {
            if parts[vertex] == usize::MAX {
                parts[vertex] = first;
                let corners = vertices[vertex]
                    .triangles
                    .iter()
                    .flat_map(|&index| triangles[index].0);
                waiting.extend(corners.map(|corner| corner as usize));
            }
        }
    }
    parts
}
