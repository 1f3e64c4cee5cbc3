//! One row of a polygon. Its values are worked out only when a pixel asks for them.

use core::ops::Range;

use super::edge::{Coverage, Edge, Side, Surface};
use super::interpolate::{DepthRamp, SpanPerspective};
use crate::gx::DepthMode;
use crate::reference::Image;

/// The first edge's run, a body, and the last edge's run.
#[derive(Clone, Debug)]
pub(super) struct Span<'a> {
    pub y: i32,
    /// From left to right.
    pub edges: [&'a Edge; 2],
    /// The columns at which the three parts start, and at which the last ends.
    pub bounds: [usize; 4],
    /// Whether each edge's run is drawn.
    pub filled: [bool; 2],
    /// Whether this is the polygon's first or last row.
    pub boundary: bool,
    /// Whether the body is left out.
    pub hollow: bool,
}

/// A stretch of a span whose pixels are treated alike.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub columns: Range<usize>,
    pub outline: bool,
    pub coverage: Coverage,
    /// Whether this is the run of a shallow outward edge.
    pub shallow_outward: bool,
}

/// The surface from one end of a span to the other.
#[derive(Clone, Debug)]
pub(super) struct Gradient {
    pub perspective: SpanPerspective,
    pub ends: [Surface; 2],
}

impl Span<'_> {
    #[inline(always)]
    pub fn start(&self) -> usize {
        self.bounds[0]
    }

    /// The three parts, each empty if it is not drawn.
    pub fn parts(&self, anti_aliasing: bool) -> [Part; 3] {
        let columns = |part: usize, drawn: bool| {
            on_screen(self.bounds[part], self.bounds[part + usize::from(drawn)])
        };
        let run = |index: usize, side| Part {
            columns: columns(2 * index, self.filled[index]),
            outline: true,
            coverage: if anti_aliasing {
                self.edges[index].coverage(self.y, side)
            } else {
                Coverage::FULL
            },
            shallow_outward: self.edges[index].is_shallow_outward(),
        };
        [
            run(0, Side::Left),
            Part {
                columns: columns(1, !self.hollow),
                outline: self.boundary,
                coverage: Coverage::FULL,
                shallow_outward: false,
            },
            run(1, Side::Right),
        ]
    }

    /// All that is drawn of a span that is not hollow, for when outlines do not matter.
    #[inline(always)]
    pub fn whole(&self) -> Range<usize> {
        let ([start, body_start, body_end, end], [head, tail]) = (self.bounds, self.filled);
        on_screen(
            if head { start } else { body_start },
            if tail { end } else { body_end },
        )
    }

    #[inline(always)]
    pub fn depths(&self, mode: DepthMode) -> DepthRamp<8> {
        let ends = [self.edges[0].depth(self.y), self.edges[1].depth(self.y)];
        match mode {
            DepthMode::Z => DepthRamp::<8>::even(ends, self.len()),
            DepthMode::W => DepthRamp::Corrected(self.gradient(false).perspective, ends),
        }
    }

    #[inline(always)]
    pub fn gradient(&self, textured: bool) -> Gradient {
        let ends = [
            self.edges[0].surface(self.y, textured),
            self.edges[1].surface(self.y, textured),
        ];
        Gradient {
            perspective: SpanPerspective::new([ends[0].w, ends[1].w], self.len()),
            ends,
        }
    }

    #[inline(always)]
    fn len(&self) -> u32 {
        (self.bounds[3] - self.bounds[0]) as u32
    }
}

#[inline(always)]
fn on_screen(start: usize, end: usize) -> Range<usize> {
    start..end.min(Image::WIDTH)
}
