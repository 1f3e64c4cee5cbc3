//! A coarse depth buffer, which says what is certainly hidden.
//!
//! It takes half of the data cache. Finer cells hide little more, and cost much more to fill.

use core::ops::Range;

use super::projector::{EDGE, Outline};
use super::record::cast;

pub(super) const COLUMNS: usize = 32;
pub(super) const ROWS: usize = 32;

/// The most that a cell holds. Its top bit stays free, so that one addition tests two cells.
pub(super) const NEAREST: i32 = 0x7FFF;

/// The exposure of an outline that nothing covers.
pub(super) const FULL_EXPOSURE: u32 = 16;

const PAIRS: usize = COLUMNS / 2;

/// For each cell of the screen, a nearness that all of it has at least. 0 is infinitely far.
#[repr(C)]
pub(super) struct DepthBuffer {
    /// Row by row, two cells to a word.
    pub pairs: [u32; PAIRS * ROWS],
    /// No cell is nearer.
    pub nearest: i32,
}

/// The columns and the rows that an outline touches.
#[inline(always)]
pub(super) fn cells(outline: &Outline) -> [Range<usize>; 2] {
    let along = |axis: usize, count: usize| {
        let cell = |place: i32| (place + EDGE) as usize * count / (2 * EDGE as usize) % count;
        cell(outline.low[axis].max(-EDGE))..cell(outline.high[axis].min(EDGE - 1)) + 1
    };
    [along(0, COLUMNS), along(1, ROWS)]
}

impl DepthBuffer {
    pub const EMPTY: Self = Self {
        pairs: [0; PAIRS * ROWS],
        nearest: 0,
    };

    #[inline(always)]
    pub fn hides(&self, outline: &Outline) -> bool {
        const TOP_BITS: u32 = 0x8000_8000;
        if outline.nearness >= self.nearest {
            return false;
        }
        let [columns, rows] = cells(outline);
        // This carries into the top bit of each cell that is nearer than the outline.
        let lift = (NEAREST - outline.nearness) as u32 * 0x1_0001;
        let mut wanted = TOP_BITS << (16 * (columns.start % 2));
        let (mut pair, last) = (columns.start / 2, (columns.end - 1) / 2);
        loop {
            if pair >= last {
                wanted &= TOP_BITS >> (16 * (columns.end % 2));
            }
            let (mut index, end) = (rows.start * PAIRS + pair, rows.end * PAIRS);
            loop {
                if !self.pairs[index % (PAIRS * ROWS)].wrapping_add(lift) & wanted != 0 {
                    return false;
                }
                index += PAIRS;
                if index >= end {
                    break;
                }
            }
            if pair >= last {
                return true;
            }
            (pair, wanted) = (pair + 1, TOP_BITS);
        }
    }

    /// About how much shows of an outline that is not hidden, from 1 to [`FULL_EXPOSURE`].
    #[inline(always)]
    pub fn exposure(&self, outline: &Outline) -> u32 {
        if outline.nearness >= self.nearest {
            return FULL_EXPOSURE;
        }
        let all = cast::<u16>(&self.pairs);
        let [[left, centre, right], [top, middle, bottom]] = cells(outline).map(|range| {
            let length = range.end.wrapping_sub(range.start);
            let inset = length / 4;
            [
                range.start + inset,
                range.start + length / 2,
                range.end - 1 - inset,
            ]
        });
        let is_open = |column: usize, row: usize| {
            u32::from(
                i32::from(all[(row * COLUMNS + column) % (COLUMNS * ROWS)]) <= outline.nearness,
            )
        };
        let corners = is_open(left, top)
            + is_open(right, top)
            + is_open(left, bottom)
            + is_open(right, bottom);
        1 + 3 * (corners + is_open(centre, middle))
    }
}
