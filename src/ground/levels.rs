//! Which quads make up a frame, row by row and size by size.
//!
//! The ground is a quadtree in which a quad is split if its nearest corner is nearer than the
//! depth for its size. Depth is linear, so the quads of one size fill a band of the footprint,
//! and each row of that band is one run whose ends are worked out directly: the tree is never walked.

use core::ops::Range;

use super::lattice::{CELL_SHIFT, Depth, Lattice, MAX_SHIFT};
use super::outline::{HalfPlane, Outline};
use super::{Detail, Footprint};
use crate::math::divider;

/// The ground's outlines have this many fraction bits below a lattice step.
pub(super) const OUTLINE_BITS: u32 = 12;

/// Past any column.
const BEYOND: i32 = 1 << 20;
/// Past any depth that the hardware can draw, and small enough to subtract from.
const DEEPEST: i32 = 1 << 28;
/// A budget shortens depths in this many steps, then the view in as many.
const NOTCHES: i32 = 16;
pub(super) const FULL_DETAIL: i32 = 2 * NOTCHES;

/// The notch that `fits` the budget of `detail` while the next does not. Given the notch of the
/// frame `before`, this usually tries no more than that one and the next.
#[inline(always)]
pub(super) fn finest_fitting(
    detail: &Detail,
    before: Option<i32>,
    mut fits: impl FnMut(i32, u32) -> bool,
) -> i32 {
    let Some(budget) = detail.budget else {
        return FULL_DETAIL;
    };
    let guesses = match before {
        Some(notch) => [(notch + 1).min(FULL_DETAIL), notch + 2, notch, notch - 1],
        None => [FULL_DETAIL; 4],
    };
    // Notch 0 draws nothing, so it fits.
    let (mut guesses, mut fitting, mut failing) = (guesses.into_iter(), 0, FULL_DETAIL + 1);
    while failing - fitting > 1 {
        let guess = guesses.find(|&guess| fitting < guess && guess < failing);
        match guess.unwrap_or((fitting + failing) / 2) {
            notch if fits(notch, budget) => fitting = notch,
            notch => failing = notch,
        }
    }
    fitting
}

/// The quads of one size in one row.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub shift: u32,
    pub row: i32,
    /// All of them: the next two, end to end in either order.
    pub quads: Range<i32>,
    /// Quads whose neighbours are no smaller.
    pub plain: Range<i32>,
    /// Quads beside smaller ones, which must take in the vertex that those have on their edge.
    pub seams: Range<i32>,
}

