//! Seeded queries, checked against a search of every triangle and against parry3d.

use nds_gx::collide::{Capsule, Collider, Contact, Search};
use nds_gx::cull::{RangeCube, Segment, Triangle};
use nds_gx::math::{Fixed, Vec3};
use parry3d::math::{Pose, Vector};
use parry3d::query::{self, PointQuery, Ray, RayCast};
use parry3d::shape::{self, Shape};

use crate::common::Rng;

/// Four steps of a `Fixed`.
const TOLERANCE: f32 = 1.0 / 1024.0;

/// A triangle, its object and its tag.
pub type Face = (Triangle, usize, u16);

struct Every<'a>(&'a [Face]);

impl Collider for Every<'_> {
    fn search(&self, search: &mut Search<'_>) {
        for (triangle, object, tag) in self.0 {
            search.offer_triangle(triangle, *object, *tag);
        }
    }
}

/// Checks `count` queries of each kind, with shapes of about `size`. `faces` are all of `world`.
pub fn check(world: &impl Collider, faces: &[Face], size: f64, count: usize) {
    let (mut rng, mut found) = (Rng::new(faces.len() as u64), [0; 4]);
    let cubes: Vec<_> = faces
        .iter()
        .map(|face| RangeCube::from_points(face.0.0).unwrap())
        .collect();
    for _ in 0..count {
        let [a, b, c] = rng.pick(faces).0.0;
        let mut offset = |reach: f64| {
            let is_along_axis = rng.one_in(4).then(|| rng.below(3));
            let part = |axis| {
                if is_along_axis.is_some_and(|only| only != axis) {
                    0.0
                } else {
                    rng.float(-reach, reach)
                }
            };
            Vec3::from([0, 1, 2].map(part).map(Fixed::new))
        };
        let start = a + (b - a) / 3 + (c - a) / 4 + offset(2.0 * size);
        let (axis, motion, half_size) =
            (offset(2.0 * size), offset(8.0 * size), offset(size).abs());
        let axis = if rng.one_in(2) { Vec3::ZERO } else { axis };
        let shape = Capsule::new(start, start + axis, Fixed::new(size * rng.float(0.05, 1.0)));
        let (segment, cube) = (
            Segment::new(start, start + motion),
            RangeCube::around(start, half_size),
        );

        let way = shape
            .range_cube()
            .union(&shape.translated(motion).range_cube());
        let reach = way.union(&cube).grown(Fixed::new(0.02));
        let near: Vec<_> = faces
            .iter()
            .zip(&cubes)
            .filter(|(_, cube)| cube.intersects(&reach))
            .map(|(face, _)| *face)
            .collect();
        let ours = answers(world, shape, &segment, &cube);
        let case = format!("{shape:?} by {motion:?}, {cube:?}: {ours:?}");
        assert_eq!(
            ours,
            answers(&Every(&near), shape, &segment, &cube),
            "{case}"
        );

        // One at a time, no answer can narrow the search for the next.
        let each: Vec<_> = near
            .iter()
            .map(|face| answers(&face.0, shape, &segment, &cube))
            .collect();
        for (kind, ours) in ours.iter().enumerate() {
            let distances = each
                .iter()
                .filter_map(|answers| Some(answers[kind]?.distance));
            let best = if kind < 2 {
                distances.min()
            } else {
                distances.max()
            };
            assert_eq!(ours.map(|contact| contact.distance), best, "{case}");
            found[kind] += usize::from(ours.is_some());
        }

        let parry = Parry {
            origin: start,
            faces: &near,
            case: &case,
        };
        parry.check_ray(motion, ours[0]);
        parry.check_sweep(&shape, motion, ours[1]);
        parry.check_overlap(&shape, ours[2]);
        parry.check_box(half_size, ours[3]);
        ours.iter()
            .flatten()
            .for_each(|contact| parry.check_point(contact));
    }
    assert!(
        found
            .iter()
            .all(|found| (count / 12..count * 19 / 20).contains(found)),
        "{found:?} of {count}"
    );
}

