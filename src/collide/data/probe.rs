//! A search's region on a tree's grid, and the tests that rule boxes and triangles out.
//!
//! These only choose what the exact tests see, so they may err, on the side of keeping. They use
//! the ARM9's 16-bit multiplies, and compare the halves of words where they lie.

use super::layout::{NodeWords, VertexWords, high_half, low_half};
use crate::collide::unit::{Share, reach};
use crate::math::multiply::{times_high_half, times_low_half};
use crate::math::{Vec3, divider};

/// A box that moves.
pub(super) struct Probe {
    /// The box round the part of the way that still matters, in the high halves of the words.
    low: [i32; 3],
    high: [i32; 3],
    pub start: [i32; 3],
    pub motion: Vec3,
    half_size: Vec3,
    /// For a long, slanting motion, which misses most of what the box round it holds.
    pub line: Option<Line>,
}

impl Probe {
    /// The largest coordinate that it takes.
    pub const REACH: i32 = 1 << 29;

    /// One that leaves nothing out.
    #[inline(always)]
    pub const fn everything() -> Self {
        Self {
            low: [i32::MIN; 3],
            high: [i32::MAX; 3],
            start: [0; 3],
            motion: Vec3::ZERO,
            half_size: Vec3::from_bits([Self::REACH; 3]),
            line: None,
        }
    }

    #[inline(always)]
    pub fn aim(&mut self, start: Vec3, motion: Vec3, half_size: Vec3, limit: Share) {
        (self.start, self.motion, self.half_size) = (start.to_bits(), motion, half_size);
        if motion != Vec3::ZERO {
            self.add_line();
        }
        self.shorten(limit);
    }

    #[inline(never)]
    pub fn shorten(&mut self, limit: Share) {
        let motion = if limit == Share::ALL {
            self.motion
        } else {
            limit.of(self.motion)
        };
        if let Some(line) = &mut self.line {
            line.length = reach(motion).to_bits() + 1;
        }
        let (motion, half) = (motion.to_bits(), self.half_size.to_bits());
        let short = |value: i32| value.clamp(i16::MIN.into(), i16::MAX.into()) << 16;
        for axis in 0..3 {
            self.low[axis] = short(self.start[axis] + motion[axis].min(0) - half[axis]);
            self.high[axis] = short(self.start[axis] + motion[axis].max(0) + half[axis]) | 0xFFFF;
        }
    }

    #[inline(always)]
    pub fn box_touches_node(&self, node: &NodeWords) -> bool {
        let overlaps = |axis: usize| {
            node[axis] as i32 >= self.low[axis] && (node[axis] << 16) as i32 <= self.high[axis]
        };
        overlaps(0) && overlaps(2) && overlaps(1)
    }

    #[inline(always)]
    pub fn touches_triangle(&self, vertices @ [a, b, c]: [&VertexWords; 3]) -> bool {
        let misses = |axis: usize, part: fn(&VertexWords) -> u32| {
            let (a, b, c) = (part(a) as i32, part(b) as i32, part(c) as i32);
            let (low, high) = (self.low[axis], self.high[axis]);
            if a < low {
                b < low && c < low
            } else {
                a > high && b > high && c > high
            }
        };
        self.line
            .as_ref()
            .is_none_or(|line| line.touches_triangle(vertices))
            && !(misses(1, |vertex| vertex[0])
                || misses(0, |vertex| vertex[0] << 16)
                || misses(2, |vertex| vertex[1] << 16))
    }

    #[inline(never)]
    fn add_line(&mut self) {
        let (motion @ [x, y, z], half) = (self.motion.to_bits(), self.half_size.to_bits());
        let (length, width) = (
            reach(self.motion).to_bits(),
            reach(self.half_size).to_bits(),
        );
        let is_along_axis = x | y == 0 || y | z == 0 || z | x == 0;
        if is_along_axis || length <= width || width > Line::MAX_WIDTH {
            return;
        }
        let slab = |axis: usize| Slab::new(self.start[axis], motion[axis], half[axis], length);
        let (along, across) = if x.abs() == length {
            (0, [1, 2])
        } else if y.abs() == length {
            (1, [2, 0])
        } else {
            (2, [0, 1])
        };
        let side = |across: usize| Side::new(self, along, across, length);
        self.line = Some(Line {
            backwards: u32::from(x < 0) | u32::from(y < 0) << 1 | u32::from(z < 0) << 2,
            length,
            slabs: [slab(0), slab(1), slab(2)],
            sides: [side(across[0]), side(across[1])],
        });
    }
}

/// A motion's line. A place on it is the distance gone along its longest axis.
pub(super) struct Line {
    /// A bit for each axis that it runs down.
    pub backwards: u32,
    length: i32,
    slabs: [Slab; 3],
    sides: [Side; 2],
}

