//! Transforms in floating point.

use std::ops::{Add, Mul};

use crate::mesh::vector::Vector;

/// A node's transform, in the form that its file gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Transform {
    Trs(Trs),
    Matrix(Affine),
}

/// Scales, then rotates, then translates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Trs {
    pub translation: Vector,
    /// A unit quaternion's x, y, z and w.
    pub rotation: [f64; 4],
    pub scale: Vector,
}

/// An affine transform: the images of the three axes, and of the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Affine {
    pub axes: [Vector; 3],
    pub origin: Vector,
}

impl Transform {
    pub fn affine(&self) -> Affine {
        match self {
            Self::Trs(trs) => trs.affine(),
            Self::Matrix(matrix) => *matrix,
        }
    }

    /// A matrix loses any shear, which glTF forbids.
    pub fn trs(&self) -> Trs {
        match self {
            Self::Trs(trs) => *trs,
            Self::Matrix(matrix) => matrix.decompose(),
        }
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::Trs(Trs::IDENTITY)
    }
}

impl Trs {
    pub const IDENTITY: Self = Self {
        translation: Vector::ZERO,
        rotation: [0.0, 0.0, 0.0, 1.0],
        scale: Vector::ONE,
    };

    /// The rotation need not have length 1 exactly.
    pub fn affine(&self) -> Affine {
        let [x, y, z, w] = self.rotation;
        let axis = Vector([x, y, z]);
        let norm = (axis.dot(axis) + w * w).max(f64::MIN_POSITIVE);
        let rotate = |v: Vector| v + axis.cross(axis.cross(v) + v * w) * (2.0 / norm);
        Affine {
            axes: [0, 1, 2].map(|axis| rotate(Affine::IDENTITY.axes[axis]) * self.scale.0[axis]),
            origin: self.translation,
        }
    }
}

impl Affine {
    pub const IDENTITY: Self = Self {
        axes: [
            Vector([1.0, 0.0, 0.0]),
            Vector([0.0, 1.0, 0.0]),
            Vector([0.0, 0.0, 1.0]),
        ],
        origin: Vector::ZERO,
    };

    /// From a 4×4 matrix, column by column.
    pub fn from_columns(elements: [f64; 16]) -> Self {
        let column = |index: usize| Vector([0, 1, 2].map(|row| elements[4 * index + row]));
        Self {
            axes: [0, 1, 2].map(column),
            origin: column(3),
        }
    }

    /// This transform, and then `outer`.
    pub fn then(&self, outer: &Self) -> Self {
        Self {
            axes: self.axes.map(|axis| outer.direction(axis)),
            origin: outer.point(self.origin),
        }
    }

    pub fn point(&self, point: Vector) -> Vector {
        self.direction(point) + self.origin
    }

    pub fn direction(&self, direction: Vector) -> Vector {
        combine(self.axes, direction)
    }

    /// Normals go by the cofactors, which keep them upright on a stretched surface. The result
    /// has length 1, or is zero where the surface has collapsed.
    pub fn normal(&self, normal: Vector) -> Vector {
        let sign = if self.mirrors() { -1.0 } else { 1.0 };
        let normal = combine(self.cofactors(), normal) * sign;
        normal.normalized().unwrap_or_default()
    }

    pub fn determinant(&self) -> f64 {
        let [x, y, z] = self.axes;
        x.cross(y).dot(z)
    }

    /// Whether it turns anticlockwise faces into clockwise ones.
    pub fn mirrors(&self) -> bool {
        self.determinant() < 0.0
    }

    /// Nothing for one that flattens space.
    pub fn inverse(&self) -> Option<Self> {
        let factor = Some(self.determinant().recip()).filter(|factor| factor.is_finite())?;
        let rows = self.cofactors();
        let axes = [0, 1, 2].map(|axis| Vector(rows.map(|row| row.0[axis] * factor)));
        let origin = combine(axes, self.origin) * -1.0;
        Some(Self { axes, origin })
    }

    /// Loses any shear. A mirror shows as a negative scale of x.
    pub fn decompose(&self) -> Trs {
        let mut scale = Vector(self.axes.map(Vector::length));
        if self.mirrors() {
            scale.0[0] *= -1.0;
        }
        let unit = |axis: usize| (self.axes[axis] * scale.0[axis].signum()).normalized();
        let axes = [0, 1, 2].map(|axis| {
            let from_others = || Some(unit((axis + 1) % 3)?.cross(unit((axis + 2) % 3)?));
            unit(axis)
                .or_else(from_others)
                .unwrap_or(Self::IDENTITY.axes[axis])
        });
        Trs {
            translation: self.origin,
            rotation: quaternion_of(axes),
            scale,
        }
    }

    fn cofactors(&self) -> [Vector; 3] {
        let [x, y, z] = self.axes;
        [y.cross(z), z.cross(x), x.cross(y)]
    }
}

impl Default for Affine {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// Element by element, for weighted sums.
impl Add for Affine {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            axes: [0, 1, 2].map(|axis| self.axes[axis] + other.axes[axis]),
            origin: self.origin + other.origin,
        }
    }
}

impl Mul<f64> for Affine {
    type Output = Self;

    fn mul(self, weight: f64) -> Self {
        Self {
            axes: self.axes.map(|axis| axis * weight),
            origin: self.origin * weight,
        }
    }
}

/// The quaternion scaled to length 1, unless it has none.
pub(crate) fn unit_quaternion(quaternion: [f64; 4]) -> Option<[f64; 4]> {
    let length = quaternion
        .iter()
        .map(|part| part * part)
        .sum::<f64>()
        .sqrt();
    length
        .is_normal()
        .then(|| quaternion.map(|part| part / length))
}

fn combine([x, y, z]: [Vector; 3], Vector(weights): Vector) -> Vector {
    x * weights[0] + y * weights[1] + z * weights[2]
}

/// Each row below is the quaternion times four times one of its parts; the largest rounds least.
fn quaternion_of([Vector(x), Vector(y), Vector(z)]: [Vector; 3]) -> [f64; 4] {
    let (xy, xz, yz) = (x[1] + y[0], x[2] + z[0], y[2] + z[1]);
    let (wx, wy, wz) = (y[2] - z[1], z[0] - x[2], x[1] - y[0]);
    let rows = [
        [1.0 + x[0] - y[1] - z[2], xy, xz, wx],
        [xy, 1.0 - x[0] + y[1] - z[2], yz, wy],
        [xz, yz, 1.0 - x[0] - y[1] + z[2], wz],
        [wx, wy, wz, 1.0 + x[0] + y[1] + z[2]],
    ];
    let largest = (0..4).max_by(|&a, &b| rows[a][a].total_cmp(&rows[b][b]));
    largest
        .and_then(|row| unit_quaternion(rows[row]))
        .unwrap_or(Trs::IDENTITY.rotation)
}
