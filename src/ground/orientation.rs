//! A rotation that can be added to for ever: a unit quaternion with 30 fraction bits.
//!
//! A 20.12 matrix loses its shape within seconds of being multiplied each frame, and cannot hold
//! a turn of less than 1/70 of a degree at all.

use crate::math::Angle;

pub(super) const FRACTION_BITS: u32 = 30;
const ONE: i32 = 1 << FRACTION_BITS;

/// The vector part, then the scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Orientation([i32; 4]);

impl Orientation {
    pub const IDENTITY: Self = Self([0, 0, 0, ONE]);

    /// A right-handed turn about the x, y or z axis.
    pub fn about(axis: usize, angle: Angle) -> Self {
        let (sin, cos) = half_angle_sin_cos(angle);
        let mut parts = [0, 0, 0, cos];
        parts[axis] = sin;
        Self(parts)
    }

    /// This rotation, then `next`.
    pub fn then(self, next: Self) -> Self {
        let [x, y, z, w] = next.0.map(i64::from);
        let [a, b, c, d] = self.0.map(i64::from);
        let product = [
            w * a + x * d + y * c - z * b,
            w * b - x * c + y * d + z * a,
            w * c + x * b - y * a + z * d,
            w * d - x * a - y * b - z * c,
        ];
        Self(product.map(round)).normalized()
    }

    /// One Newton step towards unit length, which is all that one product's rounding needs.
    fn normalized(self) -> Self {
        let squared: i64 = self.0.iter().map(|&part| wide_product(part, part)).sum();
        let correction = round((wide_product(ONE, ONE) - squared) / 2);
        Self(self.0.map(|part| part + product(part, correction)))
    }

    /// Where the x, y and z axes go, with [`FRACTION_BITS`].
    pub fn axes(self) -> [[i32; 3]; 3] {
        let [x, y, z, w] = self.0;
        let twice = |a, b, c, d| round(2 * (wide_product(a, b) + wide_product(c, d)));
        let along =
            |a, b| round(wide_product(ONE, ONE) - 2 * (wide_product(a, a) + wide_product(b, b)));
        [
            [along(y, z), twice(x, y, z, w), twice(x, z, -y, w)],
            [twice(x, y, -z, w), along(x, z), twice(y, z, x, w)],
            [twice(x, z, y, w), twice(y, z, -x, w), along(x, y)],
        ]
    }
}

/// The sine and cosine of half of `angle`, taken as less than half a turn either way.
fn half_angle_sin_cos(angle: Angle) -> (i32, i32) {
    /// π, with 44 fraction bits: the radians in half an `Angle` step have 60.
    const PI: i64 = (core::f64::consts::PI * (1u64 << 44) as f64) as i64;
    /// 1/n!, as far as it matters for a right angle.
    const INVERSE_FACTORIALS: [i64; 16] = {
        let mut table = [1 << 60; 16];
        let mut n = 1;
        while n < table.len() {
            table[n] = table[n - 1] / n as i64;
            n += 1;
        }
        table
    };

    let radians = round(i64::from(angle.to_bits() as i16) * PI);
    let squared = wide_product(radians, radians) >> FRACTION_BITS;
    let series = |first: usize| {
        let terms = INVERSE_FACTORIALS[first..].iter().step_by(2).rev();
        terms.fold(0, |sum, term| round(term - i64::from(sum) * squared))
    };
    (product(series(1), radians), series(0))
}

#[inline]
fn wide_product(a: i32, b: i32) -> i64 {
    i64::from(a) * i64::from(b)
}

#[inline]
fn product(a: i32, b: i32) -> i32 {
    round(wide_product(a, b))
}

/// To the nearest: rounding down would push every turn the same way.
#[inline]
fn round(wide: i64) -> i32 {
    ((wide + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS) as i32
}
