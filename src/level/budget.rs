//! Shares RAM and time among the visible pieces, where they correct the most pixels.
//!
//! Every piece gets its coarsest level. Each step up from there has a cost, and a merit: the
//! logarithm of the pixels that it corrects for each vertex. The costs are summed by merit, and the
//! steps from some threshold up are taken. The sums follow the drawing, so the threshold makes up
//! for what estimates missed.

use heapless::Vec;

use super::depth::FULL_EXPOSURE;
use super::layout::{self, FULL_WORTH, Mesh, STEPS_TO_DOUBLE, Step};
use super::projector::{EDGE, reciprocal};
use super::sight::{Piece, Sighting};
use super::ticks;

/// The most pieces that may get more than their coarsest level. Past that, the smallest are omitted.
pub(super) const MAX_CLAIMS: usize = 320;

/// The number of sizes: the screen has 2²² units of area.
const SIZES: usize = 24 * STEPS_TO_DOUBLE as usize;

/// The size of a pixel.
const PIXEL: i32 = 26;

/// A step that corrects less than a 32nd of a pixel for each vertex is never taken.
const LEAST_MERIT: i32 = FULL_WORTH + PIXEL - 5 * STEPS_TO_DOUBLE;
const MERITS: usize = 64;

/// That of a step that corrects half a pixel for each vertex.
const HIGH_MERIT: usize = 4 * STEPS_TO_DOUBLE as usize;

/// What a step gains for having been taken the last time, and otherwise loses.
const HYSTERESIS: i32 = 2;

/// How far the threshold may fall below its first value. The last pieces would otherwise get all
/// that is left over, which differs from frame to frame.
const LARGEST_FALL: usize = 3;

/// The share of a piece that is wholly on the screen.
const WHOLE: u32 = 128;

/// The vertices that let the last piece be sent, even if it is clipped.
const KEPT_BACK: i32 = 160;

const NONE: u16 = u16::MAX;

/// A visible piece's claim on the RAM.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
pub(super) struct Claim {
    pub piece: Piece,
    /// The next claim of the same size.
    next: u16,
    /// The logarithm of the area that shows, as if all of the piece were on the screen.
    size: u8,
    /// How much of it is on the screen, of [`WHOLE`].
    share: u8,
    /// The class of the direction that it is seen from, and the flags below.
    pub flags: u8,
    /// In the low half, the steps that are in the sums. In the high half, the number of the level
    /// that it had the last time, from 1.
    steps: u8,
}

impl Claim {
    pub const DIRECTION: u8 = 15;
    pub const CLIPPED: u8 = 1 << 4;
    pub const OVER_EYE: u8 = 1 << 5;
    /// It must keep the level that it had the last time.
    const PINNED: u8 = 1 << 6;

    #[inline(always)]
    fn new(sighting: &Sighting) -> Self {
        let &Sighting {
            piece,
            ref outline,
            exposure,
            is_clipped,
            is_over_eye,
        } = sighting;
        let side = |axis: usize| outline.high[axis] - outline.low[axis];
        let (mut area, mut share, mut gain) = ((side(0).wrapping_mul(side(1))) as u32, WHOLE, 0);
        if is_clipped {
            let shown =
                |axis: usize| (outline.high[axis].min(EDGE) - outline.low[axis].max(-EDGE)).max(1);
            area = (shown(0) * shown(1)) as u32;
            share = if outline.nearness == i32::MAX {
                WHOLE * 3 / 8
            } else {
                let (mantissa, zeros) =
                    reciprocal((side(0).clamp(1, 4 * EDGE) * side(1).clamp(1, 4 * EDGE)) as u32);
                (((area << zeros >> 16) * mantissa) >> 24).clamp(WHOLE / 8, WHOLE)
            };
            gain = logarithm(WHOLE) - logarithm(share);
        }
        let size = logarithm(area * exposure) - logarithm(FULL_EXPOSURE) + gain;
        Self {
            piece,
            next: NONE,
            size: size.clamp(0, SIZES as i32 - 1) as u8,
            share: share as u8,
            flags: u8::from(is_clipped) * Self::CLIPPED + u8::from(is_over_eye) * Self::OVER_EYE,
            steps: 0,
        }
    }

    /// Whether it may get more than its coarsest level.
    #[inline(always)]
    pub fn has_choice(&self) -> bool {
        self.steps & 15 != 0
    }

    /// The ticks of choosing its detail, and of those of its `steps` that correct much.
    pub fn demand(&self, steps: &[Step]) -> i32 {
        let mut ticks = ticks::CHOICE;
        self.for_each_step(steps, |merit, cost| {
            ticks += if merit >= HIGH_MERIT { cost.ticks } else { 0 };
            merit >= HIGH_MERIT
        });
        ticks
    }