fn answers(
    world: &impl Collider,
    shape: Capsule,
    segment: &Segment,
    cube: &RangeCube,
) -> [Option<Contact>; 4] {
    [
        world.cast_ray(segment),
        world.sweep(shape, segment.end - segment.start),
        world.overlap(shape),
        world.overlap_box(cube),
    ]
}

pub fn vector(vector: Vec3) -> Vector {
    Vector::from_array(vector.to_array().map(|part| part.to_f64() as f32))
}

/// From a line or a triangle. They are enlarged, since parry3d takes a tiny gap for none.
fn gap(corners: &[Vector], triangle: &shape::Triangle) -> f32 {
    let scale = 16.0
        / corners
            .iter()
            .chain(triangle.vertices())
            .map(|point| point.length())
            .fold(0.0, f32::max);
    let triangle = triangle.scaled(Vector::splat(scale));
    let from =
        |shape: &dyn Shape| query::distance(&Pose::IDENTITY, shape, &Pose::IDENTITY, &triangle);
    let found = match *corners {
        [a, b] => from(&shape::Segment::new(a * scale, b * scale)),
        [a, b, c] => from(&shape::Triangle::new(a * scale, b * scale, c * scale)),
        _ => unreachable!(),
    };
    found.unwrap().distance / scale
}

/// Works from `origin`, since an `f32` is coarser than a `Fixed` far from zero.
struct Parry<'a> {
    origin: Vec3,
    faces: &'a [Face],
    case: &'a str,
}

