//! Groups vertices into triangles, quads and strips.

use super::{Varyings, Vertex};
use crate::gx::Primitive;

/// The vertices sent since BEGIN_VTXS that a polygon may still need.
#[derive(Clone, Debug)]
pub(crate) struct Assembler<V> {
    primitive: Primitive,
    /// In the order of the polygon that they form.
    vertices: [Vertex<V>; 4],
    len: u8,
    /// Whether any polygon has been finished since BEGIN_VTXS.
    started: bool,
    /// Whether the latest polygon is the second, fourth, ... of its list.
    odd: bool,
}

impl<V: Varyings> Assembler<V> {
    /// The state after BEGIN_VTXS.
    pub fn new(primitive: Primitive) -> Self {
        Self {
            primitive,
            vertices: [Vertex::default(); 4],
            len: 0,
            started: false,
            odd: false,
        }
    }

    /// Forgets the pending vertices and starts a new list.
    #[inline]
    pub fn begin(&mut self, primitive: Primitive) {
        self.primitive = primitive;
        self.len = 0;
        self.started = false;
        self.odd = false;
    }

    pub fn primitive(&self) -> Primitive {
        self.primitive
    }

    /// How many more vertices a begun polygon needs; 0 if none is begun.
    pub fn missing(&self) -> usize {
        match self.len {
            0 => 0,
            len => self.primitive.corners() - usize::from(len),
        }
    }

    /// Adds a vertex, and says whether it finishes a polygon.
    #[inline]
    pub fn push(&mut self, vertex: Vertex<V>) -> bool {
        if usize::from(self.len) == self.primitive.corners() {
            self.advance();
        }
        // A quad strip zigzags, so its last two vertices change places.
        let zigzag = self.primitive == Primitive::QuadStrip && self.len >= 2;
        self.vertices[usize::from((self.len ^ u8::from(zigzag)) & 3)] = vertex;
        self.len += 1;

        let finished = usize::from(self.len) == self.primitive.corners();
        if finished {
            self.odd = self.started && !self.odd;
            self.started = true;
        }
        finished
    }

    /// The polygon that the latest [`push`](Self::push) finished.
    #[inline]
    pub fn polygon(&self) -> &[Vertex<V>] {
        &self.vertices[..self.primitive.corners()]
    }

    /// Which two vertices of the latest polygon the next one starts with; none outside strips.
    #[inline]
    pub fn carried(&self) -> Option<[usize; 2]> {
        match self.primitive {
            Primitive::Triangles | Primitive::Quads => None,
            Primitive::TriangleStrip if self.odd => Some([0, 2]),
            Primitive::TriangleStrip => Some([2, 1]),
            Primitive::QuadStrip => Some([3, 2]),
        }
    }

    #[inline]
    fn advance(&mut self) {
        self.len = 0;
        if let Some([first, second]) = self.carried() {
            (self.vertices[0], self.vertices[1]) = (self.vertices[first], self.vertices[second]);
            self.len = 2;
        }
    }
}
