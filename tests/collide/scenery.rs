//! Things to collide with, and ways to compare what comes of it.

use nds_gx::collide::{Body, Collider};
use nds_gx::cull::Quad;
use nds_gx::prelude::*;

use crate::common::Rng;

pub const RADIUS: f64 = 0.4;
pub const HEIGHT: f64 = 1.8;

/// More than the gap that a body keeps from surfaces.
pub const NEAR: f64 = 0.003;

pub fn at(x: f64, y: f64, z: f64) -> Vec3 {
    [x, y, z].map(Fixed::new).into()
}

pub fn floats(vector: Vec3) -> [f64; 3] {
    vector.to_array().map(Fixed::to_f64)
}

pub fn random_vector(rng: &mut Rng, reach: f64) -> Vec3 {
    [(); 3]
        .map(|()| Fixed::new(rng.float(-reach, reach)))
        .into()
}

pub fn block([x, y, z]: [f64; 3], [to_x, to_y, to_z]: [f64; 3]) -> RangeCube {
    RangeCube::new(at(x, y, z), at(to_x, to_y, to_z))
}

pub fn floor() -> RangeCube {
    block([-200.0, -1.0, -200.0], [200.0, 0.0, 200.0])
}

/// A wide sheet from `[x, y]` to `[to_x, to_y]`.
pub fn sheet([x, y]: [f64; 2], [to_x, to_y]: [f64; 2]) -> Quad {
    Quad([
        at(x, y, -50.0),
        at(x, y, 50.0),
        at(to_x, to_y, 50.0),
        at(to_x, to_y, -50.0),
    ])
}

/// An upright sheet from `[x, z]` to `[to_x, to_z]`.
pub fn wall([x, z]: [f64; 2], [to_x, to_z]: [f64; 2]) -> Quad {
    Quad([
        at(x, 0.0, z),
        at(to_x, 0.0, to_z),
        at(to_x, 5.0, to_z),
        at(x, 5.0, z),
    ])
}

/// A body that has come to rest under `feet`.
pub fn standing(world: &(impl Collider + ?Sized), feet: Vec3) -> Body {
    let mut body = Body::new(feet, Fixed::new(RADIUS), Fixed::new(HEIGHT));
    walk(&mut body, world, Vec3::ZERO, 90);
    assert!(body.on_ground(), "{body:?}");
    body
}

pub fn walk(body: &mut Body, world: &(impl Collider + ?Sized), motion: Vec3, frames: usize) {
    (0..frames).for_each(|_| body.walk(world, motion));
}

#[track_caller]
pub fn assert_near(actual: Vec3, expected: [f64; 3], tolerance: f64) {
    let is_near = floats(actual)
        .into_iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "{actual:?} is not {expected:?}");
}
