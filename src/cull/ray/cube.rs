//! Segments against range cubes: the inner loop of picking, so in 64 bits.

use super::{Hit, Segment, Shape};
use crate::cull::RangeCube;
use crate::math::divider;

/// A fraction of the segment, in 0..=1.
#[derive(Clone, Copy)]
struct Ratio {
    part: u32,
    whole: u32,
}

impl Ratio {
    #[inline]
    fn is_below(self, other: Self) -> bool {
        u64::from(self.part) * u64::from(other.whole)
            < u64::from(other.part) * u64::from(self.whole)
    }
}

/// A cube is solid: a segment that starts inside meets it at its start.
impl Shape for RangeCube {
    fn first_hit(&self, segment: &Segment) -> Option<Hit> {
        let (starts, ends) = (segment.start.to_bits(), segment.end.to_bits());
        let (lows, highs) = (self.min().to_bits(), self.max().to_bits());
        let (mut enter, mut leave) = (Ratio { part: 0, whole: 1 }, Ratio { part: 1, whole: 1 });

        for axis in 0..3 {
            let (start, end, low, high) = (starts[axis], ends[axis], lows[axis], highs[axis]);
            if start.max(end) < low || start.min(end) > high {
                return None;
            }
            let within = |value| low <= value && value <= high;
            let at = |face: i32| Ratio {
                part: face.abs_diff(start),
                whole: end.abs_diff(start),
            };
            let (first, last) = if start < end {
                (low, high)
            } else {
                (high, low)
            };
            if !within(start) && enter.is_below(at(first)) {
                enter = at(first);
            }
            if !within(end) && at(last).is_below(leave) {
                leave = at(last);
            }
        }
        if leave.is_below(enter) {
            return None;
        }
        Some(segment.hit_at(divider::div64(i64::from(enter.part) << 31, enter.whole.into()) as u32))
    }
}
