//! Seeded cameras, transforms and points.

use nds_gx::math::Bounds;
use nds_gx::prelude::*;

use crate::common::Rng;

/// `quick` cases, or `POLYGON_CASES` if that is set.
pub fn count(quick: usize) -> usize {
    std::env::var("POLYGON_CASES").map_or(quick, |count| {
        count.parse().expect("POLYGON_CASES is a number")
    })
}

pub fn vector(rng: &mut Rng, reach: f64) -> Vec3 {
    Vec3::from([(); 3].map(|()| Fixed::new(rng.float(-reach, reach))))
}

pub struct View {
    pub camera: Camera,
    pub transform: Transform,
}

impl View {
    /// A camera that looks at, or near, an object.
    pub fn random(rng: &mut Rng) -> Self {
        let size = rng.pick(&[0.05, 0.3, 1.0, 1.0, 4.0]);
        let [near, far] = [rng.float(0.1, 2.0) * size, rng.float(8.0, 60.0) * size].map(Fixed::new);
        let mut side = |sign: f64| Fixed::new(sign * rng.float(0.3, 3.0) * size);
        let bounds = Bounds {
            left: side(-1.0),
            right: side(1.0),
            bottom: side(-1.0),
            top: side(1.0),
            near,
            far,
        };
        let projection = match rng.below(5) {
            0 => Mat4::orthographic(&bounds),
            1 => Mat4::frustum(&bounds),
            _ => {
                Camera::perspective(Angle::from_degrees(rng.range(20..=120)), near, far).projection
            }
        };
        let spread = rng.pick(&[1.0, 100.0, 5000.0]);
        let position = vector(rng, spread);
        let view = Mat4x3::look_at(
            position + vector(rng, 14.0 * size),
            position + vector(rng, 3.0 * size),
            vector(rng, 1.0),
        );
        let mut scale = Vec3::from([(); 3].map(|()| Fixed::new(size * rng.float(0.5, 1.5))));
        if rng.one_in(10) {
            scale.x = -scale.x;
        }
        let rotation = Mat3::from_axis_angle(vector(rng, 1.0), Angle::from_bits(rng.u32() as u16));
        Self {
            camera: Camera::new(projection, view),
            transform: Transform {
                position,
                rotation,
                scale,
            },
        }
    }

    pub fn clip_matrix(&self) -> Mat4 {
        self.transform.applied_to(&self.camera.view) * self.camera.projection
    }

    pub fn draw<S: Sink>(&self, frame: &mut Frame<S>, draw: impl FnOnce(&mut Frame<S>)) {
        frame.set_camera(&self.camera);
        frame.with_transform(&self.transform, draw);
    }

    /// `point`, moved along one axis to within a few steps of a clip plane, if it can reach one.
    pub fn near_plane(&self, rng: &mut Rng, point: Position, plane: usize) -> Position {
        let distance = |bits: [i16; 3]| {
            let clip = self
                .clip_matrix()
                .transform_point(Position::from_bits(bits).into())
                .to_bits();
            f64::from(clip[3]) + f64::from(clip[plane / 2]) * [1.0, -1.0][plane % 2]
        };
        let moved = (0..3).find_map(|axis| {
            let with = |value| {
                let mut bits = point.to_bits();
                bits[axis] = value;
                bits
            };
            let (low, high) = (distance(with(-32000)), distance(with(32000)));
            let root = -32000.0 + 64000.0 * low / (low - high);
            (root.abs() < 32000.0).then(|| with(root as i16 + rng.range(-3..=3) as i16))
        });
        moved.map_or(point, Position::from_bits)
    }
}
