//! The middle distances of a view, where most billboards are. There, view space in 256ths of a unit
//! is both fine enough and small enough for 16 bits, so placing and culling take few instructions.

use crate::gx::bits::pair;
use crate::math::divider::div64_32;
use crate::math::multiply::{times_high_half, times_low_half};
use crate::math::{Camera, Fixed, Vec3};

/// How many bits a coordinate loses here.
pub(super) const SHIFT: u32 = 4;
/// The largest half size of a box.
pub(super) const MOST_REACH: i32 = 4095;

/// The extra fraction bits of a sum, which keep the rounding of its terms from showing.
const GUARD: u32 = 2;

/// Any nearer, and a step would be over a third of a pixel.
const NEAREST: i32 = 2 << (12 - SHIFT);
/// How far from the axis a side may be, so that a box that crosses it still fits.
const WIDEST: i64 = i16::MAX as i64 - 2 * MOST_REACH as i64 - 256;
/// What each side is moved out by, to cover its own rounding and that of a box.
const MARGIN: i64 = 4;

/// A side of the view volume (frustum): a coordinate that changes evenly with distance.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(8))]
struct Side {
    /// With 16 fraction bits.
    slope: i32,
    base: i32,
}

impl Side {
    #[inline(always)]
    fn at(&self, z: i32) -> i32 {
        times_low_half(self.slope, z, self.base)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Midrange {
    /// For each axis, the view matrix's column in three halfwords and its translation, all with
    /// [`GUARD`] more bits.
    columns: [[i32; 3]; 3],
    /// The lowest z that is covered, and how many are.
    depths: (i32, u32),
    left: Side,
    right: Side,
    /// Half the height. Of a view whose middle is off the axis, it is the larger part.
    top: Side,
    /// The largest slope, without its sign.
    steepest: Side,
}

impl Midrange {
    /// It covers nothing if the projection is turned or slanted, or the view magnifies twofold.
    pub fn new(camera: &Camera) -> Self {
        let rows = camera.projection.rows.map(|row| row.to_bits());
        let [x, y, z, origin] = rows;
        let [a, b, c, place] = camera.view.rows.map(Vec3::to_bits);
        let is_small = |element: &i32| element.unsigned_abs() < 1 << (15 - GUARD);
        if x[1] | x[2] | x[3] | y[0] | y[2] | y[3] != 0
            || x[0] == 0
            || y[1] == 0
            || ![a, b, c].as_flattened().iter().all(is_small)
        {
            return Self::default();
        }

        let distance = |plane: Option<Fixed>| plane.map_or(i32::MAX, Fixed::to_bits) >> SHIFT;
        let nearest = distance(camera.near_plane()).max(NEAREST);
        let farthest = distance(camera.far_plane()).min(i16::MAX as i32 - MOST_REACH);
        let (mut sides, mut steepest, mut widest) = ([Side::default(); 4], 0, 0);
        for (index, side) in sides.iter_mut().enumerate() {
            // Where the clip coordinate is ±w.
            let (axis, outwards) = (index / 2, index as i64 % 2 * 2 - 1);
            let scale = rows[axis][axis];
            let sign = outwards * i64::from(scale.signum());
            let solve =
                |row: [i32; 4], bits: u32| match sign * i64::from(row[3]) - i64::from(row[axis]) {
                    0 => 0,
                    gap => div64_32(gap << bits, scale),
                };
            let (slope, base) = (solve(z, 16), solve(origin, 12 - SHIFT) + outwards * MARGIN);
            (steepest, widest) = (slope.abs().max(steepest), base.abs().max(widest));
            (side.slope, side.base) = (slope as i32, base as i32);
        }
        if widest > WIDEST || steepest > i32::MAX.into() {
            return Self::default();
        }
        let (sideways, room) = (
            steepest * i64::from(farthest + MOST_REACH),
            (WIDEST - widest) << 16,
        );
        let farthest = match sideways > room {
            true => div64_32(room, steepest as i32) as i32 - MOST_REACH,
            false => farthest,
        };
        let [left, right, bottom, top] = sides;
        Self {
            columns: [0, 1, 2].map(|axis| {
                let [a, b, c] = [a, b, c].map(|row| (row[axis] << GUARD) as i16);
                // Half a step, and half a guard bit for each of the four terms that round down.
                let rounding = (1 << GUARD) / 2 + 2;
                [
                    pair(a, b) as i32,
                    c.into(),
                    (place[axis] >> (SHIFT - GUARD)) + rounding,
                ]
            }),
            depths: (-farthest, farthest.saturating_sub(nearest).max(0) as u32),
            left,
            right,
            top: Side {
                slope: top.slope.min(-bottom.slope),
                base: top.base.max(-bottom.base),
            },
            steepest: Side {
                slope: steepest as i32,
                base: 0,
            },
        }
    }

    /// A point of the world, in view space.
    #[inline(always)]
    pub fn place(&self, point: Vec3) -> [i32; 3] {
        let [x, y, z] = point.to_bits();
        let along = |[first_two, third, origin]: [i32; 3]| {
            let sum = times_high_half(y, first_two, times_low_half(x, first_two, origin));
            times_low_half(z, third, sum) >> GUARD
        };
        [
            along(self.columns[0]),
            along(self.columns[1]),
            along(self.columns[2]),
        ]
    }

    #[inline(always)]
    pub fn covers(&self, z: i32) -> bool {
        (z.wrapping_sub(self.depths.0) as u32) < self.depths.1
    }

    /// Whether something that reaches so far each way from a point, whose z is covered, may be in view.
    #[inline(always)]
    pub fn shows(&self, [x, y, z]: [i32; 3], [across, up]: [i32; 2]) -> bool {
        if x + across < self.left.at(z) || x - across > self.right.at(z) {
            return false;
        }
        let half = self.top.at(z) + up;
        (y + half) as u32 <= (half as u32) << 1
    }

    /// How far a side can move over so much depth.
    #[inline(always)]
    pub fn slack(&self, depth: i32) -> i32 {
        self.steepest.at(depth)
    }
}
