//! Walking a tree of 16-bit boxes, nearest first.

use core::ops::Range;

use super::layout::*;
use crate::collide::unit::{Share, reach};
use crate::math::Vec3;
use crate::math::vector::wide_cross;

/// A search's region on a tree's grid: a box that moves.
pub(super) struct Probe {
    start: Vec3,
    motion: Vec3,
    /// The box round the part of the way that still matters, within 16 bits.
    pub low: [i32; 3],
    pub high: [i32; 3],
    line: Option<Line>,
    /// Whether it stands for the region at all.
    pub prunes: bool,
}

impl Probe {
    /// The largest coordinate that it takes.
    pub const REACH: i32 = 1 << 29;

    #[inline]
    pub fn new(start: Vec3, motion: Vec3, half_size: Vec3, limit: Share) -> Self {
        let line = Line::new(start, motion, half_size);
        let mut probe = Self {
            start,
            motion,
            low: [0; 3],
            high: [0; 3],
            line,
            prunes: true,
        };
        probe.fit(half_size, limit);
        probe
    }

    /// One that leaves nothing out.
    pub fn everything() -> Self {
        let half_size = Vec3::from_bits([Self::REACH; 3]);
        Self {
            prunes: false,
            ..Self::new(Vec3::ZERO, Vec3::ZERO, half_size, Share::ALL)
        }
    }

    #[inline(never)]
    pub fn fit(&mut self, half_size: Vec3, limit: Share) {
        let motion = if limit == Share::ALL {
            self.motion
        } else {
            limit.of(self.motion)
        };
        let (start, motion, half) = (self.start.to_bits(), motion.to_bits(), half_size.to_bits());
        let short = |value: i32| value.clamp(i16::MIN.into(), i16::MAX.into());
        for axis in 0..3 {
            self.low[axis] = short(start[axis] + motion[axis].min(0) - half[axis]);
            self.high[axis] = short(start[axis] + motion[axis].max(0) + half[axis]);
        }
    }

    #[inline(always)]
    fn touches(&self, node: &NodeWords) -> bool {
        let overlaps = |axis: usize| {
            high_half(node[axis]) >= self.low[axis] && low_half(node[axis]) <= self.high[axis]
        };
        overlaps(0)
            && overlaps(2)
            && overlaps(1)
            && self.line.as_ref().is_none_or(|line| line.touches(node))
    }
}

/// The endless line of a long motion, which misses most of what the box round that motion holds.
///
/// Seen along each axis, it must pass within a node's outline. Coordinates are doubled, so that a
/// node's centre and half size are the sum and difference of its ends.
struct Line {
    direction: [i16; 3],
    steepness: [i16; 3],
    /// The cross product of a point on the line and `direction`.
    moment: [i32; 3],
    /// The moving box's own outline, and room for the rounding of `direction`.
    slack: [i32; 3],
}

impl Line {
    const DIRECTION_BITS: u32 = 13;

    #[inline]
    fn new(start: Vec3, motion: Vec3, half_size: Vec3) -> Option<Self> {
        let (length, width) = (reach(motion).to_bits(), reach(half_size).to_bits());
        let [x, y, z] = motion.to_bits();
        let is_along_axis = x | y == 0 || y | z == 0 || z | x == 0;
        if is_along_axis || length <= 2 * width || width > i16::MAX.into() {
            return None;
        }
        let shift = (32 - length.leading_zeros()).saturating_sub(Self::DIRECTION_BITS);
        let direction = [
            (x >> shift) as i16,
            (y >> shift) as i16,
            (z >> shift) as i16,
        ];
        let steepness = [direction[0].abs(), direction[1].abs(), direction[2].abs()];
        let rounding = if shift == 0 { 0 } else { 1 << 18 };
        let (moment, half) = (wide_cross(start.to_bits(), [x, y, z]), half_size.to_bits());
        let moment = |axis: usize| ((2 * moment[axis]) >> shift).clamp(-1 << 30, 1 << 30) as i32;
        let slack = |u: usize, v: usize| {
            2 * (half[u] * i32::from(steepness[v]) + half[v] * i32::from(steepness[u])) + rounding
        };
        Some(Self {
            direction,
            steepness,
            moment: [moment(0), moment(1), moment(2)],
            slack: [slack(1, 2), slack(2, 0), slack(0, 1)],
        })
    }

    #[inline(always)]
    fn touches(&self, node: &NodeWords) -> bool {
        let center = |axis: usize| (node[axis] >> 16).wrapping_add(node[axis]) as i16;
        let half = |axis: usize| (node[axis] >> 16).wrapping_sub(node[axis]) as i16;
        let product = |a: i16, b: i16| i32::from(a) * i32::from(b);
        let passes = |axis: usize, u: usize, v: usize| {
            let side = self.moment[axis] + product(center(v), self.direction[u])
                - product(center(u), self.direction[v]);
            side.abs()
                <= self.slack[axis]
                    + product(half(u), self.steepness[v])
                    + product(half(v), self.steepness[u])
        };
        passes(1, 2, 0) && passes(0, 1, 2) && passes(2, 0, 1)
    }
}

/// The leaves that a probe touches. The probe may shrink between them.
pub(super) struct Walk<'a> {
    nodes: &'a [NodeWords],
    waiting: heapless::Vec<u32, MAX_DEPTH>,
    /// Ends the walk of a damaged tree, whose links may form a loop.
    branches_left: usize,
}

impl<'a> Walk<'a> {
    #[inline(always)]
    pub fn new(nodes: &'a [NodeWords]) -> Self {
        let mut walk = Self {
            nodes,
            waiting: heapless::Vec::new(),
            branches_left: nodes.len(),
        };
        _ = walk.waiting.push(0);
        walk
    }

    /// The items of the next leaf.
    #[inline(never)]
    pub fn next(&mut self, probe: &Probe) -> Option<Range<usize>> {
        let start = probe.start.to_bits();
        let mut index = self.waiting.pop()?;
        loop {
            let node = self.nodes.get(index as usize)?;
            if !probe.touches(node) {
                index = self.waiting.pop()?;
                continue;
            }
            let (first, count) = (node[3] >> FIRST_SHIFT, node[3] & COUNT_MASK);
            if count != 0 {
                return Some(first as usize..(first + count) as usize);
            }
            self.branches_left = self.branches_left.checked_sub(1)?;
            let axis = ((node[3] >> AXIS_SHIFT) as usize & 3).min(2);
            let is_above =
                u32::from(2 * start[axis] > low_half(node[axis]) + high_half(node[axis]));
            self.waiting.push(first + 1 - is_above).ok()?;
            index = first + is_above;
        }
    }
}
