//! The view volume in floating point, by other methods than the library's.

use nds_gx::prelude::*;

pub type Point = [f64; 3];

pub fn point(vector: Vec3) -> Point {
    vector.to_array().map(Fixed::to_f64)
}

fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|n| a[n] * b[n]).sum()
}

fn cross(a: Point, b: Point) -> Point {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub fn distance(a: Point, b: Point) -> f64 {
    let step = [0, 1, 2].map(|n| a[n] - b[n]);
    dot(step, step).sqrt()
}

/// Where `matrix` takes `from`, unrounded.
pub fn map(from: Point, matrix: &Mat4x3) -> Point {
    let [x, y, z, origin] = matrix.rows.map(point);
    [0, 1, 2].map(|n| dot(from, [x[n], y[n], z[n]]) + origin[n])
}

/// Where `transform` takes `from`, unrounded.
pub fn place(from: Point, transform: &Transform) -> Point {
    let scaled = map(from, &Mat4x3::from_scale(transform.scale));
    map(scaled, &Mat4x3::new(transform.rotation, transform.position))
}

/// A camera's volume without any margin: six of `normal · point + offset ≥ 0`, in clip space.
pub struct Oracle([(Point, f64); 6]);

impl Oracle {
    pub fn new(camera: &Camera) -> Self {
        let projection = camera
            .projection
            .rows
            .map(|row| row.to_bits().map(f64::from));
        let [x, y, z, origin] = camera.view.rows.map(point);
        Self(std::array::from_fn(|side| {
            let sign = [1.0, -1.0][side % 2];
            let [a, b, c, d] = projection.map(|row| (row[3] + sign * row[side / 2]) / 4096.0);
            let normal = [x, y, z].map(|row| dot(row, [a, b, c]));
            (normal, dot(origin, [a, b, c]) + d)
        }))
    }

    /// How far the nearest of `points` is outside the plane that they are all farthest outside,
    /// in 4096ths of clip space. It is negative if no one plane excludes them all.
    pub fn gap(&self, points: &[Point]) -> f64 {
        let gaps = self.0.iter().map(|&(normal, offset)| {
            let gaps = points
                .iter()
                .map(|&point| -4096.0 * (dot(normal, point) + offset));
            gaps.fold(f64::INFINITY, f64::min)
        });
        gaps.fold(f64::NEG_INFINITY, f64::max)
    }

    /// Whether `cube` meets the volume once each plane is moved out by `slack` 4096ths of clip
    /// space, by trying every point in which three of the twelve sides meet.
    pub fn meets(&self, cube: &RangeCube, slack: f64) -> bool {
        let mut sides = self
            .0
            .map(|(normal, offset)| (normal, offset + slack / 4096.0))
            .to_vec();
        for axis in 0..3 {
            let along = |sign: f64| [0, 1, 2].map(|n| if n == axis { sign } else { 0.0 });
            sides.push((along(1.0), -point(cube.min())[axis]));
            sides.push((along(-1.0), point(cube.max())[axis]));
        }
        let is_inside = |at: Point| {
            sides
                .iter()
                .all(|&(normal, offset)| dot(normal, at) + offset > -1e-7)
        };
        (0..12).any(|i| {
            (0..i).any(|j| {
                (0..j).any(|k| meeting_point([i, j, k].map(|n| sides[n])).is_some_and(is_inside))
            })
        })
    }
}

fn meeting_point([a, b, c]: [(Point, f64); 3]) -> Option<Point> {
    let rows = [cross(b.0, c.0), cross(c.0, a.0), cross(a.0, b.0)];
    let determinant = dot(a.0, rows[0]);
    let coordinate = |n: usize| -dot([a.1, b.1, c.1], rows.map(|row| row[n])) / determinant;
    (determinant.abs() > 1e-12).then(|| [0, 1, 2].map(coordinate))
}

/// The margin that `docs/culling.md` derives for the widest of a camera's planes, in 4096ths.
pub fn stated_margin(camera: &Camera) -> f64 {
    let rows = camera
        .projection
        .rows
        .map(|row| row.to_bits().map(f64::from));
    let normal_sum = |side: usize| -> f64 {
        let sign = [1.0, -1.0][side % 2];
        rows[..3]
            .iter()
            .map(|row| (row[3] + sign * row[side / 2]).abs() / 4096.0)
            .sum()
    };
    61.0 + 50.0 * (0..6).map(normal_sum).fold(0.0, f64::max)
}
