//! A coarse depth buffer, which says what is certainly hidden.

use core::ops::Range;

use super::projector::{EDGE, Outline};

pub(super) const COLUMNS: usize = 64;
pub(super) const ROWS: usize = 48;

/// For each cell of the screen, a nearness that all of it has at least. 0 is infinitely far.
pub(super) struct DepthBuffer {
    pub rows: [[u16; COLUMNS]; ROWS],
    /// No cell is nearer.
    pub nearest: i32,
}

/// The cells that an outline on the screen touches.
#[inline(always)]
pub(super) fn cells(outline: &Outline) -> [Range<usize>; 2] {
    let along = |axis: usize, count: usize| {
        let cell = |place: i32| (place + EDGE) as usize * count / (2 * EDGE as usize);
        cell(outline.low[axis])..cell(outline.high[axis] - 1) + 1
    };
    [along(0, COLUMNS), along(1, ROWS)]
}

impl DepthBuffer {
    pub const EMPTY: Self = Self {
        rows: [[0; COLUMNS]; ROWS],
        nearest: 0,
    };

    /// `outline` is on the screen.
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.level_hides")
    )]
    #[inline(never)]
    pub fn hides(&self, outline: &Outline) -> bool {
        if outline.nearness >= self.nearest {
            return false;
        }
        let ([columns, rows], nearness) = (cells(outline), outline.nearness as u16);
        self.rows[rows]
            .iter()
            .all(|row| row[columns.clone()].iter().all(|&cell| cell > nearness))
    }

    /// About how much of `outline` may show, in 256ths. It is 0 only if all of it is hidden.
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.level_exposure")
    )]
    #[inline(never)]
    pub fn exposure(&self, outline: &Outline) -> u32 {
        const SAMPLES: usize = 4;
        if outline.nearness >= self.nearest {
            return 256;
        }
        let ([columns, rows], nearness) = (cells(outline), outline.nearness as u16);
        let sample = |range: &Range<usize>, index: usize| {
            range.start + (range.end - range.start) * (2 * index + 1) / (2 * SAMPLES)
        };
        let columns: [usize; SAMPLES] =
            core::array::from_fn(|index| sample(&columns, index) % COLUMNS);
        let mut open = 0;
        for index in 0..SAMPLES {
            let row = &self.rows[sample(&rows, index)];
            for column in columns {
                open += u32::from(row[column] <= nearness);
            }
        }
        const EACH: u32 = 256 / (SAMPLES * SAMPLES) as u32;
        match open {
            0 if self.hides(outline) => 0,
            0 => EACH / 2,
            _ => open * EACH,
        }
    }
}
