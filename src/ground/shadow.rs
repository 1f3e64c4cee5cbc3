//! The view volume's planes, flattened onto an axis plane.

use super::AxisPlane;
use super::outline::{HalfPlane, Outline};
use crate::cull::CLIP_MARGIN;
use crate::math::{Fixed, Mat4};

/// The far plane is clipped first, so only the rounding of a vertex comes before it. That is
/// worth using: w − z changes so slowly that [`CLIP_MARGIN`] can be a whole cell there.
const FAR_MARGIN: i32 = 1;

/// The points at which `a·u + b·v + rise·height + offset` is not negative.
#[derive(Clone, Copy, Debug)]
struct HalfSpace {
    a: i64,
    b: i64,
    rise: i64,
    offset: i128,
}

impl HalfSpace {
    /// A sum of two half-spaces in which height (all but) cancels. Whatever the weights, it
    /// holds every point that both do.
    fn with_height_cancelled(floor: &Self, roof: &Self) -> Self {
        let bits = 64 - (floor.rise | -roof.rise).leading_zeros();
        let shift = bits.saturating_sub(28);
        let (of_floor, of_roof) = (-roof.rise >> shift, floor.rise >> shift);
        Self {
            a: floor.a * of_floor + roof.a * of_roof,
            b: floor.b * of_floor + roof.b * of_roof,
            rise: floor.rise * of_floor + roof.rise * of_roof,
            offset: floor.offset * i128::from(of_floor) + roof.offset * i128::from(of_roof),
        }
    }
}

/// The view volume and a slab, from which outlines are cut.
#[derive(Clone, Debug)]
pub(super) struct Shadow {
    sides: [HalfSpace; 6],
    low: i32,
    high: i32,
    /// An outline's coordinates have this many more fraction bits than a [`Fixed`].
    extra_bits: u32,
}

impl Shadow {
    pub fn new(clip: &Mat4, plane: AxisPlane, [low, high]: [Fixed; 2], extra_bits: u32) -> Self {
        let [u, v, height] = plane.axes();
        let rows = clip.rows.map(|row| row.to_bits());
        // Far first: it shortens the edges, and so the rounding, of the cuts that follow.
        let sides = [(2, -1), (0, 1), (0, -1), (1, 1), (1, -1), (2, 1)].map(|(axis, sign)| {
            let term = |row: usize| i64::from(rows[row][3]) + sign * i64::from(rows[row][axis]);
            let is_far = (axis, sign) == (2, -1);
            let margin = if is_far { FAR_MARGIN } else { CLIP_MARGIN };
            HalfSpace {
                a: term(u),
                b: term(v),
                rise: term(height),
                offset: i128::from((term(3) + i64::from(margin)) << Fixed::FRACTION_BITS),
            }
        });
        Self {
            sides,
            low: low.to_bits(),
            high: high.to_bits(),
            extra_bits,
        }
    }

    /// Cuts `outline` to where some height of the slab is in view.
    ///
    /// This is Fourier–Motzkin elimination: a height exists if each floor is below each roof.
    pub fn cut_to_any_height(&self, outline: &mut Outline) {
        let best = |side: &HalfSpace| self.at(side, side.rise > 0);
        for side in &self.sides {
            outline.cut(best(side));
        }
        if self.low == self.high {
            return;
        }
        for floor in self.sides.iter().filter(|side| side.rise > 0) {
            for roof in self.sides.iter().filter(|side| side.rise < 0) {
                outline.cut(best(&HalfSpace::with_height_cancelled(floor, roof)));
            }
        }
    }

    /// Cuts `outline` to where every height of the slab is in view.
    pub fn cut_to_every_height(&self, outline: &mut Outline) {
        for side in &self.sides {
            outline.cut(self.at(side, side.rise < 0));
        }
    }

    /// The section of `side` at the top or the bottom of the slab.
    fn at(&self, side: &HalfSpace, top: bool) -> HalfPlane {
        let height = if top { self.high } else { self.low };
        let offset = side.offset + i128::from(side.rise) * i128::from(height);
        HalfPlane::new(side.a, side.b, offset << self.extra_bits)
    }
}
