//! Shares RAM among the visible pieces, where it corrects the most pixels.
//!
//! Each step up in a piece's detail has a cost, and a merit: the logarithm of the pixels that it
//! corrects for each vertex. The costs are summed by merit, and the steps from some threshold up
//! are taken. The sums follow the drawing, so the threshold makes up for what estimates missed.

use heapless::Vec;

use super::layout::{FULL_WORTH, STEPS_TO_DOUBLE, Step};
use super::projector::{EDGE, reciprocal};
use super::sight::{Piece, Sighting};

/// The most pieces in one view. Past that, the smallest are omitted.
const MAX_PIECES: usize = 448;

/// The number of sizes: the screen has 2²² units of area.
const SIZES: usize = 24 * STEPS_TO_DOUBLE as usize;

/// The size of a pixel.
const PIXEL: i32 = 26;

/// A step that corrects less than a 32nd of a pixel for each vertex is never taken.
const LEAST_MERIT: i32 = FULL_WORTH + PIXEL - 5 * STEPS_TO_DOUBLE;

/// Merits from here up are for drawing a piece at all, by its size.
const EXISTENCE: usize = 64;
const MERITS: usize = EXISTENCE + SIZES / 2;

/// What a step gains for having been taken the last time, and otherwise loses.
const HYSTERESIS: i32 = 2;

/// How far the threshold may fall below its first value. The last pieces would otherwise get all
/// that is left over, which differs from frame to frame.
const LARGEST_FALL: usize = 4;

const NONE: u16 = u16::MAX;

/// A visible piece's claim on the RAM.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub piece: Piece,
    /// The next claim of the same size.
    next: u16,
    /// The logarithm of the area that shows, as if all of the piece were on the screen.
    size: u8,
    /// How much of it is on the screen, in 128ths.
    share: u8,
    /// The class of the direction that it is seen from.
    pub direction: u8,
    /// The steps that it took the last time, or 0.
    taken: u8,
}

impl Claim {
    #[inline(always)]
    pub fn new(sighting: &Sighting, direction: u8, taken: u8) -> Self {
        let Sighting {
            piece,
            outline,
            exposure,
        } = sighting;
        let [width, height] = outline.on_screen().map_or([0; 2], |part| part.size());
        let area = (width * height) as u32;
        let [whole_width, whole_height] = outline.size().map(|side| side.clamp(1, 4 * EDGE));
        let whole = (whole_width * whole_height) as u32;
        let share = if outline.nearness == i32::MAX {
            48
        } else if area == whole {
            128
        } else {
            let (mantissa, zeros) = reciprocal(whole);
            ((u64::from(area) * u64::from(mantissa)) >> (40 - zeros)).clamp(16, 128) as u32
        };
        let size = logarithm(area * exposure) - logarithm(2 * share);
        Self {
            piece: *piece,
            next: NONE,
            size: size.clamp(0, SIZES as i32 - 1) as u8,
            share: share as u8,
            direction,
            taken,
        }
    }

    /// Visits the merit and the cost of each step that is worth taking, in order.
    #[inline(always)]
    fn for_each_step(&self, steps: &[Step], mut visit: impl FnMut(usize, i32)) {
        let cost = |step: &Step| (i32::from(step.cost) * i32::from(self.share)) >> 7;
        let [first, rest @ ..] = steps else { return };
        visit(EXISTENCE + usize::from(self.size) / 2, cost(first) + 1);
        let mut base =
            i32::from(self.size) - LEAST_MERIT + if self.taken > 0 { HYSTERESIS } else { 0 };
        for (index, step) in (1..).zip(rest) {
            if index == self.taken {
                base -= 2 * HYSTERESIS;
            }
            let Ok(merit) = usize::try_from(base + i32::from(step.worth)) else {
                break;
            };
            visit(merit.min(EXISTENCE - 1), cost(step));
        }
    }
}

/// In [`STEPS_TO_DOUBLE`], roughly.
#[inline(always)]
fn logarithm(value: u32) -> i32 {
    let zeros = (value | 1).leading_zeros();
    STEPS_TO_DOUBLE * (31 - zeros as i32) + (value << zeros >> 29 & 3) as i32
}

pub(super) struct Budget {
    claims: Vec<Claim, MAX_PIECES>,
    /// The first claim of each size.
    by_size: [u16; SIZES],
    /// No larger size has a claim.
    largest: usize,
    /// The costs of the steps of the claims not yet settled, by merit.
    costs: [i32; MERITS],
    threshold: usize,
    least_threshold: Option<usize>,
    /// The sum of the costs from the threshold up.
    planned: i32,
}

impl Budget {
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            claims: Vec::new(),
            by_size: [NONE; SIZES],
            largest: 0,
            costs: [0; MERITS],
            threshold: MERITS,
            least_threshold: None,
            planned: 0,
        }
    }

    /// Returns whether there was room for every claim so far. If not, the smallest is dropped.
    #[inline(always)]
    pub fn add<'s>(&mut self, mut claim: Claim, steps_of: impl Fn(&Claim) -> &'s [Step]) -> bool {
        let (size, has_room) = (usize::from(claim.size), !self.claims.is_full());
        claim.next = self.by_size[size];
        let index = if self.claims.push(claim).is_ok() {
            self.claims.len() as u16 - 1
        } else {
            let Some(smallest) = self.by_size[..size]
                .iter_mut()
                .find(|first| **first != NONE)
            else {
                return false;
            };
            let index = *smallest;
            let dropped = core::mem::replace(&mut self.claims[usize::from(index)], claim);
            *smallest = dropped.next;
            dropped.for_each_step(steps_of(&dropped), |merit, cost| self.costs[merit] -= cost);
            index
        };
        (self.by_size[size], self.largest) = (index, self.largest.max(size));
        claim.for_each_step(steps_of(&claim), |merit, cost| self.costs[merit] += cost);
        has_room
    }

    /// The largest claim that is not yet settled.
    #[inline(always)]
    pub fn next(&mut self) -> Option<Claim> {
        while self.by_size[self.largest] == NONE {
            self.largest = self.largest.checked_sub(1)?;
        }
        let claim = self.claims[usize::from(self.by_size[self.largest])];
        self.by_size[self.largest] = claim.next;
        Some(claim)
    }

    /// The number of steps that `claim` may take, when `room` is left for it and all after it.
    #[inline(always)]
    pub fn settle(&mut self, claim: &Claim, steps: &[Step], room: i32) -> usize {
        // Something is kept back, since the last pieces cannot make up for an error.
        let room = room - room / 16 - 24;
        while self.planned > room && self.threshold < MERITS {
            self.planned -= self.costs[self.threshold];
            self.threshold += 1;
        }
        let least = self.least_threshold.unwrap_or(0);
        while self.threshold > least && self.planned + self.costs[self.threshold - 1] <= room {
            self.threshold -= 1;
            self.planned += self.costs[self.threshold];
        }
        let first = self.threshold.min(EXISTENCE);
        self.least_threshold
            .get_or_insert(first.saturating_sub(LARGEST_FALL));
        let mut taken = 0;
        claim.for_each_step(steps, |merit, cost| {
            self.costs[merit] -= cost;
            if merit >= self.threshold {
                self.planned -= cost;
                taken += 1;
            }
        });
        // The largest go first, so if any must be omitted, it is enough that the last find no room.
        taken.max(1)
    }
}
