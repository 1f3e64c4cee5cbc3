//! Where a box of the grid is on the screen, in 32-bit arithmetic and without a division.

use super::grid::{Grid, GridBox};
use crate::math::{Camera, Fixed, Vec3};

/// The screen runs from minus this to this, both across and down.
pub(super) const EDGE: i32 = 1 << EDGE_BITS;
const EDGE_BITS: u32 = 10;

/// A point's nearness is 2 to this power, over its w. It is linear across a flat polygon.
pub(super) const NEARNESS_BITS: u32 = 33;

/// A corner with less w counts as behind the eye.
const LEAST_W: i32 = 1 << 12;

/// The camera's x, y and w for a point of the grid, all at one scale. y runs down.
pub(super) struct Projector {
    /// For x, y and w, what a step along each of the grid's axes adds. Each is at most 2¹³.
    pub parts: [Triple; 3],
    /// At the grid's origin, modulo 2³².
    origin: [i32; 3],
    /// The magnitudes of w's part.
    depth: Triple,
    /// The magnitudes of w − x, w + x, w − y and w + y.
    sides: [Triple; 4],
    /// The w of the near plane, and a w that is surely past the far one.
    pub near: i32,
    far: i32,
    /// It is a perspective, with its near and far planes square to the view.
    pub is_plain: bool,
    #[cfg(nds)]
    pub constants: Constants,
}

/// The same numbers, in the order in which look.s loads them.
#[cfg(nds)]
#[derive(Default)]
#[repr(C)]
pub(super) struct Constants([u32; 19]);

/// Three numbers of 16 bits, in the form in which the ARM9 loads and multiplies them fastest.
#[derive(Clone, Copy)]
pub(super) struct Triple(u32, u32);

/// The rectangle round a box. It may reach past the edges of the screen.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Outline {
    pub low: [i32; 2],
    pub high: [i32; 2],
    /// No point of the box is nearer. It is `i32::MAX` if the box may reach the eye.
    pub nearness: i32,
}

impl Triple {
    fn new([x, y, z]: [i32; 3]) -> Self {
        Self(x as u32 & 0xFFFF | (y as u32) << 16, z as u32)
    }

    #[inline(always)]
    pub fn get(self) -> [i32; 3] {
        [
            self.0 as i16 as i32,
            self.0 as i32 >> 16,
            self.1 as i16 as i32,
        ]
    }

    #[inline(always)]
    fn dot(self, [x, y, z]: [i32; 3], start: i32) -> i32 {
        let [a, b, c] = self.get();
        start
            .wrapping_add(a * x)
            .wrapping_add(b * y)
            .wrapping_add(c * z)
    }
}

