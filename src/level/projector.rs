//! Where a box of the grid is on the screen, in 32-bit arithmetic and without a division.

use super::grid::{Grid, GridBox};
use crate::math::{Camera, Vec3};

/// The screen runs from minus this to this, both across and down.
pub(super) const EDGE: i32 = 1 << 10;

/// A point's nearness is 2 to this power, over its w. It is linear across a flat polygon.
pub(super) const NEARNESS_BITS: u32 = 33;

/// A corner with less w counts as behind the eye.
const LEAST_W: i32 = 1 << 12;

/// The camera's x, y and w for a point of the grid, all at one scale. y runs down.
pub(super) struct Projector {
    /// For each of the grid's axes, what a step along it adds. Each is below 2¹³.
    pub axes: [[i32; 3]; 3],
    /// At the grid's origin, modulo 2³².
    origin: [i32; 3],
    /// The w of the near plane.
    pub near: i64,
}

/// The rectangle round a box on the screen. It may reach past the edges.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub low: [i32; 2],
    pub high: [i32; 2],
    /// No point of the box is nearer. It is `i32::MAX` if the box reaches behind the eye.
    pub nearness: i32,
}

impl Projector {
    /// The rounding is least at `anchor`, which is the point of the grid nearest to the eye.
    pub fn new(camera: &Camera, grid: &Grid, anchor: [i32; 3]) -> Self {
        let rows = camera
            .projection
            .rows
            .map(|row| row.to_bits().map(i64::from));
        let project = |vector: Vec3, w: i64| {
            let [x, y, z] = vector.to_bits().map(i64::from);
            [(0, 1), (1, -1), (3, 1)].map(|(column, sign): (usize, i64)| {
                let terms = [x, y, z, w].into_iter().zip(&rows);
                let sum = terms.fold(0, |sum: i64, (value, row)| {
                    sum.wrapping_add(value * row[column])
                });
                sum.wrapping_mul(sign)
            })
        };
        let [x, y, z, _] = camera.view.rows;
        let axes = [x, y, z].map(|axis| project(axis, 0));
        let per_step = |clip: i64| clip.clamp(-1 << 50, 1 << 50) << 12 >> grid.shift;
        let at_anchor = project(camera.view.transform_point(grid.to_world(anchor)), 1 << 12);
        let at_anchor = at_anchor.map(per_step);

        let bits = |values: &[i64]| {
            let all = values
                .iter()
                .fold(0, |all, value| all | value.unsigned_abs());
            u64::BITS - all.leading_zeros()
        };
        let shift = (bits(axes.as_flattened()).saturating_sub(13))
            .max(bits(&at_anchor).saturating_sub(28))
            .max(1);
        let narrow = |value: i64| (((value >> (shift - 1)) + 1) >> 1) as i32;
        let axes = axes.map(|axis| axis.map(narrow));
        let origin = [0, 1, 2].map(|part| {
            let moved: i32 = (0..3).map(|axis| axes[axis][part] * anchor[axis]).sum();
            narrow(at_anchor[part]) - moved
        });
        let near = camera.near_plane().unwrap_or_default().wide() * camera.w_scale().wide();
        Self {
            axes,
            origin,
            near: per_step(near) >> shift,
        }
    }

    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.level_outline")
    )]
    #[inline(never)]
    pub fn outline(&self, bounds: &GridBox) -> Outline {
        let [a, b, c] =
            [0, 1, 2].map(|axis| scaled(self.axes[axis], 2 * i32::from(bounds.half[axis])));
        let low = bounds.low();
        let first = (0..3).fold(self.origin, |sum, axis| {
            add(sum, scaled(self.axes[axis], low[axis]))
        });
        let least_w = [a, b, c]
            .iter()
            .fold(first[2], |w, edge| w.wrapping_add(edge[2].min(0)));
        if least_w < LEAST_W {
            return outline_past_eye(first, [a, b, c]);
        }
        let mut outline = Outline::EMPTY;
        for corner in [first, add(first, a)] {
            for corner in [corner, add(corner, b)] {
                outline.include(corner);
                outline.include(add(corner, c));
            }
        }
        let nearness = inverse(least_w) >> (42 - NEARNESS_BITS);
        outline.widened(nearness + (nearness >> 8) + 1)
    }
}

