//! A map, numbered from a cell near the place of interest so that numbers stay small.

use core::ops::Range;

use super::{Map, WorldPoint};
use crate::math::{Fixed, divider};

/// A window reaches this many cells either way: with its merged quads, as far as a vertex can.
pub(super) const REACH: i32 = 1984;

/// The cell that holds a point, and the point's offset from that cell's low corner.
#[inline(always)]
pub(super) fn locate(map: &Map<'_>, point: WorldPoint) -> ([i64; 2], [Fixed; 2]) {
    let [x, _, z] = point.wide();
    let size = map.cell_size.to_bits();
    let (x, z) = (floor_divide(x, size), floor_divide(z, size));
    ([x.0, z.0], [x.1, z.1].map(Fixed::from_bits))
}

/// The quotient rounded down, and the remainder. `divisor` is positive.
#[inline(always)]
pub(crate) fn floor_divide(value: i64, divisor: i32) -> (i64, i32) {
    if divisor & (divisor - 1) == 0 {
        let shift = (31 - divisor.leading_zeros()) % 32;
        (value >> shift, value as i32 & (divisor - 1))
    } else {
        floor_divide_by_any(value, divisor)
    }
}

#[inline(never)]
fn floor_divide_by_any(value: i64, divisor: i32) -> (i64, i32) {
    let quotient = match i32::try_from(value) {
        Ok(value) => divider::div32(value, divisor).into(),
        Err(_) => divider::div64_32(value, divisor),
    };
    match (value - quotient * i64::from(divisor)) as i32 {
        remainder @ ..0 => (quotient - 1, remainder + divisor),
        remainder => (quotient, remainder),
    }
}

/// One direction of a window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    pub cells: i32,
    /// From the window's numbers to the map's, before wrapping.
    offset: i32,
    /// 2³¹ / `cells`, rounded up, which divides exactly within reach. 0 if the map is finite.
    reciprocal: u32,
    /// The last vertex.
    last: usize,
    /// The neighbours of the first and last vertex that are over the edge.
    beyond: [usize; 2],
}

impl Axis {
    fn new(cells: i32, anchor: i64, endless: bool) -> Self {
        if endless {
            let lead = floor_divide(anchor - i64::from(2 * REACH), cells).1;
            Self {
                cells,
                offset: lead + 2 * REACH,
                reciprocal: divider::div32(i32::MAX, cells) as u32 + 1,
                last: cells as usize - 1,
                beyond: [cells as usize - 1, 0],
            }
        } else {
            Self {
                cells,
                offset: anchor.clamp(-1 << 20, 1 << 20) as i32,
                reciprocal: 0,
                last: cells as usize,
                beyond: [0, cells as usize],
            }
        }
    }

    /// The cells within reach that the map has.
    pub fn range(&self) -> Range<i32> {
        match self.reciprocal {
            0 => (-self.offset).max(-REACH)..(self.cells - self.offset).min(REACH),
            _ => -REACH..REACH,
        }
    }

    /// The map's number for one of the window's cells or vertices.
    #[inline(always)]
    pub fn index(&self, place: i32) -> usize {
        let place = (place + self.offset) as u32;
        let laps = (u64::from(place) * u64::from(self.reciprocal)) >> 31;
        (place - laps as u32 * self.cells as u32) as usize
    }

    /// The map's numbers for a vertex's two neighbours. At a finite map's edge, it is its own.
    #[inline(always)]
    pub fn neighbors(&self, index: usize) -> [usize; 2] {
        [
            if index == 0 {
                self.beyond[0]
            } else {
                index - 1
            },
            if index == self.last {
                self.beyond[1]
            } else {
                index + 1
            },
        ]
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Window<'a> {
    pub map: &'a Map<'a>,
    pub columns: Axis,
    pub rows: Axis,
}

impl<'a> Window<'a> {
    /// The window whose cell (0, 0) is the world's cell `anchor`.
    pub fn new(map: &'a Map<'a>, anchor: [i64; 2]) -> Self {
        let [columns, rows] = [0, 1].map(|i| Axis::new(map.size[i].into(), anchor[i], map.endless));
        Self { map, columns, rows }
    }

    pub fn contains(&self, [column, row]: [i32; 2]) -> bool {
        self.columns.range().contains(&column) && self.rows.range().contains(&row)
    }

    /// The tiles of one of the map's rows.
    #[inline]
    pub fn tile_row(&self, index: usize) -> &'a [u8] {
        let length = self.columns.cells as usize;
        &self.map.tiles[index * length..][..length]
    }

    pub fn tile(&self, [column, row]: [i32; 2]) -> u8 {
        self.tile_row(self.rows.index(row))[self.columns.index(column)]
    }

    /// The heights of a cell's corners, by row and then column.
    pub fn corner_heights(&self, [column, row]: [i32; 2]) -> [[Fixed; 2]; 2] {
        let Some(heights) = &self.map.heights else {
            return [[Fixed::ZERO; 2]; 2];
        };
        let columns = [column, column + 1].map(|column| self.columns.index(column));
        [row, row + 1].map(|row| {
            let start = self.rows.index(row) * self.map.vertices()[0];
            columns.map(|column| heights.step * i32::from(heights.values[start + column]))
        })
    }
}
