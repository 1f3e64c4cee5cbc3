//! What the run-time code sends for a pose, read back from the OBJ text that `ndsgx mesh` writes.

use nds_gx::animation::{AnimatedMesh, Pose};
use nds_gx::gx::Recorder;
use nds_gx::prelude::*;

use crate::obj;
use crate::oracle::Point;

/// Each polygon's corners in turn. Their order is the same in every pose.
pub struct Surface {
    pub points: Vec<Point>,
    pub normals: Vec<Point>,
}

impl Surface {
    pub fn of(mesh: &AnimatedMesh, pose: &Pose) -> Self {
        let mut recorder = Recorder::new(Vec::new());
        mesh.draw_unculled(
            &mut Frame::new(&mut recorder),
            PolygonAttr::LIT,
            pose,
            &Transform::IDENTITY,
        );
        let text = obj::of_list(recorder.list().unwrap());
        let lines = |keyword: &'static str| {
            text.lines()
                .filter_map(move |line| line.strip_prefix(keyword))
        };
        let vector = |line: &str| {
            let mut numbers = line.split(' ').map(|word| word.parse().unwrap());
            [(); 3].map(|()| numbers.next().unwrap())
        };
        let column = |keyword: &'static str, place: usize| {
            let vectors: Vec<Point> = lines(keyword).map(vector).collect();
            let corners = lines("f ").flat_map(|line| line.split(' '));
            let numbers =
                corners.filter_map(|corner| corner.split('/').nth(place)?.parse::<usize>().ok());
            numbers.map(|number| vectors[number - 1]).collect()
        };
        Self {
            points: column("v ", 0),
            normals: column("vn ", 2),
        }
    }

    /// The furthest that any corner is from its place in `other`.
    pub fn gap(&self, other: &Self) -> f64 {
        assert_eq!(self.points.len(), other.points.len());
        let pairs = self.points.iter().zip(&other.points);
        pairs.map(|(&a, &b)| distance(a, b)).fold(0., f64::max)
    }
}

pub fn distance([ax, ay, az]: Point, [bx, by, bz]: Point) -> f64 {
    ((ax - bx).powi(2) + (ay - by).powi(2) + (az - bz).powi(2)).sqrt()
}

pub fn to_point(vector: Vec3) -> Point {
    vector.to_array().map(Fixed::to_f64)
}
