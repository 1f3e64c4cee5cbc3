//! The height and the smooth normal at each vertex of the lattice.
//!
//! Normals are worked out as they are needed, so a map takes no memory but its own.

use super::lattice::CELL_SHIFT;
use super::map::Heights;
use super::window::{Axis, Window};
use crate::gx::Normal;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub y: i32,
    /// How far the ground falls over two cells along x and along z, in the bits of a `Fixed`.
    fall: [i32; 2],
}

/// A row of the map's heights, with the rows either side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    before: &'a [i16],
    here: &'a [i16],
    after: &'a [i16],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Relief<'a> {
    columns: Axis,
    rows: Axis,
    heights: Heights<'a>,
    /// The heights in a row.
    stride: usize,
    /// The distance over which a fall is measured.
    run: i32,
}

impl<'a> Relief<'a> {
    /// `None` if the map is flat.
    pub fn new(window: &Window<'a>) -> Option<Self> {
        Some(Self {
            columns: window.columns,
            rows: window.rows,
            heights: window.map.heights?,
            stride: window.map.vertices()[0],
            run: 2 * window.map.cell_size.to_bits(),
        })
    }

    /// The heights along the low side of a row of cells.
    #[inline(always)]
    pub fn line(&self, row: i32) -> Line<'a> {
        let values = |index: usize| &self.heights.values[index * self.stride..][..self.stride];
        let index = self.rows.index(row);
        let [before, after] = self.rows.neighbors(index);
        Line {
            before: values(before),
            here: values(index),
            after: values(after),
        }
    }

    /// At the low corner of a cell.
    #[inline(always)]
    pub fn on_line(&self, line: &Line<'_>, column: i32) -> Sample {
        let index = self.columns.index(column);
        let [before, after] = self.columns.neighbors(index);
        let fall =
            |from: i16, to: i16| (i32::from(from) - i32::from(to)) * self.heights.step.to_bits();
        Sample {
            y: i32::from(line.here[index]) << self.heights.shift,
            fall: [
                fall(line.here[before], line.here[after]),
                fall(line.before[index], line.after[index]),
            ],
        }
    }

    /// Anywhere on the lattice: on the plane of the cell's triangle.
    #[inline]
    pub fn at(&self, [u, v]: [i32; 2]) -> Sample {
        const CELL: i32 = 1 << CELL_SHIFT;
        let (along_u, along_v) = (u & (CELL - 1), v & (CELL - 1));
        if along_u | along_v == 0 {
            return self.on_line(&self.line(v >> CELL_SHIFT), u >> CELL_SHIFT);
        }
        let (most, least) = (along_u.max(along_v), along_u.min(along_v));
        let side = i32::from(along_u >= along_v);
        let corners = [
            (CELL - most, 0, 0),
            (most - least, side, 1 - side),
            (least, 1, 1),
        ];
        let mut sum = [0; 3];
        // A corner without weight may be off the map.
        for (weight, across, down) in corners.into_iter().filter(|corner| corner.0 != 0) {
            let Sample { y, fall } = self.on_line(
                &self.line((v >> CELL_SHIFT) + down),
                (u >> CELL_SHIFT) + across,
            );
            sum = [
                sum[0] + weight * y,
                sum[1] + weight * fall[0],
                sum[2] + weight * fall[1],
            ];
        }
        let [y, x_fall, z_fall] = sum.map(|total| total >> CELL_SHIFT);
        Sample {
            y,
            fall: [x_fall, z_fall],
        }
    }

    /// Within 1% of unit length, and never over: a table is faster than the divider.
    #[inline(always)]
    pub fn normal(&self, sample: &Sample) -> Normal {
        let ([x, z], y) = (sample.fall, self.run);
        // The largest component is brought to 15 bits, so the squares sum to 2²⁸..3 × 2³⁰.
        let shift = (x.abs() | y | z.abs()).leading_zeros() - 1;
        let parts = [x, y, z].map(|part| part << shift >> 16);
        let squared: u32 = parts.iter().map(|&part| (part * part) as u32).sum();
        let scale = i32::from(INVERSE_LENGTHS[(squared >> INDEX_SHIFT) as usize]);
        let [x, y, z] = parts.map(|part| ((part * scale + (1 << 19)) >> 20) as u32 & 0x3FF);
        Normal::from_bits(x | y << 10 | z << 20)
    }
}

const INDEX_SHIFT: u32 = 22;

/// 511 over the longest length that has each index, with 20 fraction bits.
static INVERSE_LENGTHS: [u16; 769] = {
    let mut table = [0; _];
    let mut index = 63;
    while index < table.len() {
        table[index] = ((511 << 20) / ((index as u64 + 1) << INDEX_SHIFT).isqrt()) as u16;
        index += 1;
    }
    table
};