impl Projector {
    /// The rounding is least at `anchor`, which is the point of the grid nearest to the eye.
    pub fn new(camera: &Camera, grid: &Grid, anchor: [i32; 3]) -> Self {
        let rows = camera.projection.rows.map(|row| row.to_bits());
        let project = |vector: Vec3, w: i32| {
            let [x, y, z] = vector.to_bits();
            [(0, 1), (1, -1), (3, 1)].map(|(column, sign): (usize, i64)| {
                let terms = [x, y, z, w].into_iter().zip(&rows);
                let sum = terms.fold(0, |sum: i64, (value, row)| {
                    sum.wrapping_add(i64::from(value) * i64::from(row[column]))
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
        let parts = [0, 1, 2].map(|part| axes.map(|axis| narrow(axis[part])));
        let w_at = |distance: Fixed| {
            let w = per_step(distance.wide() * camera.w_scale().wide()) >> shift;
            w.clamp(0, 1 << 30) as i32
        };
        let near = camera.near_plane().unwrap_or_default();
        let is_plain = camera.w_scale() > Fixed::ZERO
            && near > Fixed::ZERO
            && [rows[0][2], rows[0][3], rows[1][2], rows[1][3], rows[3][3]] == [0; 5];
        // The nearer the near plane is, the more the hardware's rounding moves the far one.
        let doubt = near.to_bits().max(1).ilog2().saturating_sub(3).min(6);
        let far = camera
            .far_plane()
            .filter(|&far| is_plain && far > near && doubt > 1);
        let side = |part: usize, sign: i32| {
            Triple::new([0, 1, 2].map(|axis| (parts[2][axis] + sign * parts[part][axis]).abs()))
        };
        let projector = Self {
            parts: parts.map(Triple::new),
            origin: [0, 1, 2]
                .map(|part| narrow(at_anchor[part]) - Triple::new(parts[part]).dot(anchor, 0)),
            depth: Triple::new(parts[2].map(i32::abs)),
            sides: [side(0, -1), side(0, 1), side(1, -1), side(1, 1)],
            near: w_at(near),
            far: far.map(w_at).map_or(i32::MAX, |far| far + (far >> doubt)),
            is_plain,
            #[cfg(nds)]
            constants: Constants::default(),
        };
        Self {
            #[cfg(nds)]
            constants: projector.to_constants(),
            ..projector
        }
    }

    #[cfg(nds)]
    fn to_constants(&self) -> Constants {
        let ([x, y, w], depth) = (self.parts, self.depth);
        let [x_origin, y_origin, w_origin] = self.origin.map(i32::cast_unsigned);
        let [[a, b, c], [d, e, f]] =
            [x, y].map(|part| part.get().map(|own| (-own << EDGE_BITS) as u32));
        let reciprocals = MANTISSAS.as_ptr().expose_provenance() - size_of_val(&MANTISSAS);
        let (far, reciprocals) = (self.far as u32, reciprocals as u32);
        Constants([
            w.0,
            w.1,
            w_origin,
            depth.0,
            depth.1,
            x.0,
            x.1,
            x_origin,
            y.0,
            y.1,
            y_origin,
            far,
            reciprocals,
            a,
            b,
            c,
            d,
            e,
            f,
        ])
    }

    /// The outline of a box that is small for its distance and near the screen, and whether any of
    /// it is before the far plane. For a `tight` outline, the box must be smaller.
    #[cfg(not(nds))]
    pub fn estimate(&self, bounds: &GridBox, tight: bool) -> Option<(Outline, bool)> {
        let ([x, y, w], depth, half) = self.centre_of(bounds);
        let least = w.wrapping_sub(depth);
        let is_small = depth < w >> (1 + u32::from(tight))
            && least >= LEAST_W
            && x.unsigned_abs().max(y.unsigned_abs()) / 2 < w as u32;
        if !is_small {
            return None;
        }
        // For any s, a point's x / w is s + (x − s·w) / w. With the centre's own s, the second
        // term is at most the box's half-size along x − s·w, over its least w.
        let (at_centre, at_nearest) = (inverse(w), inverse(least));
        let [wx, wy, wz] = self.parts[2].get();
        let span = |value: i32, part: Triple| {
            let centre = i32::from(product(value, at_centre) as i16);
            let along = |own: i32, w: i32, half: i32| {
                (own - ((centre * w) >> EDGE_BITS))
                    .wrapping_abs()
                    .wrapping_mul(half) as u32
            };
            let [x, y, z] = part.get();
            let size = along(x, wx, half[0])
                .wrapping_add(along(y, wy, half[1]))
                .wrapping_add(along(z, wz, half[2]));
            let reach = ((u64::from(size) * u64::from(at_nearest as u32)) >> 32) as i32;
            // For the error of the reciprocals.
            let reach = reach + (reach >> 9) + 4;
            [centre - reach, centre + reach]
        };
        let ([left, right], [top, bottom]) = (span(x, self.parts[0]), span(y, self.parts[1]));
        let outline = Outline {
            low: [left, top],
            high: [right, bottom],
            nearness: nearness(at_nearest),
        };
        Some((outline, least <= self.far))
    }

    /// Whether a box with this outline is clear of every clipping plane but the far one.
    #[inline(always)]
    pub fn is_unclipped(&self, outline: &Outline) -> bool {
        const INNER: i32 = EDGE - EDGE / 64;
        self.is_plain
            && outline.low[0].min(outline.low[1]) > -INNER
            && outline.high[0].max(outline.high[1]) < INNER
            && product(outline.nearness, self.near) == 0
    }

    /// The centre's x, y and w; how far w strays from that; and the half-sizes.
    #[inline(always)]
    fn centre_of(&self, bounds: &GridBox) -> ([i32; 3], i32, [i32; 3]) {
        let (centre, half) = bounds.unpack();
        let part = |index: usize| self.parts[index].dot(centre, self.origin[index]);
        ([part(0), part(1), part(2)], self.depth.dot(half, 0), half)
    }

    /// The plane test.
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.level_in_view")
    )]
    #[inline(never)]
    pub fn is_in_view(&self, bounds: &GridBox) -> bool {
        let ([x, y, w], depth, half) = self.centre_of(bounds);
        // In halves, which cannot overflow, and with a margin for the rounding.
        let inside = (w >> 1) + (w.wrapping_add(depth) >> 9);
        let reaches = |side: usize, value: i32| {
            (self.sides[side].dot(half, 0) >> 1).wrapping_add(inside) >= value >> 1
        };
        reaches(0, x)
            && reaches(1, x.wrapping_neg())
            && reaches(2, y)
            && reaches(3, y.wrapping_neg())
            && w.wrapping_add(depth) >= 0
            && w.wrapping_sub(depth) <= self.far
    }

    /// The outline of any box.
    #[inline(always)]
    pub fn outline_of_corners(&self, bounds: &GridBox) -> Outline {
        let (centre, depth, half) = self.centre_of(bounds);
        let [x, y, w] = self.parts.map(Triple::get);
        let mut corners = [centre; 8];
        for axis in 0..3 {
            let step = [
                x[axis] * half[axis],
                y[axis] * half[axis],
                w[axis] * half[axis],
            ];
            for index in 0..1 << axis {
                let [x, y, w] = corners[index];
                corners[index] = [
                    x.wrapping_sub(step[0]),
                    y.wrapping_sub(step[1]),
                    w.wrapping_sub(step[2]),
                ];
                corners[index + (1 << axis)] = [
                    x.wrapping_add(step[0]),
                    y.wrapping_add(step[1]),
                    w.wrapping_add(step[2]),
                ];
            }
        }
        let (mut low, mut high) = ([i32::MAX; 2], [i32::MIN; 2]);
        for &[x, y, w] in core::hint::black_box(&corners[..]) {
            if w >= LEAST_W {
                let inverse = inverse(w);
                let (x, y) = (product(x, inverse), product(y, inverse));
                (low, high) = (
                    [low[0].min(x), low[1].min(y)],
                    [high[0].max(x), high[1].max(y)],
                );
            }
        }
        let least = centre[2].wrapping_sub(depth);
        let mut outline = Outline {
            low,
            high,
            nearness: i32::MAX,
        };
        if least >= LEAST_W {
            outline.nearness = nearness(inverse(least));
        } else {
            outline.reach_behind(&corners);
        }
        // For the error of the reciprocals.
        outline.low = [outline.low[0] - 2, outline.low[1] - 2];
        outline.high = [outline.high[0] + 3, outline.high[1] + 3];
        outline
    }
}

impl Outline {
    pub const EVERYWHERE: Self = Self {
        low: [-EDGE; 2],
        high: [EDGE; 2],
        nearness: i32::MAX,
    };

    /// A corner behind the eye has no place on the screen. Each side of the rectangle round the
    /// others holds if that corner is on the inner side of the plane through it, or else gives way.
    #[inline(always)]
    fn reach_behind(&mut self, corners: &[[i32; 3]]) {
        for axis in 0..2 {
            let (mut low, mut high) = (
                self.low[axis].clamp(-EDGE, EDGE),
                self.high[axis].clamp(-EDGE, EDGE),
            );
            for corner in corners.iter().filter(|corner| corner[2] < LEAST_W) {
                let beyond =
                    |side: i32| (corner[axis] >> 2) - product(side << (30 - EDGE_BITS), corner[2]);
                if beyond(low) <= 0 {
                    low = -EDGE;
                }
                if beyond(high) >= 0 {
                    high = EDGE;
                }
            }
            (self.low[axis], self.high[axis]) = (low, high);
        }
    }

    #[inline(always)]
    pub fn is_on_screen(&self) -> bool {
        self.low[0].max(self.low[1]) < EDGE && self.high[0].min(self.high[1]) >= -EDGE
    }
}

/// The top half of the product.
#[inline(always)]
pub(super) fn product(a: i32, b: i32) -> i32 {
    ((i64::from(a) * i64::from(b)) >> 32) as i32
}

/// From an [`inverse`], rounded up by its error.
#[inline(always)]
fn nearness(inverse: i32) -> i32 {
    (inverse >> (42 - NEARNESS_BITS)) + (inverse >> (50 - NEARNESS_BITS)) + 1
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
    let zeros = value.leading_zeros();
    let index = value.wrapping_shl(zeros) >> 22 & 511;
    (MANTISSAS[index as usize].into(), zeros)
}

/// In ITCM, it takes none of the data cache.
#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.level_reciprocals")
)]
static MANTISSAS: [u16; 512] = {
    let (mut table, mut index) = ([0; 512], 0);
    while index < table.len() {
        table[index] = ((1 << 26) / (1025 + 2 * index as u32)) as u16;
        index += 1;
    }
    table
};
