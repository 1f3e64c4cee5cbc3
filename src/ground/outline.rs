//! A convex polygon cut out by half-planes, in integers, with a bound on its rounding.
//!
//! Every point of the exact intersection is within `error` of the polygon along both axes. A cut
//! keeps that true by first moving its line out by `error`, then adding its own rounding to it.

use heapless::Vec;

use crate::math::divider;

/// No coordinate is larger than this, so that every product below fits 64 bits.
pub(super) const REACH: i32 = 1 << 29;

/// A rectangle, and a corner for each of a slab's 15 lines, with some to spare.
pub(super) const MAX_CORNERS: usize = 22;

/// How far [`crossing`] can be off: two for its fraction of an edge, one for the last shift.
const CROSSING_ERROR: i32 = 3;

pub(super) type Point = [i32; 2];

/// The points at which `a·u + b·v + offset` is not negative.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfPlane {
    a: i32,
    b: i32,
    offset: i64,
}

impl HalfPlane {
    const COEFFICIENT_BITS: u32 = 30;

    /// The given half-plane or, if its terms must be shortened, one that holds it.
    #[inline]
    pub fn new(a: i64, b: i64, offset: i128) -> Self {
        let bits = 64 - (a.unsigned_abs() | b.unsigned_abs()).leading_zeros();
        let (a, b, offset) = match bits.saturating_sub(Self::COEFFICIENT_BITS) {
            0 => (a, b, offset),
            // Each coefficient loses less than 1, and multiplies at most `REACH`.
            shift => (
                a >> shift,
                b >> shift,
                (offset >> shift) + i128::from(2 * REACH + 1),
            ),
        };
        Self {
            a: a as i32,
            b: b as i32,
            // Past this, the line is out of reach and only the sign matters.
            offset: offset.clamp(-1 << 61, 1 << 61) as i64,
        }
    }

    #[inline]
    fn widened(self, distance: i32) -> Self {
        let steepest = i64::from(self.a.abs()) + i64::from(self.b.abs());
        Self {
            offset: self.offset + steepest * i64::from(distance),
            ..self
        }
    }

    #[inline]
    fn at(&self, [u, v]: Point) -> i64 {
        i64::from(self.a) * i64::from(u) + i64::from(self.b) * i64::from(v) + self.offset
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Outline {
    corners: Vec<Point, MAX_CORNERS>,
    error: i32,
}

impl Outline {
    pub fn rectangle(low: Point, high: Point) -> Self {
        if low[0] > high[0] || low[1] > high[1] {
            return Self::default();
        }
        Self {
            corners: Vec::from_array([low, [high[0], low[1]], high, [low[0], high[1]]]),
            error: 0,
        }
    }

    #[inline]
    pub fn corners(&self) -> &[Point] {
        &self.corners
    }

    #[inline]
    pub fn error(&self) -> i32 {
        self.error
    }

    /// Removes what is outside `side`.
    pub fn cut(&mut self, side: HalfPlane) {
        let side = side.widened(self.error);
        let Some(&last) = self.corners.last() else {
            return;
        };
        let mut kept = Vec::<Point, MAX_CORNERS>::new();
        let mut previous = (last, side.at(last));
        let mut crossed = false;
        for &corner in &self.corners {
            let next = (corner, side.at(corner));
            let between = match (previous.1 >= 0, next.1 >= 0) {
                (true, false) => Some(crossing(previous, next)),
                (false, true) => Some(crossing(next, previous)),
                _ => None,
            };
            crossed |= between.is_some();
            // Rounding can dent a sliver so that it gains corners. Uncut, it still holds the rest.
            if between.is_some_and(|point| kept.push(point).is_err())
                || (next.1 >= 0 && kept.push(corner).is_err())
            {
                return;
            }
            previous = next;
        }
        if crossed || kept.is_empty() {
            self.corners.clone_from(&kept);
            self.error += CROSSING_ERROR;
        }
    }

    /// The least and greatest second coordinate, rounded outwards.
    pub fn v_range(&self) -> Option<(i32, i32)> {
        let along = self.corners.iter().map(|corner| corner[1]);
        Some((along.clone().min()? - self.error, along.max()? + self.error))
    }
}

/// Where an edge leaves a half-plane, given each end and the half-plane's value there.
fn crossing((inside, above): (Point, i64), (outside, below): (Point, i64)) -> Point {
    let fall = above - below;
    let shift = 33u32.saturating_sub(fall.leading_zeros());
    let fraction = divider::div64_32((above >> shift) << 30, (fall >> shift) as i32) as i32;
    [0, 1].map(|axis| {
        let length = i64::from(outside[axis] - inside[axis]);
        inside[axis] + ((length * i64::from(fraction)) >> 30) as i32
    })
}
