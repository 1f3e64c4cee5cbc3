//! A glTF file's own triangles, read without the converter, and tested by parry3d.

use std::collections::HashMap;
use std::path::Path;

use parry3d::math::Vector;
use parry3d::query::{PointQuery, Ray, RayCast};
use parry3d::shape::Triangle;

use crate::common::Rng;

/// Triangles, listed in the cubic cells that their boxes touch.
pub struct Surface {
    triangles: Vec<Triangle>,
    cell_size: f32,
    cells: HashMap<[i32; 3], Vec<u32>>,
}

impl Surface {
    pub fn new(triangles: Vec<Triangle>, cell_size: f32) -> Self {
        let mut cells = HashMap::<_, Vec<_>>::new();
        for (index, Triangle { a, b, c }) in (0..).zip(&triangles) {
            for cell in cells_between(a.min(*b).min(*c), a.max(*b).max(*c), cell_size) {
                cells.entry(cell).or_default().push(index);
            }
        }
        Self {
            triangles,
            cell_size,
            cells,
        }
    }

    /// For a `.glb` file whose nodes have no parents.
    pub fn open(path: &Path, cell_size: f32) -> Self {
        let file = gltf::Gltf::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let mut triangles = Vec::new();
        for node in file.nodes() {
            assert_eq!(node.children().len(), 0);
            let [x, y, z, origin] = node
                .transform()
                .matrix()
                .map(|[x, y, z, _]| Vector::new(x, y, z));
            for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
                let reader = primitive.reader(|_| file.blob.as_deref());
                let points: Vec<_> = reader
                    .read_positions()
                    .unwrap()
                    .map(|at| origin + x * at[0] + y * at[1] + z * at[2])
                    .collect();
                let corners: Vec<_> = reader
                    .read_indices()
                    .unwrap()
                    .into_u32()
                    .map(|index| points[index as usize])
                    .collect();
                triangles.extend(
                    corners
                        .as_chunks()
                        .0
                        .iter()
                        .map(|&[a, b, c]| Triangle::new(a, b, c)),
                );
            }
        }
        Self::new(triangles, cell_size)
    }

    fn near(&self, low: Vector, high: Vector) -> impl Iterator<Item = &Triangle> {
        let cells =
            cells_between(low, high, self.cell_size).filter_map(|cell| self.cells.get(&cell));
        cells
            .flatten()
            .map(|&index| &self.triangles[index as usize])
    }

    /// Checks that corners and random points of this surface are within `distance` of another.
    pub fn assert_near(&self, other: &Self, distance: f32, samples: usize) {
        let mut rng = Rng::new(1);
        for _ in 0..samples {
            let Triangle { a, b, c } = rng.pick(&self.triangles);
            let [along, across] = [(); 2].map(|()| rng.float(-0.2, 1.2).clamp(0.0, 1.0) as f32);
            let point = a.lerp(b, along).lerp(c, across);
            let mut near = other.near(
                point - Vector::splat(distance),
                point + Vector::splat(distance),
            );
            assert!(
                near.any(|triangle| triangle.distance_to_local_point(point, true) <= distance),
                "{point} is over {distance} away"
            );
        }
    }

    pub fn crosses(&self, from: [f64; 3], to: [f64; 3]) -> bool {
        let [from, to] = [from, to].map(|point| Vector::from_array(point.map(|part| part as f32)));
        let Some(direction) = (to - from).try_normalize() else {
            return false;
        };
        // A little longer at both ends, so that two lines in a row cannot meet on a surface unseen.
        let (ray, length) = (
            Ray::new(from - direction * 1e-4, direction),
            from.distance(to) + 2e-4,
        );
        (0..(length / self.cell_size).ceil() as u32).any(|part| {
            let [a, b] = [part, part + 1]
                .map(|part| ray.point_at((part as f32 * self.cell_size).min(length)));
            self.near(a.min(b), a.max(b))
                .any(|triangle| triangle.intersects_local_ray(&ray, length))
        })
    }
}

fn cells_between(low: Vector, high: Vector, size: f32) -> impl Iterator<Item = [i32; 3]> {
    let [low, high] =
        [low, high].map(|point| point.to_array().map(|part| (part / size).floor() as i32));
    let along = move |axis: usize| low[axis]..=high[axis];
    along(0).flat_map(move |x| along(1).flat_map(move |y| along(2).map(move |z| [x, y, z])))
}