    /// Visits the merit and the cost of each step in turn, for as long as `visit` agrees.
    #[inline(always)]
    fn for_each_step(&self, steps: &[Step], mut visit: impl FnMut(usize, Cost) -> bool) {
        let hysteresis = if self.flags & Self::PINNED == 0 {
            HYSTERESIS
        } else {
            256
        };
        let mut kept = i32::from(self.steps >> 4);
        let mut base = i32::from(self.size) - LEAST_MERIT + if kept > 0 { hysteresis } else { 0 };
        for step in steps {
            kept -= 1;
            if kept == 0 {
                base -= 2 * hysteresis;
            }
            let cost = Cost {
                vertices: (u32::from(step.vertices) * u32::from(self.share) / WHOLE) as i32,
                ticks: step.ticks(),
            };
            let merit = usize::try_from(base + i32::from(step.worth));
            if !merit.is_ok_and(|merit| visit(merit.min(MERITS - 1), cost)) {
                return;
            }
        }
    }
}

#[inline(always)]
const fn logarithm(value: u32) -> i32 {
    layout::logarithm::<STEPS_TO_DOUBLE>(value)
}

#[derive(Clone, Copy)]
struct Cost {
    /// A polygon counts as at least three.
    vertices: i32,
    ticks: i32,
}

impl Cost {
    const ZERO: Self = Self {
        vertices: 0,
        ticks: 0,
    };

    #[inline(always)]
    fn add(&mut self, other: Self, sign: i32) {
        self.vertices += sign * other.vertices;
        self.ticks += sign * other.ticks;
    }
}

/// The claims of a view, from the largest to the smallest.
pub(super) struct Claims<'l> {
    meshes: &'l [Mesh],
    /// This is the right half of a picture in two passes.
    is_second_half: bool,
    /// The first claim of each size.
    by_size: [u16; SIZES],
    /// What their coarsest levels take.
    least: Cost,
    /// How many found no place.
    pub dropped: u32,
    all: Vec<Claim, MAX_CLAIMS>,
}

impl<'l> Claims<'l> {
    #[inline(always)]
    pub const fn new(meshes: &'l [Mesh], is_second_half: bool) -> Self {
        Self {
            meshes,
            is_second_half,
            by_size: [NONE; SIZES],
            least: Cost::ZERO,
            dropped: 0,
            all: Vec::new(),
        }
    }

    /// The RAM that their coarsest levels take.
    #[inline(always)]
    pub fn least_vertices(&self) -> i32 {
        self.least.vertices
    }

    /// Returns the ticks that this adds to what the coarsest levels take.
    #[inline(always)]
    pub fn add(&mut self, sighting: &Sighting) -> i32 {
        let (mut claim, meshes) = (Claim::new(sighting), self.meshes);
        // What crosses the middle of the screen must match what the first half has drawn.
        if self.is_second_half && sighting.outline.low[0] <= -EDGE {
            claim.flags |= Claim::PINNED;
        }
        let size = usize::from(claim.size);
        claim.next = self.by_size[size];
        let index = self.all.len() as u16;
        if self.all.push(claim).is_ok() {
            self.by_size[size] = index;
            let least = least_cost(meshes, &claim);
            self.least.add(least, 1);
            least.ticks
        } else {
            self.replace_smallest(claim);
            ticks::PIECE
        }
    }

    /// In the order in which they were made.
    #[inline(always)]
    pub fn as_slice(&self) -> &[Claim] {
        &self.all
    }

    #[cold]
    fn replace_smallest(&mut self, claim: Claim) {
        let (size, meshes) = (usize::from(claim.size), self.meshes);
        self.dropped += 1;
        if let Some(smallest) = self.by_size[..size]
            .iter_mut()
            .find(|first| **first != NONE)
        {
            let index = *smallest;
            let dropped = core::mem::replace(&mut self.all[usize::from(index)], claim);
            (*smallest, self.by_size[size]) = (dropped.next, index);
            self.least.add(least_cost(meshes, &dropped), -1);
            self.least.add(least_cost(meshes, &claim), 1);
        }
    }

    #[inline(always)]
    pub fn for_each(&mut self, mut visit: impl FnMut(&mut Claim)) {
        for &first in self.by_size.iter().rev() {
            let mut index = first;
            while let Some(claim) = self.all.get_mut(usize::from(index)) {
                index = claim.next;
                visit(claim);
            }
        }
    }
}