impl Parry<'_> {
    fn point(&self, point: Vec3) -> Vector {
        vector(point - self.origin)
    }

    fn triangle(&self, face: &Face) -> shape::Triangle {
        let [a, b, c] = face.0.0.map(|corner| self.point(corner));
        shape::Triangle::new(a, b, c)
    }

    fn least(&self, measure: impl Fn(&shape::Triangle) -> f32) -> f32 {
        self.faces
            .iter()
            .map(|face| measure(&self.triangle(face)))
            .fold(f32::MAX, f32::min)
    }

    fn axis_gap(&self, shape: &Capsule) -> f32 {
        let [a, b] = shape.ends().map(|end| self.point(end));
        self.least(|triangle| match a == b {
            true => triangle.distance_to_local_point(a, true),
            false => gap(&[a, b], triangle),
        })
    }

    #[track_caller]
    fn assert_within(&self, excess: f32, what: &str) {
        assert!(
            excess <= TOLERANCE,
            "{what} is out by {excess}: {}",
            self.case
        );
    }

    fn check_point(&self, contact: &Contact) {
        let named = self
            .faces
            .iter()
            .filter(|face| (face.1, face.2) == (contact.object, contact.tag));
        let distances = named.map(|face| {
            self.triangle(face)
                .distance_to_local_point(self.point(contact.point), true)
        });
        self.assert_within(
            distances.fold(f32::MAX, f32::min),
            "the point on the named object",
        );
    }

    /// A ray that passes within the tolerance of an edge may hit or miss.
    fn check_ray(&self, motion: Vec3, ours: Option<Contact>) {
        let (length, direction) = (vector(motion).length(), vector(motion).normalize_or_zero());
        let ray = Ray::new(Vector::ZERO, direction);
        let reached = ours.map_or(length, |contact| vector(contact.offset).length());
        for triangle in self.faces.iter().map(|face| self.triangle(face)) {
            if let Some(hit) = triangle.cast_local_ray_and_get_normal(&ray, reached, true) {
                let (time, slant) = (hit.time_of_impact, hit.normal.dot(direction).abs());
                let inside = triangle
                    .edges()
                    .map(|edge| edge.distance_to_local_point(ray.point_at(time), true));
                let room = inside.into_iter().fold(time.min(reached - time), f32::min);
                self.assert_within(room * slant, "a surface before the ray's end");
            }
        }
        if let Some(contact) = ours {
            let (point, normal) = (self.point(contact.point), vector(contact.normal));
            self.assert_within(
                (ray.point_at(contact.distance.to_f64() as f32) - point).length(),
                "the ray's distance",
            );
            let turn = |triangle: &shape::Triangle| {
                triangle
                    .normal()
                    .map_or(1.0, |own| own.cross(normal).length())
            };
            self.assert_within(
                self.least(|triangle| {
                    turn(triangle).max(triangle.distance_to_local_point(point, true))
                }),
                "the ray's normal",
            );
            self.assert_within(normal.dot(direction), "the side of the ray's normal");
        }
    }

    fn check_overlap(&self, shape: &Capsule, ours: Option<Contact>) {
        let (gap, radius) = (self.axis_gap(shape), shape.radius().to_f64() as f32);
        let depth = ours.map_or(0.0, |contact| contact.distance.to_f64() as f32);
        if gap > TOLERANCE {
            self.assert_within(((radius - gap).max(0.0) - depth).abs(), "the depth");
            ours.inspect(|contact| self.check_normal(&shape.translated(contact.offset), contact));
        } else {
            // The axis goes through a triangle.
            self.assert_within(radius - gap - depth, "the depth");
        }
    }

    /// For a shape that just touches.
    fn check_normal(&self, shape: &Capsule, contact: &Contact) {
        let [a, b] = shape.ends().map(|end| self.point(end));
        let (point, radius) = (self.point(contact.point), shape.radius().to_f64() as f32);
        let axis = shape::Segment::new(a, b);
        self.assert_within(
            (axis.distance_to_local_point(point, true) - radius).abs(),
            "the point on the shape",
        );
        // All of the shape is in front of the plane through the point. The normal has 12 bits.
        let ahead = |end: Vector| {
            (end - point).dot(vector(contact.normal)) + (end - point).length() / 4096.0
        };
        self.assert_within(radius - ahead(a).min(ahead(b)), "the normal");
    }

    /// What the axis sweeps is a parallelogram, which must stay a radius from everything.
    fn check_sweep(&self, shape: &Capsule, motion: Vec3, ours: Option<Contact>) {
        let radius = shape.radius().to_f64() as f32;
        if self.axis_gap(shape) < radius {
            return;
        }
        let end = shape.translated(ours.map_or(motion, |contact| contact.offset));
        let [[a, b], [c, d]] = [shape, &end].map(|shape| shape.ends().map(|end| self.point(end)));
        let clearance = self.least(|triangle| match a == b {
            true => gap(&[a, c], triangle),
            false => gap(&[a, b, c], triangle).min(gap(&[b, c, d], triangle)),
        });
        self.assert_within(radius - clearance, "the sweep's way");
        ours.inspect(|contact| self.check_normal(&end, contact));
    }

    fn check_box(&self, half_size: Vec3, ours: Option<Contact>) {
        let cuboid = shape::Cuboid::new(vector(half_size));
        let separation = self.least(|triangle| {
            let faces = query::sat::cuboid_support_map_find_local_separating_normal_oneway(
                &cuboid,
                triangle,
                &Pose::IDENTITY,
            );
            let plane = query::sat::triangle_cuboid_find_local_separating_normal_oneway(
                triangle,
                &cuboid,
                &Pose::IDENTITY,
            );
            let edges = query::sat::cuboid_triangle_find_local_separating_edge_twoway(
                &cuboid,
                triangle,
                &Pose::IDENTITY,
            );
            faces.0.max(plane.0).max(edges.0)
        });
        let depth = ours.map_or(0.0, |contact| contact.distance.to_f64() as f32);
        self.assert_within(((-separation).max(0.0) - depth).abs(), "the box's depth");
    }
}
