//! Cuts faces into triangles, and supplies the normals that a file leaves out.

use std::collections::HashMap;

use earcut::Earcut;

use crate::mesh::scene::{Corner, Triangle};
use crate::mesh::vector::{Vector, area_normal};

/// Faces of one group share their normals where they meet; those of none are flat.
pub(super) type SmoothingGroup = Option<u32>;

/// A position within a smoothing group.
type Meeting = (u32, [u64; 3]);

#[derive(Default)]
pub(super) struct Faces {
    triangles: Vec<Triangle>,
    groups: Vec<SmoothingGroup>,
    normal_sums: HashMap<Meeting, Vector>,
    count: usize,
    /// What the faces that come next are marked with.
    pub node: usize,
}

impl Faces {
    /// Adds a face of three or more corners. Parts without area are dropped.
    pub fn push(&mut self, corners: &mut [Corner], material: usize, group: SmoothingGroup) {
        let points: Vec<Vector> = corners.iter().map(|corner| corner.position).collect();
        let Some(normal) = face_normal(&points) else {
            if let [a, b, c] = *corners {
                self.push_seam([a, b, c], material);
            }
            return;
        };
        for (index, corner) in corners.iter_mut().enumerate() {
            match group {
                _ if corner.normal != Vector::ZERO => {}
                None => corner.normal = normal,
                Some(group) => {
                    let sum = self
                        .normal_sums
                        .entry((group, corner.position.key()))
                        .or_default();
                    *sum = *sum + normal * corner_angle(&points, index);
                }
            }
        }
        for indices in triangulate(&points, normal) {
            let triangle = Triangle {
                corners: indices.map(|index| corners[index]),
                material,
                face: self.count,
                node: self.node,
                slack: 0.0,
            };
            if triangle.has_area() || triangle.bends() {
                self.triangles.push(triangle);
                self.groups.push(group);
            }
        }
        self.count += 1;
    }

    /// Keeps a triangle without area if a pose can open it.
    fn push_seam(&mut self, corners: [Corner; 3], material: usize) {
        let triangle = Triangle {
            corners,
            material,
            face: self.count,
            node: self.node,
            slack: 0.0,
        };
        if triangle.bends() {
            self.triangles.push(triangle);
            self.groups.push(None);
            self.count += 1;
        }
    }

    pub fn finish(mut self) -> Vec<Triangle> {
        for (triangle, group) in self.triangles.iter_mut().zip(self.groups) {
            let Some(group) = group else { continue };
            let flat = area_normal(triangle.positions())
                .normalized()
                .unwrap_or_default();
            for corner in triangle
                .corners
                .iter_mut()
                .filter(|corner| corner.normal == Vector::ZERO)
            {
                let sum = self.normal_sums[&(group, corner.position.key())];
                corner.normal = sum.normalized().unwrap_or(flat);
            }
        }
        self.triangles
    }
}

fn face_normal(points: &[Vector]) -> Option<Vector> {
    let fan = || {
        points[1..]
            .windows(2)
            .map(|pair| area_normal([points[0], pair[0], pair[1]]))
    };
    let sum = fan().fold(Vector::ZERO, |sum, normal| sum + normal);
    // The two halves of a crossed quad may cancel.
    sum.normalized()
        .or_else(|| fan().find_map(Vector::normalized))
}

/// The corner before `index`, that corner, and the one after it.
fn around(points: &[Vector], index: usize) -> [Vector; 3] {
    [points.len() - 1, 0, 1].map(|step| points[(index + step) % points.len()])
}

fn corner_angle(points: &[Vector], index: usize) -> f64 {
    let [before, corner, after] = around(points, index);
    let (back, ahead) = (before - corner, after - corner);
    back.cross(ahead).length().atan2(back.dot(ahead))
}

fn triangulate(points: &[Vector], normal: Vector) -> Vec<[usize; 3]> {
    let turns_left = |index| area_normal(around(points, index)).dot(normal) > 0.0;
    if points.len() == 3 || (0..points.len()).all(turns_left) {
        zigzag(points.len())
    } else {
        clip_ears(points, normal)
    }
}

/// Cuts a convex face like a ladder, so that its triangles pair into a strip of quads.
fn zigzag(corners: usize) -> Vec<[usize; 3]> {
    let mut triangles = Vec::with_capacity(corners - 2);
    let (mut left, mut right) = (0, 1);
    while triangles.len() < corners - 2 {
        if triangles.len() % 2 == 0 {
            triangles.push([left, right, right + 1]);
            right += 1;
        } else {
            let before = (left + corners - 1) % corners;
            triangles.push([left, right, before]);
            left = before;
        }
    }
    triangles
}

fn clip_ears(points: &[Vector], normal: Vector) -> Vec<[usize; 3]> {
    let facing = normal.longest_axis();
    let flattened = points
        .iter()
        .map(|point| [1, 2].map(|step| point.0[(facing + step) % 3]));
    let mut indices: Vec<usize> = Vec::new();
    Earcut::new().earcut(flattened, &[], &mut indices);
    let facing_forwards = |&[a, b, c]: &[usize; 3]| {
        let backwards = area_normal([points[a], points[b], points[c]]).dot(normal) < 0.0;
        if backwards { [a, c, b] } else { [a, b, c] }
    };
    indices.as_chunks().0.iter().map(facing_forwards).collect()
}
