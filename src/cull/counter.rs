//! Predicting polygon and vertex RAM.

use crate::gx::pipeline::{
    Dropped, Matrices, Pipeline, ScreenMapping, Vertex, next_position, to_clip_space,
};
use crate::gx::{Command, Depth, MatrixMode, Opcode, PolygonAttr, RamCount, Sink, Viewport};

/// A [`Sink`] that draws nothing, and tells exactly what the hardware would store: facing,
/// clipping, strip sharing, the 1-dot rule and the limits of RAM included.
///
/// It runs on the DS too, but does the geometry engine's work on the CPU, and takes 5 KiB.
///
/// ```
/// use nds_gx::cull::RamCounter;
/// use nds_gx::gx::RamCount;
/// use nds_gx::prelude::*;
///
/// let mut counter = RamCounter::new();
/// let first = [position!(0, 0, 0), position!(1, 0, 0), position!(0, 1, 0)];
/// Frame::new(&mut counter).triangle_strip(PolygonAttr::OPAQUE, first, |strip| {
///     strip.push([position!(1, 1, 0)]);
/// });
/// assert_eq!(counter.count(), RamCount { polygons: 2, vertices: 4 });
/// ```
#[derive(Clone, Debug)]
pub struct RamCounter {
    matrices: Matrices,
    pipeline: Pipeline<()>,
    position: [i16; 3],
    pending_attr: PolygonAttr,
    overflowed: bool,
}

impl RamCounter {
    /// A counter in the state that a program starts in: identity matrices, the whole screen and
    /// [`PolygonAttr::OPAQUE`].
    pub fn new() -> Self {
        let mut counter = Self {
            matrices: Matrices::RESET,
            pipeline: Pipeline::new(),
            position: [0; 3],
            pending_attr: PolygonAttr::OPAQUE,
            overflowed: false,
        };
        counter.matrices.mode = MatrixMode::PositionAndDirection;
        counter.pipeline.screen = ScreenMapping::new(Viewport::FULL);
        counter
    }

    /// Sets [`RenderSettings::one_dot_depth`](crate::gx::RenderSettings::one_dot_depth).
    pub fn set_one_dot_depth(&mut self, depth: Depth) {
        self.pipeline.set_one_dot_depth(depth);
    }

    /// What has been stored since the last swap or [`clear`](Self::clear).
    #[inline]
    pub fn count(&self) -> RamCount {
        self.pipeline.ram
    }

    /// Whether a polygon has been lost since then, because RAM was full.
    #[inline]
    pub fn overflowed(&self) -> bool {
        self.overflowed
    }

    /// Starts counting again, and keeps the matrices and attributes.
    pub fn clear(&mut self) {
        (self.pipeline.ram, self.overflowed) = (RamCount::ZERO, false);
    }
}

impl Default for RamCounter {
    fn default() -> Self {
        Self::new()
    }
}

impl Sink for RamCounter {
    fn write(&mut self, opcode: Opcode, params: &[u32]) {
        let command = Command::decode(opcode, params).expect("wrong number of parameter words");
        self.position = next_position(self.position, &command);
        match command {
            _ if opcode.is_vertex() => {
                let position = to_clip_space(self.position, self.matrices.cached_clip());
                let fate = self.pipeline.push(Vertex::new(position.to_bits(), ()));
                self.overflowed |= fate == Some(Err(Dropped::Overflow));
            }
            Command::PolygonAttr(attr) => self.pending_attr = attr,
            Command::Begin(primitive) => self.pipeline.begin(primitive, self.pending_attr),
            Command::Viewport(viewport) => self.pipeline.screen = ScreenMapping::new(viewport),
            Command::SwapBuffers(_) => self.clear(),
            // The hardware carries on after a stack error, and so does the count.
            _ => _ = self.matrices.execute(&command),
        }
    }
}