#[inline(always)]
fn least_cost(meshes: &[Mesh], claim: &Claim) -> Cost {
    meshes
        .get(usize::from(claim.piece.mesh))
        .map_or(Cost::ZERO, |mesh| Cost {
            vertices: mesh.least.vertices.into(),
            ticks: ticks::PIECE + mesh.least.ticks(),
        })
}

pub(super) struct Budget {
    /// The costs of the steps of the claims not yet settled, by merit.
    costs: [Cost; MERITS],
    threshold: usize,
    /// The sums hold every step from this merit up.
    floor: usize,
    /// What would be left after the steps from the threshold up, and every coarsest level.
    spare: Cost,
    /// The RAM that is thought to be left, and what it was when it was last measured.
    room: i32,
    measured: i32,
    /// The RAM for the coarsest levels of the claims not yet settled.
    least: i32,
}

impl Budget {
    /// `room` is the RAM that is left, and `ticks` the time beyond what the coarsest levels take.
    #[inline(always)]
    pub fn new(claims: &Claims, room: i32, ticks: i32) -> Self {
        Self {
            costs: [Cost::ZERO; MERITS],
            threshold: 0,
            floor: 0,
            spare: Cost {
                vertices: usable(room) - claims.least.vertices,
                ticks,
            },
            room,
            measured: room,
            least: claims.least.vertices,
        }
    }

    /// Whether a claim could take any step, were it seen from the best side.
    #[inline(always)]
    pub fn may_refine(&self, claim: &Claim, mesh: &Mesh) -> bool {
        i32::from(claim.size) + i32::from(mesh.least.worth) + HYSTERESIS - LEAST_MERIT
            >= self.floor as i32
            || claim.flags & Claim::PINNED != 0
    }

    /// Adds a claim's steps to the sums. `last` is the number of the level that it had, or 0.
    #[inline(always)]
    pub fn enter(&mut self, claim: &mut Claim, steps: &[Step], last: u8) {
        claim.steps = last << 4;
        let mut entered = 0;
        claim.for_each_step(steps, |merit, cost| {
            merit >= self.floor && {
                self.costs[merit].add(cost, 1);
                if merit >= self.threshold {
                    self.spare.add(cost, -1);
                }
                entered += 1;
                true
            }
        });
        claim.steps |= entered;
        self.spare.ticks -= ticks::CHOICE;
        self.raise_threshold();
        self.floor = self.threshold.saturating_sub(LARGEST_FALL);
    }

    #[inline(always)]
    fn raise_threshold(&mut self) {
        while (self.spare.vertices | self.spare.ticks) < 0
            && let Some(&cost) = self.costs.get(self.threshold)
        {
            self.spare.add(cost, 1);
            self.threshold += 1;
        }
    }

    /// Whether so much has been drawn on estimates that the RAM should be measured.
    #[inline(always)]
    pub fn is_stale(&self) -> bool {
        self.room < self.measured - self.measured / 8
    }

    /// Corrects the estimates by the `room` that is really left.
    #[inline(always)]
    pub fn correct(&mut self, room: i32) {
        self.spare.vertices += usable(room) - usable(self.measured) + (self.measured - self.room);
        (self.room, self.measured) = (room, room);
    }

    /// Takes a claim's coarsest level out of what is left.
    #[inline(always)]
    pub fn settle_least(&mut self, mesh: &Mesh) {
        self.room -= i32::from(mesh.least.vertices);
        self.least -= i32::from(mesh.least.vertices);
    }

    /// The vertices that the claims not yet settled need, so that none is omitted. Few of them are
    /// seen from their costliest side.
    #[inline(always)]
    pub fn needed_later(&self) -> u32 {
        (self.least - self.least / 4 + KEPT_BACK) as u32
    }

    /// The number of steps that a claim takes.
    #[inline(always)]
    pub fn settle(&mut self, claim: &Claim, steps: &[Step]) -> usize {
        self.raise_threshold();
        while self.threshold > self.floor
            && let Some(&cost) = self.costs.get(self.threshold - 1)
            && cost.vertices <= self.spare.vertices
            && cost.ticks <= self.spare.ticks
        {
            self.spare.add(cost, -1);
            self.threshold -= 1;
        }
        let entered = steps
            .get(..usize::from(claim.steps & 15))
            .unwrap_or_default();
        let mut taken = 0;
        claim.for_each_step(entered, |merit, cost| {
            self.costs[merit].add(cost, -1);
            if merit >= self.threshold {
                self.room -= cost.vertices;
                taken += 1;
            }
            true
        });
        taken
    }
}

/// Something is kept back, since the last pieces cannot make up for an error.
#[inline(always)]
const fn usable(room: i32) -> i32 {
    room - room / 16 - KEPT_BACK
}