impl Run {
    #[inline]
    pub fn limited_to(&self, limits: Range<i32>) -> Self {
        let limited = |quads: &Range<i32>| quads.start.max(limits.start)..quads.end.min(limits.end);
        Self {
            quads: limited(&self.quads),
            plain: limited(&self.plain),
            seams: limited(&self.seams),
            ..*self
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Levels {
    depth: Depth,
    /// 2³² over the change in depth for each step along a row.
    reciprocal: u32,
    /// The lattice steps that the map has, along x and z.
    bounds: [Range<i32>; 2],
    split_below: [i32; MAX_SHIFT as usize + 1],
    finest: u32,
    coarsest: u32,
    /// The depth from which quads are left out, to meet a budget.
    cutoff: Option<i32>,
}

impl Levels {
    /// The finest levels that `detail` and its budget allow, and whether the budget cut them.
    pub fn new(detail: &Detail, lattice: &Lattice<'_>, footprint: &Footprint) -> (Self, bool) {
        let notch = finest_fitting(detail, None, |notch, budget| {
            let levels = Self::at_notch(detail, lattice, footprint.outline(), notch);
            levels.most_polygons(lattice, footprint, &mut |_| {}) <= budget
        });
        let levels = Self::at_notch(detail, lattice, footprint.outline(), notch);
        (levels, notch != FULL_DETAIL)
    }

    /// The levels with depths shortened to `notch`, from 0 to [`FULL_DETAIL`].
    pub fn at_notch(detail: &Detail, lattice: &Lattice<'_>, outline: &Outline, notch: i32) -> Self {
        let mut levels = Self {
            depth: lattice.depth,
            reciprocal: divider::div64_32(u32::MAX.into(), lattice.depth.slope[0].abs().max(1))
                as u32,
            bounds: [lattice.window.columns, lattice.window.rows]
                .map(|axis| axis.range().start << CELL_SHIFT..axis.range().end << CELL_SHIFT),
            split_below: [0; _],
            finest: if notch > NOTCHES {
                detail.finest
            } else {
                detail.coarsest
            },
            coarsest: detail.coarsest,
            cutoff: None,
        };
        // A quad beside one that stays whole must not be split twice: a seam has one vertex.
        let mut limit = DEEPEST;
        for shift in (levels.finest + 1..=levels.coarsest).rev() {
            let wanted = detail.split_below[shift as usize].wide() * i64::from(notch - NOTCHES);
            let depth = ((wanted / i64::from(NOTCHES)) as i32).min(limit);
            levels.split_below[shift as usize] = depth;
            limit = depth - levels.steepest(shift - 1);
        }
        if notch == 0 {
            levels.bounds[1] = 0..0;
        } else if notch < NOTCHES {
            let corners = outline.corners().iter();
            let depths = corners.map(|at| levels.depth.on_level(at.map(|at| at >> OUTLINE_BITS)));
            let (nearest, farthest) = depths.fold((DEEPEST, -DEEPEST), |(low, high), depth| {
                let depth = depth.clamp(-DEEPEST, DEEPEST);
                (low.min(depth), high.max(depth))
            });
            levels.cutoff = Some(nearest + (farthest - nearest) / NOTCHES * notch);
        }
        levels
    }

    /// The most that depth changes between neighbouring quads of one size.
    fn steepest(&self, shift: u32) -> i32 {
        self.depth.slope[0].abs().max(self.depth.slope[1].abs()) << shift
    }

    /// The polygons that would be sent if no quad were flat or out of view. It visits each run.
    pub fn most_polygons(
        &self,
        lattice: &Lattice<'_>,
        footprint: &Footprint,
        visit: &mut impl FnMut(&Run),
    ) -> u32 {
        const PER_SEAM: u32 = 4;
        let per_quad = 1 + u32::from(lattice.window.map.heights.is_some());
        let mut polygons = 0u32;
        self.for_each_run(footprint, &mut |run| {
            visit(run);
            let in_run = run.plain.len() as u32 * per_quad + run.seams.len() as u32 * PER_SEAM;
            polygons = polygons.saturating_add(in_run);
        });
        polygons
    }

    /// Visits every run, the smallest quads first.
    pub fn for_each_run(&self, footprint: &Footprint, visit: &mut dyn FnMut(&Run)) {
        for shift in self.finest..=self.coarsest {
            let scale = shift + OUTLINE_BITS;
            for row in self.rows(footprint.outline(), shift) {
                let Some((left, right)) = footprint.touched(row << scale, (row + 1) << scale)
                else {
                    continue;
                };
                let run = self.run(shift, row, self.within(0, shift, left, right));
                if !run.quads.is_empty() {
                    visit(&run);
                }
            }
        }
    }

    /// The rows in which the band of one size can meet the footprint.
    fn rows(&self, outline: &Outline, shift: u32) -> Range<i32> {
        let range = if shift == self.coarsest {
            outline.v_range()
        } else {
            let [along_u, along_v] = self.depth.slope.map(i64::from);
            let parent_extent = (along_u.abs() + along_v.abs()) << (shift + 1);
            let deepest = i64::from(self.split_below[shift as usize + 1]) + parent_extent;
            let room = deepest - i64::from(self.depth.on_level([0, 0]));
            let mut band = outline.clone();
            band.cut(HalfPlane::new(
                -along_u,
                -along_v,
                (room << OUTLINE_BITS).into(),
            ));
            band.v_range()
        };
        range.map_or(0..0, |(first, last)| self.within(1, shift, first, last))
    }

    /// The quads along `axis` that the map has between two of an outline's coordinates.
    #[inline]
    fn within(&self, axis: usize, shift: u32, first: i32, last: i32) -> Range<i32> {
        let bounds = &self.bounds[axis];
        let first = (first >> OUTLINE_BITS).max(bounds.start);
        let last = (last >> OUTLINE_BITS).min(bounds.end - 1);
        if first <= last {
            first >> shift..(last >> shift) + 1
        } else {
            0..0
        }
    }

    #[inline]
    fn run(&self, shift: u32, row: i32, mut quads: Range<i32>) -> Run {
        if shift < self.coarsest {
            let depth = self.split_below[shift as usize + 1];
            quads = self
                .divide(quads, 2 * self.boundary(shift + 1, row >> 1, depth))
                .0;
        }
        if let Some(depth) = self.cutoff {
            quads = self.divide(quads, self.boundary(shift, row, depth)).0;
        }
        let (seams, plain) = if shift > self.finest && !quads.is_empty() {
            let depth = self.split_below[shift as usize];
            quads = self.divide(quads, self.boundary(shift, row, depth)).1;
            self.divide(
                quads.clone(),
                self.boundary(shift, row, depth + self.steepest(shift)),
            )
        } else {
            (0..0, quads.clone())
        };
        Run {
            shift,
            row,
            quads,
            plain,
            seams,
        }
    }

    /// The part of `quads` on the near side of `boundary`, and the part on the far side.
    fn divide(&self, quads: Range<i32>, boundary: i32) -> (Range<i32>, Range<i32>) {
        let boundary = boundary.max(quads.start).min(quads.end);
        let (low, high) = (quads.start..boundary, boundary..quads.end);
        if self.depth.slope[0] >= 0 {
            (low, high)
        } else {
            (high, low)
        }
    }

    /// The column that parts a row's quads that are nearer than `depth` from the rest.
    fn boundary(&self, shift: u32, row: i32, depth: i32) -> i32 {
        let room = depth.saturating_sub(self.nearest(shift, [0, row]));
        let steps = match self.depth.slope[0] {
            0 => return if room > 0 { BEYOND } else { -BEYOND },
            1.. => self.steps_along_row(room.saturating_sub(1)),
            _ => self.steps_along_row(room.saturating_neg()),
        };
        (steps >> shift).clamp(-BEYOND, BEYOND) + 1
    }

    /// The lattice steps in which depth changes by `change`, rounded down. This is faster
    /// than the divider.
    #[inline]
    fn steps_along_row(&self, change: i32) -> i32 {
        let slope = self.depth.slope[0].unsigned_abs();
        // Flipping every bit, before and after, turns rounding towards zero into rounding down.
        let flip = change >> 31;
        let size = (change ^ flip) as u32;
        let short = ((u64::from(size) * u64::from(self.reciprocal)) >> 32) as u32;
        (short + u32::from(size - short * slope >= slope)) as i32 ^ flip
    }

    /// The depth of a quad's nearest corner.
    #[inline]
    fn nearest(&self, shift: u32, quad: [i32; 2]) -> i32 {
        let corner = [0, 1].map(|i| (quad[i] + i32::from(self.depth.slope[i] < 0)) << shift);
        self.depth.on_level(corner)
    }

    /// Along x and z: -1 or 1 if the neighbour that way is split, else 0. Only the nearer can be.
    #[inline]
    pub fn seam_sides(&self, shift: u32, quad: [i32; 2]) -> [i32; 2] {
        let room = self
            .nearest(shift, quad)
            .wrapping_sub(self.split_below[shift as usize]);
        let side = |slope: i32| {
            if slope.abs() << shift > room {
                -slope.signum()
            } else {
                0
            }
        };
        self.depth.slope.map(side)
    }
}
