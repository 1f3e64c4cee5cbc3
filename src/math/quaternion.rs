//! Rotations as unit quaternions.

use core::array;

use super::operators::operators;
use super::vector::{FineUnit, wide_cross};
use super::{Angle, Fixed, Mat3, Vec3, divider};

const FRACTION_BITS: u32 = FineUnit::FRACTION_BITS;
const ONE: i32 = 1 << FRACTION_BITS;

/// A rotation that can be chained and blended without drifting: a quaternion of length one.
///
/// `a * b` applies `a` first, as with this library's matrices. That is the reverse of glam's order.
///
/// ```
/// use nds_gx::math::{Angle, Quat, Transform, Vec3};
/// use nds_gx::fx;
///
/// let turned = Quat::from_rotation_y(Angle::from_degrees(180));
/// let halfway = Quat::IDENTITY.slerp(turned, fx!(0.5));
/// assert_eq!(Vec3::Z * halfway, Vec3::X);
/// let place = Transform::IDENTITY.with_rotation(halfway.to_mat3());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "Quaternion")]
pub struct Quat(
    /// x, y, z and w, with `FRACTION_BITS`.
    [i32; 4],
);

impl Quat {
    /// No rotation.
    pub const IDENTITY: Self = Self([0, 0, 0, ONE]);

    /// The rotation with these components, scaled to length one. All zeros give the identity.
    pub fn from_xyzw(x: Fixed, y: Fixed, z: Fixed, w: Fixed) -> Self {
        Self::normalized([x, y, z, w].map(Fixed::wide))
    }

    /// x, y, z and w, each to the nearest step.
    pub fn to_array(self) -> [Fixed; 4] {
        self.0
            .map(|part| Fixed::from_bits(round(part.into(), FRACTION_BITS - 12)))
    }

    /// An anticlockwise rotation about `axis`, which may have any length. A zero axis gives the
    /// identity.
    pub fn from_axis_angle(axis: Vec3, angle: Angle) -> Self {
        FineUnit::new(axis.to_bits()).map_or(Self::IDENTITY, |axis| Self::about(axis.0, angle))
    }

    /// A rotation about the x axis.
    pub fn from_rotation_x(angle: Angle) -> Self {
        Self::about([ONE, 0, 0], angle)
    }

    /// A rotation about the y axis.
    pub fn from_rotation_y(angle: Angle) -> Self {
        Self::about([0, ONE, 0], angle)
    }

    /// A rotation about the z axis.
    pub fn from_rotation_z(angle: Angle) -> Self {
        Self::about([0, 0, ONE], angle)
    }

    /// The shortest rotation that turns the direction `from` to the direction `to`.
    pub fn from_rotation_arc(from: Vec3, to: Vec3) -> Self {
        let across = |other: Vec3| FineUnit::from_wide(wide_cross(from.to_bits(), other.to_bits()));
        // Opposite directions have no axis of their own, and any that is square to them will do.
        [to, Vec3::X, Vec3::Y]
            .into_iter()
            .find_map(across)
            .map_or(Self::IDENTITY, |axis| {
                Self::about(axis.0, from.angle_between(to))
            })
    }

    /// The same rotation as `matrix`, which must not scale or mirror.
    pub fn from_mat3(matrix: &Mat3) -> Self {
        let [xx, xy, xz, yx, yy, yz, zx, zy, zz] = matrix.to_bits().map(i64::from);
        let one = Fixed::ONE.wide();
        // Row i is the quaternion times four times its component i. The largest is the most exact.
        let rows = [
            [one + xx - yy - zz, xy + yx, xz + zx, yz - zy],
            [xy + yx, one - xx + yy - zz, yz + zy, zx - xz],
            [xz + zx, yz + zy, one - xx - yy + zz, xy - yx],
            [yz - zy, zx - xz, xy - yx, one + xx + yy + zz],
        ];
        let largest = (0..4).max_by_key(|&index| rows[index][index]);
        Self::normalized(rows[largest.unwrap_or(3)])
    }

    /// The same rotation as a matrix.
    pub fn to_mat3(self) -> Mat3 {
        let [x, y, z, w] = self.0.map(i64::from);
        let twice = |sum: i64| round(sum, 2 * FRACTION_BITS - 13);
        let one = Fixed::ONE.to_bits();
        Mat3::from_bits([
            one - twice(y * y + z * z),
            twice(x * y + z * w),
            twice(x * z - y * w),
            twice(x * y - z * w),
            one - twice(x * x + z * z),
            twice(y * z + x * w),
            twice(x * z + y * w),
            twice(y * z - x * w),
            one - twice(x * x + y * y),
        ])
    }

