//! Floating-point vectors, for the model as the artist made it.
//!
//! The arithmetic is spelled out and inlined: build scripts are compiled with little or no
//! optimisation, and there an array's `map` or an iterator takes many times as long as the sums.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vector(pub [f64; 3]);

impl Vector {
    pub const ZERO: Self = Self([0.0; 3]);
    pub const ONE: Self = Self([1.0; 3]);

    #[inline(always)]
    pub fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self([f(self.0[0]), f(self.0[1]), f(self.0[2])])
    }

    #[inline(always)]
    pub fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        let ([ax, ay, az], [bx, by, bz]) = (self.0, other.0);
        Self([f(ax, bx), f(ay, by), f(az, bz)])
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        let ([ax, ay, az], [bx, by, bz]) = (self.0, other.0);
        Self([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The magnitude of the largest component.
    pub fn reach(self) -> f64 {
        let [x, y, z] = self.0;
        z.abs().max(y.abs().max(x.abs().max(0.0)))
    }

    /// The index of the largest component.
    pub fn longest_axis(self) -> usize {
        (0..3)
            .find(|&axis| self.0[axis].abs() == self.reach())
            .unwrap_or(0)
    }

    /// The unit vector, unless there is no direction to keep.
    pub fn normalized(self) -> Option<Self> {
        let length = self.length();
        length.is_normal().then(|| self.map(|value| value / length))
    }

    pub fn lerp(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// A key under which equal vectors meet; adding 0 turns −0 into 0.
    pub fn key(self) -> [u64; 3] {
        let [x, y, z] = (self + Self::ZERO).0;
        [x.to_bits(), y.to_bits(), z.to_bits()]
    }
}

/// The normal of an anticlockwise triangle, as long as twice its area.
pub(crate) fn area_normal([a, b, c]: [Vector; 3]) -> Vector {
    (b - a).cross(c - a)
}

/// The lowest and the highest corner of the box round some points.
pub(crate) fn bounds(points: impl IntoIterator<Item = Vector>) -> (Vector, Vector) {
    let empty = (Vector([f64::INFINITY; 3]), Vector([f64::NEG_INFINITY; 3]));
    points.into_iter().fold(empty, |(low, high), point| {
        (low.zip(point, f64::min), high.zip(point, f64::max))
    })
}

impl<T: Into<f64>> From<[T; 3]> for Vector {
    fn from(components: [T; 3]) -> Self {
        Self(components.map(Into::into))
    }
}

impl Add for Vector {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self([
            self.0[0] + other.0[0],
            self.0[1] + other.0[1],
            self.0[2] + other.0[2],
        ])
    }
}

impl Sub for Vector {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self([
            self.0[0] - other.0[0],
            self.0[1] - other.0[1],
            self.0[2] - other.0[2],
        ])
    }
}

/// Component by component, as colours multiply.
impl Mul for Vector {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self([
            self.0[0] * other.0[0],
            self.0[1] * other.0[1],
            self.0[2] * other.0[2],
        ])
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}