impl Line {
    const MAX_WIDTH: i32 = 1 << 14;

    #[inline(always)]
    pub fn touches_node(&self, node: &NodeWords) -> bool {
        let (mut enter, mut leave) = (0, self.length);
        let mut passes = |axis: usize| {
            let Slab {
                rate,
                enter: before,
                leave: after,
            } = self.slabs[axis];
            let ends = (if rate < 0 {
                node[axis].rotate_left(16)
            } else {
                node[axis]
            }) as i32;
            enter = enter.max(times_low_half(rate, ends, before));
            leave = leave.min(times_high_half(rate, ends, after));
            enter <= leave
        };
        passes(0) && passes(2) && passes(1)
    }

    /// Seen along the line, the moving box is a rectangle round the origin.
    #[inline(always)]
    fn touches_triangle(&self, vertices: [&VertexWords; 3]) -> bool {
        let [first, second] = &self.sides;
        let Some(p) = first.straddled(vertices) else {
            return false;
        };
        let Some(q) = second.straddled(vertices) else {
            return false;
        };
        let (mut is_left, mut is_right) = (false, false);
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let area = p[from] * q[to] - q[from] * p[to];
            let slack =
                first.slack * (q[to] - q[from]).abs() + second.slack * (p[to] - p[from]).abs();
            is_left |= area > slack;
            is_right |= area < -slack;
        }
        !(is_left && is_right)
    }
}

/// Where on the line the moving box reaches a coordinate of one axis, and where it has passed it.
#[derive(Clone, Copy)]
struct Slab {
    /// The distance along the line for a step along the axis, with 16 fraction bits.
    rate: i32,
    /// The two places for the coordinate 0.
    enter: i32,
    leave: i32,
}

impl Slab {
    #[inline(always)]
    fn new(start: i32, motion: i32, half_size: i32, length: i32) -> Self {
        // A motion that hardly goes this way is made to, by a box that is wider to match.
        let least = (length >> 14) + 1;
        let rate = match motion.abs() {
            part if part == length => 1 << 16,
            part => divider::div64_32_low(i64::from(length) << 16, part.max(least)),
        };
        let spread = ((i64::from(half_size + least) * i64::from(rate)) >> 16)
            + i64::from((length >> 15) + 4);
        let rate = if motion < 0 { -rate } else { rate };
        let middle = (i64::from(-start) * i64::from(rate)) >> 16;
        // Further than this is off the line whatever the coordinate.
        const FAR: i64 = 2 * Probe::REACH as i64 + 4;
        let near = |place: i64| place.clamp(-FAR, FAR) as i32;
        Self {
            rate,
            enter: near(middle - spread),
            leave: near(middle + spread),
        }
    }
}

/// A plane that holds the line. Distances from it are on a scale of their own.
struct Side {
    normal: [i16; 3],
    /// The distance of the grid's origin, with 16 fraction bits.
    offset: i32,
    /// How far the moving box reaches from it, and room for rounding.
    slack: i32,
}

impl Side {
    const NORMAL_BITS: u32 = 13;

    #[inline(always)]
    fn new(probe: &Probe, along: usize, across: usize, length: i32) -> Self {
        // With its length made 30 bits, the motion is shifted by a constant from here on.
        let shift = length.leading_zeros() - 2;
        let (motion, half) = (probe.motion.to_bits(), probe.half_size.to_bits());
        let (forwards, sideways) = (motion[along] << shift, -(motion[across] << shift));
        let offset = i64::from(probe.start[across]) * i64::from(forwards)
            + i64::from(probe.start[along]) * i64::from(sideways);
        const DROPPED: u32 = 30 - Side::NORMAL_BITS;
        let (forwards, sideways) = (forwards >> DROPPED, sideways >> DROPPED);
        let mut normal = [0; 3];
        (normal[across], normal[along]) = (forwards as i16, sideways as i16);
        Self {
            normal,
            offset: (-offset >> DROPPED).clamp(-1 << 29, 1 << 29) as i32,
            slack: ((half[across] * forwards.abs() + half[along] * sideways.abs()) >> 16) + 4,
        }
    }

    /// The corners' distances, unless all are on one side and out of reach.
    #[inline(always)]
    fn straddled(&self, [a, b, c]: [&VertexWords; 3]) -> Option<[i32; 3]> {
        let [x, y, z] = self.normal.map(i32::from);
        let distance = |&[xy, last]: &VertexWords| {
            (self.offset + low_half(xy) * x + high_half(xy) * y + low_half(last) * z) >> 16
        };
        let (a, b, c, slack) = (distance(a), distance(b), distance(c), self.slack);
        let misses = if a > slack {
            b > slack && c > slack
        } else {
            a < -slack && b < -slack && c < -slack
        };
        (!misses).then_some([a, b, c])
    }
}
