//! The vertices of quads that have a height or a colour at each corner.

use core::ops::Range;

use super::lattice::{CELL_SHIFT, Depth};
use super::relief::Relief;
use super::shading::{Shading, UP};
use crate::gx::{Normal, Position};

/// The vertices of one row that are held at a time.
const HELD: usize = 64;
/// The quads between them.
pub(super) const MOST_QUADS: i32 = HELD as i32 - 1;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Corner {
    pub position: Position,
    pub normal: Normal,
    pub fade_step: u32,
}

impl Corner {
    #[inline(always)]
    pub fn y(&self) -> i32 {
        self.position.to_bits()[1].into()
    }
}

/// Some of the vertices along one side of a row of quads.
#[derive(Debug)]
pub(super) struct Side {
    /// The quads' shift, and the row whose low side this is.
    key: (u32, i32),
    held: Range<i32>,
    corners: [Corner; HELD],
}

impl Side {
    /// The vertex at the low end of a quad.
    #[inline(always)]
    fn at(&self, quad: i32) -> &Corner {
        &self.corners[quad as usize % HELD]
    }
}

/// A quad's corners a, b, c and d, from its row's low and high side.
#[inline(always)]
pub(super) fn corners_of([low, high]: [&Side; 2], quad: i32) -> [&Corner; 4] {
    [
        low.at(quad),
        low.at(quad + 1),
        high.at(quad + 1),
        high.at(quad),
    ]
}

/// Works out the position, the normal and the fade of any vertex.
#[derive(Clone, Copy, Debug)]
pub(super) struct CornerBuilder<'a> {
    pub relief: Option<Relief<'a>>,
    pub shading: &'a Shading,
    pub depth: Depth,
}

impl CornerBuilder<'_> {
    #[inline(never)]
    pub fn corner(&self, place @ [u, v]: [i32; 2]) -> Corner {
        let (y, normal) = match &self.relief {
            Some(relief) => {
                let sample = relief.at(place);
                (sample.y, relief.normal(&sample))
            }
            None => (0, UP),
        };
        Corner {
            position: Position::from_bits([u as i16, y as i16, v as i16]),
            normal,
            fade_step: self.shading.step(|| self.depth.at(place, y)),
        }
    }

    #[inline(never)]
    fn fill(&self, side: &mut Side, edges: Range<i32>) {
        let (shift, v) = (side.key.0, side.key.1 << side.key.0);
        let Some(relief) = self.relief.filter(|_| shift >= CELL_SHIFT) else {
            edges.for_each(|edge| {
                side.corners[edge as usize % HELD] = self.corner([edge << shift, v])
            });
            return;
        };
        let line = relief.line(v >> CELL_SHIFT);
        for edge in edges.clone() {
            let sample = relief.on_line(&line, edge << (shift - CELL_SHIFT));
            let corner = &mut side.corners[edge as usize % HELD];
            corner.position =
                Position::from_bits([(edge << shift) as i16, sample.y as i16, v as i16]);
            corner.normal = relief.normal(&sample);
        }
        if self.shading.fades() {
            for edge in edges {
                let corner = &mut side.corners[edge as usize % HELD];
                corner.fade_step = self
                    .shading
                    .step(|| self.depth.at([edge << shift, v], corner.y()));
            }
        }
    }
}

/// The last two rows of vertices. One row's high side is the next one's low side.
#[derive(Debug)]
pub(super) struct Sides([Side; 2]);

impl Sides {
    #[inline]
    pub fn new() -> Self {
        Self(core::array::from_fn(|_| Side {
            key: (0, 0),
            held: 0..0,
            corners: [Corner::default(); _],
        }))
    }

    /// The low and the high side of up to [`MOST_QUADS`] quads.
    pub fn of(
        &mut self,
        builder: &CornerBuilder<'_>,
        shift: u32,
        row: i32,
        quads: &Range<i32>,
    ) -> [&Side; 2] {
        let (start, end) = (quads.start, quads.end + 1);
        for row in [row, row + 1] {
            let side = &mut self.0[row as usize % 2];
            let mut kept = side.held.start.max(start)..side.held.end.min(end);
            if side.key != (shift, row) || kept.is_empty() {
                kept = end..end;
            }
            (side.key, side.held) = ((shift, row), start..end);
            for missing in [start..kept.start, kept.end..end] {
                if !missing.is_empty() {
                    builder.fill(side, missing);
                }
            }
        }
        [row, row + 1].map(|row| &self.0[row as usize % 2])
    }
}
