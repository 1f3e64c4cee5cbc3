//! Walks down a polygon's two chains of edges and turns each row into a span.

use super::Setup;
use super::edge::{Edge, Side};
use super::span::Span;
use crate::gx::DepthMode;
use crate::reference::{Polygon, ScreenVertex};

/// One chain's current edge.
#[derive(Clone, Debug)]
struct Chain {
    edge: Edge,
    /// The index of the vertex at which the edge ends.
    end: usize,
}

impl Chain {
    /// The edge that crosses row `y`, looking onwards from vertex `start`.
    #[inline(always)]
    fn seek(polygon: &Polygon, side: Side, mut start: usize, y: u8, mode: DepthMode) -> Self {
        let vertices = polygon.vertices();
        let (rising, last) = (
            polygon.is_front() == (side == Side::Left),
            vertices.len() - 1,
        );
        loop {
            let end = match rising {
                true if start == last => 0,
                true => start + 1,
                false if start == 0 => last,
                false => start - 1,
            };
            // Rows stop above the lowest vertex, so there is always one to find.
            if vertices[end].y > y {
                let edge = Edge::new(side, &vertices[start], &vertices[end], mode);
                return Self { edge, end };
            }
            start = end;
        }
    }

    /// A polygon one row high has a vertical edge at each end.
    fn flat(polygon: &Polygon, side: Side, setup: &Setup) -> Self {
        let vertices = polygon.vertices();
        let first = if setup.rules.flat_spans_reordered {
            polygon.console_start()
        } else {
            0
        };
        let candidate = |offset: usize| &vertices[(first + offset) % vertices.len()];
        let further = |a: &ScreenVertex, b: &ScreenVertex| match side {
            Side::Left => a.x < b.x,
            Side::Right => a.x > b.x,
        };
        let mut vertex = candidate(0);
        for other in [candidate(1), candidate(vertices.len() - 1)] {
            if further(other, vertex) {
                vertex = other;
            }
        }
        Self {
            edge: Edge::new(side, vertex, vertex, setup.depth_mode),
            end: 0,
        }
    }
}

/// Yields a polygon's spans, from the top down.
#[derive(Clone, Debug)]
pub(super) struct Walker<'a> {
    polygon: &'a Polygon,
    setup: &'a Setup,
    left: Chain,
    right: Chain,
    wireframe: bool,
    /// Whether both edges are drawn whatever their slopes.
    fill_edges: bool,
}

impl<'a> Walker<'a> {
    #[inline(always)]
    pub fn new(polygon: &'a Polygon, setup: &'a Setup) -> Self {
        let chain = |side| match polygon.top() == polygon.bottom() {
            true => Chain::flat(polygon, side, setup),
            false => Chain::seek(
                polygon,
                side,
                polygon.top_vertex(),
                polygon.top(),
                setup.depth_mode,
            ),
        };
        let alpha = polygon.attr().alpha().get();
        let blended = alpha < 31 && setup.blending;
        Self {
            polygon,
            setup,
            left: chain(Side::Left),
            right: chain(Side::Right),
            wireframe: alpha == 0,
            fill_edges: setup.anti_aliasing || setup.edge_colors.is_some() || alpha == 0 || blended,
        }
    }

    /// The span on row `y`. Rows must be asked for in rising order.
    #[inline(always)]
    pub fn span(&mut self, y: u8) -> Span<'_> {
        self.advance(y);
        let boundary = y == self.polygon.top() || y + 1 == self.polygon.bottom();
        let y = i32::from(y);
        let (left, right) = (&self.left.edge, &self.right.edge);

        let short = self.wireframe && self.setup.rules.short_line_runs;
        let (mut head, mut tail) = (left.run(y, short), right.run(y, short));
        let no_width = left.is_vertical() && head.column == tail.column;
        if right.is_vertical() && tail.column != 0 && !no_width {
            tail.column -= 1;
        }
        let reversed = head.column > tail.column;
        let (first, last) = if reversed {
            (right, left)
        } else {
            (left, right)
        };
        if reversed {
            core::mem::swap(&mut head, &mut tail);
            (head.len, tail.len) = (1, 1);
        }

        let (start, end) = (head.column, tail.column + 1);
        let body_start = end.min(start + head.len);
        let body_end = body_start.max(end - tail.len);
        Span {
            y,
            edges: [first, last],
            bounds: [start, body_start, body_end, end].map(|column| column as usize),
            filled: match self.fill_edges {
                true => [true; 2],
                false => self.filled_edges(y, reversed, start + head.len == end),
            },
            boundary,
            hollow: self.wireframe && !boundary,
        }
    }

    #[inline(always)]
    fn advance(&mut self, y: u8) {
        if y == self.polygon.top() {
            return;
        }
        for (chain, side) in [(&mut self.left, Side::Left), (&mut self.right, Side::Right)] {
            if i32::from(y) >= chain.edge.to.1 {
                *chain = Chain::seek(self.polygon, side, chain.end, y, self.setup.depth_mode);
            }
        }
    }

    /// The fill rules, which give a pixel on a shared edge to only one of the two polygons.
    #[inline(always)]
    fn filled_edges(&self, y: i32, reversed: bool, head_is_whole_span: bool) -> [bool; 2] {
        let (left, right) = (&self.left.edge, &self.right.edge);
        let (first, last) = if reversed {
            (right, left)
        } else {
            (left, right)
        };
        let on_base = y + 1 == i32::from(self.polygon.bottom()) && left.to.0 != right.to.0;
        let head = !first.shallow || first.leftward || on_base;
        let tail = last.shallow && (!last.leftward || on_base);
        if reversed {
            return [head, tail || (first.is_vertical() && !last.shallow)];
        }
        let is_line = match self.setup.rules.lines_share_ends {
            true => left.from == right.from && left.to == right.to,
            false => left.slope == right.slope && head_is_whole_span,
        };
        [head || is_line, tail || last.is_vertical()]
    }
}
