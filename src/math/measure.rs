//! Distances and angles between vectors, and the steps that games take along them.

use super::vector::{FineUnit, wide_cross};
use super::{Angle, Fixed, Vec3, WideFixed};

impl Vec3 {
    /// The dot product, exact where [`dot`](Self::dot) would overflow.
    #[inline]
    pub const fn widening_dot(self, other: Self) -> WideFixed {
        let sum = (self.x.wide() * other.x.wide()) as i128
            + (self.y.wide() * other.y.wide()) as i128
            + (self.z.wide() * other.z.wide()) as i128;
        if sum as i64 as i128 == sum {
            WideFixed::from_bits(sum as i64)
        } else if sum < 0 {
            WideFixed::MIN
        } else {
            WideFixed::MAX
        }
    }

    /// The dot product, or `None` on overflow.
    #[inline]
    pub const fn checked_dot(self, other: Self) -> Option<Fixed> {
        self.widening_dot(other).checked_to_fixed()
    }

    /// The cross product, or `None` on overflow.
    #[inline]
    pub fn checked_cross(self, other: Self) -> Option<Self> {
        let [x, y, z] = wide_cross(self.to_bits(), other.to_bits())
            .map(|wide| Fixed::checked_from_wide(wide >> 12));
        Some(Self::new(x?, y?, z?))
    }

    /// The square of the length. It takes no root, and cannot wrap.
    #[inline]
    pub const fn length_squared(self) -> WideFixed {
        // The sum is never negative, so a set sign bit is a carry.
        match self.wide_dot(self) {
            ..0 => WideFixed::MAX,
            bits => WideFixed::from_bits(bits),
        }
    }

    /// The distance between two points, rounded down, and limited to [`Fixed::MAX`].
    #[inline]
    pub fn distance(self, other: Self) -> Fixed {
        self.distance_squared(other).sqrt()
    }

    /// The square of the distance between two points. It takes no root, and cannot wrap.
    #[inline]
    pub fn distance_squared(self, other: Self) -> WideFixed {
        let square = |a: Fixed, b: Fixed| u64::from(a.to_bits().abs_diff(b.to_bits())).pow(2);
        let sum = square(self.x, other.x)
            .saturating_add(square(self.y, other.y))
            .saturating_add(square(self.z, other.z));
        sum.try_into().map_or(WideFixed::MAX, WideFixed::from_bits)
    }

    /// This vector, shortened to `limit` if it is longer.
    pub fn clamp_length_max(self, limit: Fixed) -> Self {
        match FineUnit::new(self.to_bits()) {
            Some(direction) if self.length_squared() > limit.squared() => direction.times(limit),
            _ => self,
        }
    }

    /// The point that is `step` nearer to `target`, or `target` if that is within reach.
    pub fn move_towards(self, target: Self, step: Fixed) -> Self {
        if step >= Fixed::ZERO && self.distance_squared(target) <= step.squared() {
            return target;
        }
        let (from, to) = (self.to_array(), target.to_array());
        FineUnit::from_wide([0, 1, 2].map(|axis| to[axis].wide() - from[axis].wide()))
            .map_or(self, |direction| self + direction.times(step))
    }

    /// The part of this vector that lies along `direction`, which may have any length.
    pub fn project_onto(self, direction: Self) -> Self {
        FineUnit::new(direction.to_bits()).map_or(Self::ZERO, |unit| {
            let along = self.wide_dot(Self::from_bits(unit.0)) >> FineUnit::FRACTION_BITS;
            unit.times(Fixed::saturating_from_wide(along))
        })
    }

    /// The part of this vector that is square to `direction`: what is left of a movement that
    /// slides along a wall with that normal.
    pub fn reject_from(self, direction: Self) -> Self {
        self - self.project_onto(direction)
    }

    /// This vector as it bounces off a surface with the given normal, of any length.
    pub fn reflect(self, normal: Self) -> Self {
        let along = self.project_onto(normal);
        self - along - along
    }

    /// The angle between two directions, from 0° to 180°. It is zero if either vector is.
    pub fn angle_between(self, other: Self) -> Angle {
        let (Some(FineUnit(a)), Some(FineUnit(b))) = (
            FineUnit::new(self.to_bits()),
            FineUnit::new(other.to_bits()),
        ) else {
            return Angle::ZERO;
        };
        let narrow = |wide: i64| (wide >> FineUnit::FRACTION_BITS) as i32;
        let sine = Self::from_bits(wide_cross(a, b).map(narrow)).length();
        let cosine = narrow(Self::from_bits(a).wide_dot(Self::from_bits(b)));
        Angle::atan2(sine, Fixed::from_bits(cosine))
    }

    /// The turn about y that points +z, the front of a glTF model, along this vector.
    #[doc(alias = "heading")]
    pub const fn yaw(self) -> Angle {
        Angle::atan2(self.x, self.z)
    }

    /// The level direction of length one that has this [`yaw`](Self::yaw).
    #[inline]
    pub const fn from_yaw(yaw: Angle) -> Self {
        Self::new(yaw.sin(), Fixed::ZERO, yaw.cos())
    }
}
