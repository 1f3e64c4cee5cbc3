//! Vector arithmetic that never rounds.
//!
//! A difference of points takes 33 bits, a cross product of two 66, and a triple product 101.

use crate::math::Vec3;

pub(super) type Exact = [i128; 3];

pub(super) const ZERO: Exact = [0; 3];

/// The vector from `from` to `to`.
#[inline]
pub(super) fn between(from: Vec3, to: Vec3) -> Exact {
    let (from, to) = (from.to_bits(), to.to_bits());
    [0, 1, 2].map(|axis| i128::from(to[axis]) - i128::from(from[axis]))
}

pub(super) fn cross(a: &Exact, b: &Exact) -> Exact {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub(super) fn dot(a: &Exact, b: &Exact) -> i128 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The normal on the side from which the corners run anticlockwise; zero if they are in line.
pub(super) fn normal([a, b, c]: [Vec3; 3]) -> Exact {
    cross(&between(a, b), &between(a, c))
}

/// The axis along which `vector` is longest.
pub(super) fn main_axis(vector: &Exact) -> usize {
    let [x, y, z] = vector.map(i128::unsigned_abs);
    if x >= y && x >= z {
        0
    } else {
        1 + usize::from(z > y)
    }
}

/// `part / whole` in 2³¹ths, rounded down, if that lies in 0..=1. `whole` must not be 0.
pub(super) fn progress(part: i128, whole: i128) -> Option<u32> {
    let (mut part, whole) = if whole < 0 {
        (-part, -whole)
    } else {
        (part, whole)
    };
    if part < 0 || part > whole {
        return None;
    }
    // Long division: the shifted numerator would not fit 128 bits.
    let mut quotient = 0;
    for _ in 0..32 {
        let fits = part >= whole;
        quotient = quotient << 1 | u32::from(fits);
        part = (if fits { part - whole } else { part }) << 1;
    }
    Some(quotient)
}
