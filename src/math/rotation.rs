//! Rotations, and the view matrix of a camera that looks at a point.

use super::vector::{FineUnit, wide_cross};
use super::{Angle, Fixed, Mat3, Mat4x3, Vec3};

const ONE: i32 = Fixed::ONE.to_bits();

/// Rotations are anticlockwise, seen from the tip of their axis.
impl Mat3 {
    /// A rotation about the x axis.
    #[inline]
    #[doc(alias = "glRotateX")]
    pub const fn from_rotation_x(angle: Angle) -> Self {
        let (sin, cos) = (angle.sin().to_bits(), angle.cos().to_bits());
        Self::from_bits([ONE, 0, 0, 0, cos, sin, 0, -sin, cos])
    }

    /// A rotation about the y axis.
    #[inline]
    #[doc(alias = "glRotateY")]
    pub const fn from_rotation_y(angle: Angle) -> Self {
        let (sin, cos) = (angle.sin().to_bits(), angle.cos().to_bits());
        Self::from_bits([cos, 0, -sin, 0, ONE, 0, sin, 0, cos])
    }

    /// A rotation about the z axis.
    #[inline]
    #[doc(alias = "glRotateZ")]
    pub const fn from_rotation_z(angle: Angle) -> Self {
        let (sin, cos) = (angle.sin().to_bits(), angle.cos().to_bits());
        Self::from_bits([cos, sin, 0, -sin, cos, 0, 0, 0, ONE])
    }

    /// A rotation about `axis`, which may have any length. A zero axis gives the identity.
    #[doc(alias = "glRotatef32i")]
    pub fn from_axis_angle(axis: Vec3, angle: Angle) -> Self {
        let Some(FineUnit(axis)) = FineUnit::new(axis.to_bits()) else {
            return Self::IDENTITY;
        };
        // Rodrigues' formula. Factors have 14 fraction bits, so that products fit 32.
        let [x, y, z] = axis.map(|component| round(component, FineUnit::FRACTION_BITS - 14));
        let (sin, cos) = angle.fine_sin_cos();
        let (sin, cos) = (round(sin, 7), round(cos, 7));
        let [tx, ty, tz] = [x, y, z].map(|component| round(component * ((1 << 14) - cos), 14));
        let cos = cos << 14;
        let element = |sum| round(sum, 16);
        Self::from_bits([
            element(tx * x + cos),
            element(tx * y + sin * z),
            element(tx * z - sin * y),
            element(tx * y - sin * z),
            element(ty * y + cos),
            element(ty * z + sin * x),
            element(tx * z + sin * y),
            element(ty * z - sin * x),
            element(tz * z + cos),
        ])
    }
}

impl Mat4x3 {
    /// The view matrix of a camera at `eye` that looks at `target`, with `up` above it.
    ///
    /// There is always an answer. A camera that is at its target looks along −z, and one that
    /// looks along `up` takes an axis for `up` instead.
    #[doc(alias("gluLookAt", "gluLookAtf32"))]
    pub fn look_at(eye: Vec3, target: Vec3, up: Vec3) -> Self {
        let back = FineUnit::new(difference(eye, target)).unwrap_or(FineUnit([
            0,
            0,
            1 << FineUnit::FRACTION_BITS,
        ]));
        let right = side(up, back).unwrap_or_else(|| any_side(back));
        let up = wide_cross(back.0, right.0).map(|wide| (wide >> FineUnit::FRACTION_BITS) as i32);
        let axes = Mat3 {
            rows: [right.rounded(), FineUnit(up).rounded(), back.rounded()],
        };
        Self::view_from(eye, &axes)
    }

    /// The view matrix of a camera at `eye` whose right, up and backward axes are the rows of
    /// `orientation`.
    #[inline]
    pub const fn view_from(eye: Vec3, orientation: &Mat3) -> Self {
        let [right, up, back] = orientation.rows;
        let [x, y, z] = Vec3::new(right.dot(eye), up.dot(eye), back.dot(eye)).to_bits();
        Self::new(orientation.transpose(), Vec3::from_bits([-x, -y, -z]))
    }
}

#[inline(always)]
const fn round(value: i32, dropped_bits: u32) -> i32 {
    (value + (1 << (dropped_bits - 1))) >> dropped_bits
}

/// A vector with the direction of `a − b`, even where that would overflow.
#[inline(always)]
fn difference(a: Vec3, b: Vec3) -> [i32; 3] {
    let ([ax, ay, az], [bx, by, bz]) = (a.to_bits(), b.to_bits());
    match (ax.checked_sub(bx), ay.checked_sub(by), az.checked_sub(bz)) {
        (Some(x), Some(y), Some(z)) => [x, y, z],
        _ => [
            (ax >> 1) - (bx >> 1),
            (ay >> 1) - (by >> 1),
            (az >> 1) - (bz >> 1),
        ],
    }
}

/// The direction of `up × back`, unless they are too nearly parallel for it to mean anything.
#[inline(always)]
fn side(up: Vec3, back: FineUnit) -> Option<FineUnit> {
    let [x, y, z] = up.to_bits().map(i32::unsigned_abs);
    // This leaves the sine of the angle between them with 27 to 29 fraction bits.
    let shift = 30u32.saturating_sub((x | y | z).leading_zeros());
    let side = wide_cross(up.to_bits(), back.0).map(|wide| (wide >> shift) as i32);
    let [x, y, z] = side.map(i32::unsigned_abs);
    if x | y | z < 1 << 14 {
        None
    } else {
        FineUnit::new(side)
    }
}

#[cold]
fn any_side(back: FineUnit) -> FineUnit {
    // Only a camera that looks along z fails the first, and x is beside it.
    side(-Vec3::Z, back).unwrap_or(FineUnit([1 << FineUnit::FRACTION_BITS, 0, 0]))
}