/// A corner behind the eye has no place on the screen. Each side of the rectangle round the others
/// holds if that corner is on the inner side of the plane through it, and otherwise gives way.
#[inline(never)]
fn outline_past_eye(first: [i32; 3], edges: [[i32; 3]; 3]) -> Outline {
    let mut corners = [first; 8];
    for (axis, edge) in edges.into_iter().enumerate() {
        for index in 0..1 << axis {
            corners[index + (1 << axis)] = add(corners[index], edge);
        }
    }
    let mut outline = Outline::EMPTY;
    for &corner in corners.iter().filter(|corner| corner[2] >= LEAST_W) {
        outline.include(corner);
    }
    for axis in 0..2 {
        outline.low[axis] = outline.low[axis].clamp(-EDGE, EDGE);
        outline.high[axis] = outline.high[axis].clamp(-EDGE, EDGE);
        for corner in corners.iter().filter(|corner| corner[2] < LEAST_W) {
            let beyond = |side: i32| {
                i64::from(corner[axis]) * i64::from(EDGE) - i64::from(side) * i64::from(corner[2])
            };
            if beyond(outline.low[axis]) < 0 {
                outline.low[axis] = -EDGE;
            }
            if beyond(outline.high[axis]) > 0 {
                outline.high[axis] = EDGE;
            }
        }
    }
    outline.widened(i32::MAX)
}

impl Outline {
    const EMPTY: Self = Self {
        low: [i32::MAX; 2],
        high: [i32::MIN; 2],
        nearness: 0,
    };

    #[inline(always)]
    fn include(&mut self, [x, y, w]: [i32; 3]) {
        let inverse = i64::from(inverse(w));
        for (axis, value) in [x, y].into_iter().enumerate() {
            let place = ((i64::from(value) * inverse) >> 32) as i32;
            self.low[axis] = self.low[axis].min(place);
            self.high[axis] = self.high[axis].max(place);
        }
    }

    /// By the error of the reciprocals.
    #[inline(always)]
    fn widened(self, nearness: i32) -> Self {
        Self {
            low: [self.low[0] - 1, self.low[1] - 1],
            high: [self.high[0] + 2, self.high[1] + 2],
            nearness,
        }
    }

    /// The part of it that is on the screen, if there is any.
    #[inline(always)]
    pub fn on_screen(&self) -> Option<Self> {
        let low = [self.low[0].max(-EDGE), self.low[1].max(-EDGE)];
        let high = [self.high[0].min(EDGE), self.high[1].min(EDGE)];
        (low[0] < high[0] && low[1] < high[1]).then_some(Self { low, high, ..*self })
    }

    #[inline(always)]
    pub fn size(&self) -> [i32; 2] {
        [self.high[0] - self.low[0], self.high[1] - self.low[1]]
    }
}

#[inline(always)]
fn add(a: [i32; 3], b: [i32; 3]) -> [i32; 3] {
    [
        a[0].wrapping_add(b[0]),
        a[1].wrapping_add(b[1]),
        a[2].wrapping_add(b[2]),
    ]
}

#[inline(always)]
fn scaled([x, y, w]: [i32; 3], factor: i32) -> [i32; 3] {
    [x * factor, y * factor, w * factor]
}

/// 2⁴² / `w`, for a `w` of at least [`LEAST_W`].
#[inline(always)]
fn inverse(w: i32) -> i32 {
    let (mantissa, zeros) = reciprocal(w as u32);
    (mantissa << 15).wrapping_shr(20u32.wrapping_sub(zeros)) as i32
}

/// 1 / `value` is the first result times 2^(the second − 47), within one part in a thousand.
#[inline(always)]
pub(super) fn reciprocal(value: u32) -> (u32, u32) {
    static MANTISSAS: [u16; 512] = {
        let (mut table, mut index) = ([0; 512], 0);
        while index < table.len() {
            table[index] = ((1 << 26) / (1025 + 2 * index as u32)) as u16;
            index += 1;
        }
        table
    };
    let zeros = value.leading_zeros();
    let index = value.wrapping_shl(zeros) >> 22 & 511;
    (MANTISSAS[index as usize].into(), zeros)
}
