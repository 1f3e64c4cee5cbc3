//! A joint's rotation, translation or scale as four 16-bit numbers, which the ARM9 multiplies in
//! one cycle.

use crate::gx::bits::{halves, pair};
use crate::math::{Fixed, Mat3, Quat};

/// The fraction bits of a quaternion's components, and of a share between two values.
pub const FRACTION_BITS: u32 = 14;

/// The fraction bits of a scale.
pub const SCALE_BITS: u32 = 10;

pub(super) const ONE: i32 = 1 << FRACTION_BITS;

/// x, y, z and w, two to a word. Translations and scales leave w at 0.
pub(super) type Value = [u32; 2];

/// How far a joint is from rest: its rotation, translation and scale.
pub(super) type Local = [Value; 3];

pub(super) const REST: Local = [
    pack([0, 0, 0, ONE]),
    pack([0; 4]),
    pack([1 << SCALE_BITS, 1 << SCALE_BITS, 1 << SCALE_BITS, 0]),
];

/// Four numbers as a key.
#[inline(always)]
pub const fn pack([x, y, z, w]: [i32; 4]) -> Value {
    [pair(x as i16, y as i16), pair(z as i16, w as i16)]
}

#[inline(always)]
pub(super) const fn unpack([low, high]: Value) -> [i32; 4] {
    let ([x, y], [z, w]) = (halves(low), halves(high));
    [x as i32, y as i32, z as i32, w as i32]
}

/// Compares words: `==` on arrays would call `memcmp`.
#[inline(always)]
pub(super) const fn same(a: Value, b: Value) -> bool {
    a[0] == b[0] && a[1] == b[1]
}

/// `a` and `b` in shares whose magnitudes sum to [`ONE`].
#[inline(always)]
pub(super) fn mix(a: Value, a_share: i16, b: Value, b_share: i16) -> Value {
    let lane = |a: i16, b: i16| {
        let sum = i32::from(a) * i32::from(a_share) + i32::from(b) * i32::from(b_share);
        ((sum + ONE / 2) >> FRACTION_BITS) as i16
    };
    let word = |a: u32, b: u32| {
        let ([a0, a1], [b0, b1]) = (halves(a), halves(b));
        pair(lane(a0, b0), lane(a1, b1))
    };
    [word(a[0], b[0]), word(a[1], b[1])]
}

/// Moves a joint `share` of the way to `target`, turning the shorter way round.
#[inline(always)]
pub(super) fn blend(local: &mut Local, target: &Local, share: i16) {
    let kept = ONE as i16 - share;
    if !same(local[0], target[0]) {
        let is_opposed = dot(unpack(local[0]), unpack(target[0])) < 0;
        let share = if is_opposed { -share } else { share };
        local[0] = mix(local[0], kept, target[0], share);
    }
    for channel in [1, 2] {
        if !same(local[channel], target[channel]) {
            local[channel] = mix(local[channel], kept, target[channel], share);
        }
    }
}

#[inline(always)]
fn dot([ax, ay, az, aw]: [i32; 4], [bx, by, bz, bw]: [i32; 4]) -> i32 {
    let sum = (ax * bx).wrapping_add(ay * by);
    sum.wrapping_add(az * bz).wrapping_add(aw * bw)
}

pub(super) fn from_quat(rotation: Quat) -> Value {
    let widened = |part: Fixed| part.to_bits() << (FRACTION_BITS - Fixed::FRACTION_BITS);
    pack(rotation.to_array().map(widened))
}

/// The rotation `first`, and then `second`.
pub(super) fn then(first: Value, second: Value) -> Value {
    let (first, [x, y, z, w]) = (unpack(first), unpack(second));
    let rows = [[w, -z, y, x], [z, w, -x, y], [-y, x, w, z], [-x, -y, -z, w]];
    pack(rows.map(|row| dot(row, first).wrapping_add(ONE / 2) >> FRACTION_BITS))
}

/// The matrix of a quaternion. Mixing leaves one shorter than 1, which this makes up for.
#[inline(always)]
pub(super) fn rotation_matrix(rotation: Value) -> Mat3 {
    let [x, y, z, w] = unpack(rotation);
    let factor = reciprocal(dot([x, y, z, w], [x, y, z, w]).wrapping_add(ONE / 2) >> FRACTION_BITS);
    let scaled = |part: i32| part.wrapping_mul(factor).wrapping_add(ONE / 2) >> FRACTION_BITS;
    let (sx, sy, sz) = (scaled(x), scaled(y), scaled(z));
    // Twice the sum of two products, with 12 fraction bits.
    let twice = |a: i32, b: i32, c: i32, d: i32| {
        let sum = a.wrapping_mul(b).wrapping_add(c.wrapping_mul(d));
        sum.wrapping_add(1 << 14) >> 15
    };
    Mat3::from_bits([
        4096 - twice(y, sy, z, sz),
        twice(x, sy, w, sz),
        twice(x, sz, -w, sy),
        twice(x, sy, -w, sz),
        4096 - twice(x, sx, z, sz),
        twice(y, sz, w, sx),
        twice(x, sz, w, sy),
        twice(y, sz, -w, sx),
        4096 - twice(x, sx, y, sy),
    ])
}

/// 1 / (1 − e) = (1 + e)(1 + e²)(1 + e⁴)…, which between two keys ends sooner than the divider.
#[inline(always)]
fn reciprocal(value: i32) -> i32 {
    let mut error = (ONE - value).clamp(-ONE / 2, ONE - ONE / 64);
    let mut result = ONE + error;
    loop {
        error = (error * error) >> FRACTION_BITS;
        if error == 0 {
            return result;
        }
        result += ((i64::from(result) * i64::from(error)) >> FRACTION_BITS) as i32;
    }
}
