//! The fixed-point mathematics, against floating point.

#[path = "../common/mod.rs"]
mod common;

mod angles;
mod cameras;
mod games;
mod numbers;
mod quaternions;
mod vectors;

use nds_gx::math::{Fixed, Vec3};

/// Asserts that `actual` is within `steps` 4096ths of `expected`.
#[track_caller]
fn assert_near(actual: Fixed, expected: f64, steps: f64) {
    let error = (actual.to_f64() - expected).abs() * 4096.0;
    assert!(
        error <= steps,
        "{actual} is {error:.2} steps from {expected}"
    );
}

fn floats(vector: Vec3) -> [f64; 3] {
    vector.to_array().map(Fixed::to_f64)
}

fn unit(vector: [f64; 3]) -> [f64; 3] {
    let length = vector.iter().map(|value| value * value).sum::<f64>().sqrt();
    vector.map(|value| value / length)
}

fn cross([ax, ay, az]: [f64; 3], [bx, by, bz]: [f64; 3]) -> [f64; 3] {
    [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]
}

/// A vector of any magnitude that fits `bits` bits.
fn random_vector(rng: &mut common::Rng, bits: i32) -> Vec3 {
    let shift = rng.range(32 - bits..=30);
    Vec3::from_bits([(); 3].map(|()| rng.u32() as i32 >> shift))
}
