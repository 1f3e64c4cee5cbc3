//! Triangles joined at their positions, whatever their normals and texture coordinates.

use std::collections::HashMap;

use super::hold::Hold;
use super::rig::Rig;
use super::seams;
use super::settings::Settings;
use crate::mesh::scene::{Corner, Triangle};
use crate::mesh::vector::{Vector, area_normal, bounds};

/// Positions this close are one, as a share of the mesh's size. Exporters round them apart.
const WELD: f64 = 1e-5;

pub(super) struct Surface {
    pub vertices: Vec<Vertex>,
    /// Nothing where a face has gone.
    faces: Vec<Option<Face>>,
    face_count: usize,
    /// The corners of the original's box, which no vertex leaves.
    bounds: [Vector; 2],
    /// How far outside its hold a position still counts as within it.
    pub nearness: f64,
}

pub(super) struct Vertex {
    pub position: Vector,
    pub faces: Vec<usize>,
    pub hold: Hold,
}

#[derive(Clone, Copy)]
pub(super) struct Face {
    pub points: [Point; 3],
    pub material: usize,
    pub node: usize,
}

/// A corner of a face.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub vertex: usize,
    /// How it moves, among the rig's ways.
    pub binding: usize,
    pub corner: Corner,
}

impl Face {
    pub fn positions(&self) -> [Vector; 3] {
        [0, 1, 2].map(|index| self.points[index].corner.position)
    }

    pub fn vertices(&self) -> [usize; 3] {
        [0, 1, 2].map(|index| self.points[index].vertex)
    }

    pub fn area_normal(&self) -> Vector {
        area_normal(self.positions())
    }

    pub fn point_at(&self, vertex: usize) -> Option<&Point> {
        self.points.iter().find(|point| point.vertex == vertex)
    }

    /// Each side's two vertices, anticlockwise.
    pub fn edges(&self) -> [[usize; 2]; 3] {
        let [a, b, c] = self.vertices();
        [[a, b], [b, c], [c, a]]
    }
}

impl Surface {
    pub fn new(triangles: &[Triangle], rig: &mut Rig, settings: &Settings) -> Self {
        let (low, high) = bounds(triangles.iter().flat_map(Triangle::positions));
        let cell = (high - low).reach() * WELD;
        let mut surface = Self {
            vertices: Vec::new(),
            faces: Vec::new(),
            face_count: 0,
            bounds: [low, high],
            nearness: (high - low).reach() * seams::NEARNESS,
        };
        let mut indices = HashMap::new();
        for triangle in triangles {
            let points = triangle.corners.map(|corner| {
                let binding = rig.binding(triangle.node, &corner.influences);
                let key = (corner.position - low)
                    .map(|value| (value / cell).round())
                    .key();
                let vertex = *indices.entry((key, binding)).or_insert_with(|| {
                    surface.vertices.push(Vertex {
                        position: corner.position,
                        faces: Vec::new(),
                        hold: Hold::FREE,
                    });
                    surface.vertices.len() - 1
                });
                surface.vertices[vertex].hold.is_locked |= (settings.locked)(corner.position);
                let position = surface.vertices[vertex].position;
                Point {
                    vertex,
                    binding,
                    corner: Corner { position, ..corner },
                }
            });
            let face = Face {
                points,
                material: triangle.material,
                node: triangle.node,
            };
            if face.edges().iter().all(|[from, to]| from != to) {
                surface.faces.push(None);
                surface.insert(surface.faces.len() - 1, face);
            }
        }
        if settings.keeps_seams && !rig.is_animated() {
            let faces: Vec<_> = surface.faces().map(|(_, face)| face.vertices()).collect();
            let positions: Vec<_> = surface
                .vertices
                .iter()
                .map(|vertex| vertex.position)
                .collect();
            for (vertex, hold) in surface
                .vertices
                .iter_mut()
                .zip(seams::holds(&positions, &faces))
            {
                vertex.hold = vertex.hold.and(hold);
            }
        }
        surface
    }

    /// The nearest position that a vertex with `hold` may take.
    pub fn nearest(&self, hold: Hold, position: Vector) -> Option<Vector> {
        hold.and(Hold::within(self.bounds))
            .nearest(position, self.nearness)
    }

    pub fn face_count(&self) -> usize {
        self.face_count
    }

    pub fn faces(&self) -> impl Iterator<Item = (usize, &Face)> {
        self.faces
            .iter()
            .enumerate()
            .filter_map(|(index, face)| Some((index, face.as_ref()?)))
    }

    pub fn face(&self, index: usize) -> Option<&Face> {
        self.faces[index].as_ref()
    }

    pub fn faces_at(&self, vertex: usize) -> impl Iterator<Item = (usize, &Face)> + Clone {
        self.vertices[vertex]
            .faces
            .iter()
            .filter_map(|&index| Some((index, self.face(index)?)))
    }

    /// The vertices that share an edge with `vertex`, in order.
    pub fn neighbours(&self, vertex: usize) -> Vec<usize> {
        let all = self.faces_at(vertex).flat_map(|(_, face)| face.vertices());
        let mut neighbours: Vec<_> = all.filter(|&other| other != vertex).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
    }

    /// The faces of each connected piece.
    pub fn pieces(&self) -> Vec<Vec<usize>> {
        let (mut pieces, mut is_taken) = (Vec::new(), vec![false; self.faces.len()]);
        for (first, _) in self.faces() {
            let (mut piece, mut waiting) = (Vec::new(), vec![first]);
            while let Some(index) = waiting.pop() {
                if !std::mem::replace(&mut is_taken[index], true) {
                    piece.push(index);
                    let vertices = self.face(index).into_iter().flat_map(Face::vertices);
                    waiting.extend(vertices.flat_map(|vertex| &self.vertices[vertex].faces));
                }
            }
            pieces.extend((!piece.is_empty()).then_some(piece));
        }
        pieces
    }

    /// Puts a face in a place that is empty.
    pub fn insert(&mut self, index: usize, face: Face) {
        for point in &face.points {
            self.vertices[point.vertex].position = point.corner.position;
            self.vertices[point.vertex].faces.push(index);
        }
        self.faces[index] = Some(face);
        self.face_count += 1;
    }

    pub fn remove(&mut self, index: usize) {
        if let Some(face) = self.faces[index].take() {
            for vertex in face.vertices() {
                self.vertices[vertex].faces.retain(|&other| other != index);
            }
            self.face_count -= 1;
        }
    }
}
