//! Polygon edges: where they cross a row, and how much of a pixel they cover.

use super::interpolate::{DepthRamp, EdgePerspective};
use crate::gx::DepthMode;
use crate::reference::ScreenVertex;

const FRACTION_BITS: u32 = 18;
const ONE: i32 = 1 << FRACTION_BITS;

/// The two chains of edges that run down from a polygon's top vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// An edge from a vertex to a lower one.
#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub from: (i32, i32),
    pub to: (i32, i32),
    /// Columns a row, with 18 fraction bits.
    pub slope: i32,
    /// More than one column a row.
    pub shallow: bool,
    pub leftward: bool,
    /// Heading away from the polygon's inside.
    pub outward: bool,
    side: Side,
    width: i32,
    height: i32,
    /// The distance travelled on the first row.
    head_start: i32,
    /// From the distance at a run's outer end to that at its inner end.
    to_inner_end: i32,
    /// The leftmost and the rightmost column that it may occupy.
    columns: [i32; 2],
    /// The row that has the first vertex's values. Outward edges of 45° or less run one ahead.
    step_zero: i32,
    perspective: EdgePerspective,
    depth: DepthRamp<9>,
    ends: [Surface; 2],
}

/// What varies over a polygon's surface, apart from depth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Surface {
    /// 9-bit channels.
    pub color: [i32; 3],
    /// In sixteenths of a texel.
    pub tex_coord: [i32; 2],
    pub w: u32,
}

impl From<&ScreenVertex> for Surface {
    #[inline(always)]
    fn from(vertex: &ScreenVertex) -> Self {
        let widen = |channel: u8| {
            if channel == 0 {
                0
            } else {
                i32::from(channel) * 16 + 15
            }
        };
        let ([red, green, blue], [s, t]) = (vertex.color, vertex.tex_coord);
        Self {
            color: [widen(red), widen(green), widen(blue)],
            tex_coord: [s.into(), t.into()],
            w: vertex.w.into(),
        }
    }
}

/// The pixels that an edge occupies on one row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// The pixel furthest from the polygon's inside.
    pub column: i32,
    pub len: i32,
}

/// The anti-aliasing coverage along a run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Coverage {
    /// With five fraction bits.
    level: i32,
    step: i32,
    falling: bool,
}

impl Coverage {
    pub const FULL: Self = Self::constant(31);

    const fn constant(coverage: i32) -> Self {
        Self {
            level: coverage << 5,
            step: 0,
            falling: false,
        }
    }

    /// The coverage of the next pixel written. Pixels that are not written do not advance it.
    #[inline]
    pub fn take(&mut self) -> u8 {
        let coverage = (self.level >> 5).min(31) as u8;
        self.level += self.step;
        if self.falling {
            31 - coverage
        } else {
            coverage
        }
    }
}

impl Edge {
    /// An edge whose ends are on one row counts as one row high.
    #[inline]
    pub fn new(side: Side, from: &ScreenVertex, to: &ScreenVertex, mode: DepthMode) -> Self {
        let width = i32::from(from.x.abs_diff(to.x));
        let height = i32::from(to.y - from.y).max(1);
        let slope = if width == height {
            ONE
        } else {
            width * (ONE / height)
        };
        let (shallow, leftward) = (width > height, to.x < from.x);
        let outward = leftward == (side == Side::Left);
        let head_start = match (shallow, outward) {
            (false, _) => 0,
            (true, false) => ONE / 2,
            (true, true) => slope - ONE / 2,
        };
        let perspective = EdgePerspective::new([from.w.into(), to.w.into()], height as u32);
        Self {
            from: (from.x.into(), from.y.into()),
            to: (to.x.into(), to.y.into()),
            slope,
            shallow,
            leftward,
            outward,
            side,
            width,
            height,
            head_start: head_start + if leftward { ONE } else { 0 },
            to_inner_end: if outward { -slope } else { slope },
            columns: [from.x.min(to.x).into(), i32::from(from.x.max(to.x)) - 1],
            step_zero: i32::from(from.y) - i32::from(outward && width >= height),
            perspective,
            depth: match mode {
                DepthMode::Z => DepthRamp::<9>::even([from.depth, to.depth], height as u32),
                DepthMode::W => DepthRamp::Corrected(perspective, [from.depth, to.depth]),
            },
            ends: [from.into(), to.into()],
        }
    }

    #[inline]
    pub fn is_vertical(&self) -> bool {
        self.width == 0
    }

    #[inline]
    pub fn is_shallow_outward(&self) -> bool {
        self.shallow && self.outward
    }

    #[inline(always)]
    pub fn depth(&self, y: i32) -> u32 {
        self.depth.at(self.step(y))
    }

    #[inline(always)]
    pub fn surface(&self, y: i32, textured: bool) -> Surface {
        let (at, [start, end]) = (self.perspective.fraction(self.step(y)), &self.ends);
        Surface {
            color: at.mix_each(&start.color, &end.color),
            tex_coord: if textured {
                at.mix_each(&start.tex_coord, &end.tex_coord)
            } else {
                [0; 2]
            },
            w: at.mix(start.w as i32, end.w as i32) as u32,
        }
    }

    /// With `short`, an outward run's far end ignores the slope's low nine bits.
    #[inline(always)]
    pub fn run(&self, y: i32, short: bool) -> Run {
        let whole = |distance: i32| distance >> FRACTION_BITS;
        let distance = self.distance(y);
        let reach = whole(
            distance
                - if short && self.is_shallow_outward() {
                    self.slope & 0x1FF
                } else {
                    0
                },
        );
        let len = match self.shallow {
            true => (whole(distance + self.to_inner_end) - reach).abs(),
            false => 1,
        };
        let column = self.from.0 + if self.leftward { -reach } else { reach };
        Run {
            column: column.min(self.columns[1]).max(self.columns[0]),
            len,
        }
    }

    /// The coverage on row `y`, where the edge bounds the span on the side `end`.
    pub fn coverage(&self, y: i32, end: Side) -> Coverage {
        let reversed = end != self.side;
        if self.is_vertical() {
            Coverage::constant(if reversed { 0 } else { 31 })
        } else if self.shallow {
            self.shallow_coverage(y, end)
        } else {
            let distance = self.distance(y);
            let middle = ((distance >> 9) + (self.slope >> 10)) >> 4;
            let in_pixel = middle >> 5 == distance >> FRACTION_BITS;
            let covered = if in_pixel { middle & 31 } else { 31 };
            Coverage::constant(if self.outward == reversed {
                31 - covered
            } else {
                covered
            })
        }
    }

    fn shallow_coverage(&self, y: i32, end: Side) -> Coverage {
        let reach = self.distance(y) >> FRACTION_BITS;
        let mut pixel = if self.leftward {
            self.width - reach
        } else {
            reach
        };
        if self.side == Side::Right {
            pixel -= self.run(y, false).len - 1;
        }
        let level = ((1024 * pixel + 511) * self.height / self.width) & 0x3FF;
        Coverage {
            level: if level == 0x3FF { 0 } else { level },
            step: 1024 * self.height / self.width,
            falling: end == Side::Right,
        }
    }

    #[inline(always)]
    fn step(&self, y: i32) -> u32 {
        (y - self.step_zero) as u32
    }

    #[inline(always)]
    fn distance(&self, y: i32) -> i32 {
        self.head_start + (y - self.from.1) * self.slope
    }
}