    /// The axis, and the angle about it from 0° to 180°. The identity gives the x axis.
    pub fn to_axis_angle(self) -> (Vec3, Angle) {
        let (axis, angle) = self.fine_axis_angle();
        (axis.rounded(), angle)
    }

    /// The rotation that undoes this one.
    #[inline]
    #[doc(alias = "conjugate")]
    pub const fn inverse(self) -> Self {
        let [x, y, z, w] = self.0;
        Self([-x, -y, -z, w])
    }

    /// This rotation, then `next`.
    pub fn then(self, next: Self) -> Self {
        let ([x, y, z, w], [a, b, c, d]) = (self.0.map(i64::from), next.0.map(i64::from));
        let product = [
            d * x + a * w + b * z - c * y,
            d * y + b * w + c * x - a * z,
            d * z + c * w + a * y - b * x,
            d * w - a * x - b * y - c * z,
        ];
        Self(product.map(|sum| round(sum, FRACTION_BITS))).renormalized()
    }

    /// The smallest angle through which this rotation turns into `other`.
    pub fn angle_between(self, other: Self) -> Angle {
        self.inverse().then(other).fine_axis_angle().1
    }

    /// The rotation `amount` of the way to `end`, the short way round. It is cheaper than
    /// [`slerp`](Self::slerp), but its speed is uneven over wide angles.
    #[doc(alias = "nlerp")]
    pub fn lerp(self, end: Self, amount: Fixed) -> Self {
        let side = if self.dot(end) < 0 { -1 } else { 1 };
        Self::normalized(array::from_fn(|index| {
            let start = i64::from(self.0[index]);
            (start << 12) + (i64::from(end.0[index] * side) - start) * amount.wide()
        }))
    }

    /// The rotation `amount` of the way to `end`, the short way round and at an even speed.
    pub fn slerp(self, end: Self, amount: Fixed) -> Self {
        let (axis, angle) = self.inverse().then(end).fine_axis_angle();
        self.then(Self::about(axis.0, angle * amount))
    }

    /// The rotation that is `step` nearer to `target`, or `target` if that is within reach.
    pub fn rotate_towards(self, target: Self, step: Angle) -> Self {
        match self.inverse().then(target).fine_axis_angle() {
            (axis, angle) if angle > step => self.then(Self::about(axis.0, step)),
            _ => target,
        }
    }

    fn about([x, y, z]: [i32; 3], angle: Angle) -> Self {
        let (sin, cos) = Angle::from_bits(angle.to_bits() / 2).fine_sin_cos();
        let [x, y, z] = [x, y, z].map(|part| round(i64::from(part) * i64::from(sin), 21));
        Self([x, y, z, cos << (FRACTION_BITS - 21)]).renormalized()
    }

    fn fine_axis_angle(self) -> (FineUnit, Angle) {
        let [x, y, z, w] = self.0.map(|part| if self.0[3] < 0 { -part } else { part });
        let half = Angle::atan2(Vec3::from_bits([x, y, z]).length(), Fixed::from_bits(w));
        let axis = FineUnit::new([x, y, z]).unwrap_or(FineUnit([ONE, 0, 0]));
        (axis, half * 2)
    }

    fn dot(self, other: Self) -> i64 {
        let product = |index: usize| i64::from(self.0[index]) * i64::from(other.0[index]);
        (0..4).map(product).sum()
    }

    /// One Newton step, which takes out what rounding has added to the length.
    fn renormalized(self) -> Self {
        let factor = i64::from(3 * ONE - round(self.dot(self), FRACTION_BITS));
        Self(
            self.0
                .map(|part| round(i64::from(part) * factor, FRACTION_BITS + 1)),
        )
    }

    fn normalized(parts: [i64; 4]) -> Self {
        let magnitudes = parts.iter().fold(0, |all, part| all | part.unsigned_abs());
        if magnitudes == 0 {
            return Self::IDENTITY;
        }
        // With the largest part at 29 bits, the length fits an `i32`.
        let shift = magnitudes.leading_zeros() - 1;
        let scaled = Self(parts.map(|part| (part << shift >> 34) as i32));
        let length = divider::sqrt64(scaled.dot(scaled) as u64) as i32;
        let factor = divider::div64_32(1 << (FRACTION_BITS + 31), length);
        Self(scaled.0.map(|part| round(i64::from(part) * factor, 31)))
    }
}

#[inline(always)]
const fn round(value: i64, dropped_bits: u32) -> i32 {
    ((value + (1 << (dropped_bits - 1))) >> dropped_bits) as i32
}

impl Default for Quat {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl From<Quat> for Mat3 {
    #[inline]
    fn from(rotation: Quat) -> Self {
        rotation.to_mat3()
    }
}

operators! {
    Mul: |first: Quat, next: Quat| first.then(next);
    Mul: |vector: Vec3, rotation: Quat| vector * rotation.to_mat3();
}
