//! Between the model's units and the numbers in the file.

use nds_gx::animation::write::{FRACTION_BITS, SCALE_BITS, pack};
use nds_gx::cull::RangeCube;
use nds_gx::math::{Mat4x3, Vec3};

use super::curve::Value;
use crate::mesh::optimize::grid::Grid;
use crate::mesh::scene::Affine;
use crate::mesh::vector::Vector;

const ONE: f64 = 4096.0;

/// The space of a mesh's lists.
#[derive(Clone, Copy)]
pub(super) struct Units {
    origin: Vector,
    /// The model's units in one step of a coordinate.
    pub step: f64,
}

impl Units {
    pub fn of(grid: &Grid) -> Self {
        Self {
            origin: grid.position([0; 3]),
            step: f64::from(grid.scale) / (ONE * ONE),
        }
    }

    pub fn point(&self, position: Vector) -> Vec3 {
        rounded((position - self.origin) * self.step.recip())
    }

    /// The box of the lists that holds a box of the model.
    pub fn cube(&self, (low, high): (Vector, Vector)) -> RangeCube {
        let step = Vector([self.step; 3]);
        RangeCube::new(self.point(low - step), self.point(high + step))
    }

    pub fn matrix(&self, transform: &Affine) -> Mat4x3 {
        let [x, y, z] = transform.axes.map(|axis| rounded(axis * ONE));
        Mat4x3 {
            rows: [x, y, z, self.point(transform.point(self.origin))],
        }
    }

    /// What a matrix of the lists does to the model.
    pub fn transform(&self, matrix: &Mat4x3) -> Affine {
        let [x, y, z, moved] = matrix.rows.map(|row| Vector::from(row.to_bits()));
        let linear = Affine {
            axes: [x, y, z].map(|axis| axis * ONE.recip()),
            origin: Vector::ZERO,
        };
        let origin = self.origin + moved * self.step - linear.direction(self.origin);
        Affine { origin, ..linear }
    }

    /// A key of the channel with this number.
    pub fn key(&self, channel: usize, value: Value, translation_shift: u32) -> [u32; 2] {
        match channel % 3 {
            0 => rotation_key(value),
            1 => scaled_key(
                value,
                (self.step * f64::from(1 << translation_shift)).recip(),
            ),
            _ => scaled_key(value, f64::from(1 << SCALE_BITS)),
        }
    }
}

/// A matrix that leaves the origin where it is.
pub(super) fn linear_matrix(transform: &Affine) -> Mat4x3 {
    let [x, y, z] = transform.axes.map(|axis| rounded(axis * ONE));
    Mat4x3 {
        rows: [x, y, z, Vec3::ZERO],
    }
}

pub(super) fn rotation_key(rotation: Value) -> [u32; 2] {
    scaled_key(rotation, f64::from(1 << FRACTION_BITS))
}

fn scaled_key(value: Value, factor: f64) -> [u32; 2] {
    pack(value.map(|part| ((part * factor).round() as i16).into()))
}

fn rounded(bits: Vector) -> Vec3 {
    Vec3::from_bits(bits.0.map(|value| value.round() as i32))
}
