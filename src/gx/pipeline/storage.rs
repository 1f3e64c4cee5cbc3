//! The stages in the hardware's order: facing, strip sharing, clipping, capacity, viewport and
//! the 1-dot rule.

use super::{Assembler, Facing, Origin, Outline, STORED_W_MASK, ScreenMapping, Varyings, Vertex};
use crate::gx::{Depth, PolygonAttr, Primitive, RamCount};

/// Why a polygon did not reach polygon RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dropped {
    /// It shows a side that its attributes hide.
    Facing,
    /// It is outside the view volume, or reaches past the far plane and may not be cut there.
    Clipping,
    /// Polygon or vertex RAM is full.
    Overflow,
    /// It covers one pixel and is beyond DISP_1DOT_DEPTH.
    OneDot,
}

/// Takes vertices in clip space and decides what is stored.
#[derive(Clone, Debug)]
pub(crate) struct Pipeline<V> {
    pub screen: ScreenMapping,
    /// What has been stored.
    pub ram: RamCount,
    /// Whether RAM never fills. Only the reference can ask for that.
    pub unlimited: bool,
    /// Whether a w has lost its high bits since this was last cleared. Only the reference asks.
    pub w_overflow: bool,
    /// The w beyond which the 1-dot rule applies.
    one_dot_limit: i32,
    attributes: PolygonAttr,
    assembler: Assembler<V>,
    /// The stored vertices that the strip's next polygon starts with.
    link: Option<[Vertex<V>; 2]>,
    outline: Outline<V>,
}

impl<V: Varyings> Pipeline<V> {
    /// The reset state.
    pub fn new() -> Self {
        Self {
            screen: ScreenMapping::default(),
            one_dot_limit: STORED_W_MASK,
            ram: RamCount::ZERO,
            unlimited: false,
            w_overflow: false,
            attributes: PolygonAttr::from_bits(0),
            assembler: Assembler::new(Primitive::Triangles),
            link: None,
            outline: Outline::default(),
        }
    }

    /// DISP_1DOT_DEPTH.
    pub fn set_one_dot_depth(&mut self, depth: Depth) {
        self.one_dot_limit = i32::from(depth.get()) << 9 | 0x1FF;
    }

    /// BEGIN_VTXS, which activates the latest POLYGON_ATTR.
    #[inline]
    pub fn begin(&mut self, primitive: Primitive, attributes: PolygonAttr) {
        self.attributes = attributes;
        self.assembler.begin(primitive);
        self.link = None;
    }

    /// The active attributes.
    #[inline]
    pub fn attributes(&self) -> PolygonAttr {
        self.attributes
    }

    /// The vertices as they were sent.
    pub fn assembler(&self) -> &Assembler<V> {
        &self.assembler
    }

    /// The vertices of the polygon that the latest [`push`](Self::push) stored.
    pub fn stored(&self) -> &Outline<V> {
        &self.outline
    }

    /// Adds a vertex. If it finishes a polygon, returns what became of that.
    #[inline]
    pub fn push(&mut self, vertex: Vertex<V>) -> Option<Result<Facing, Dropped>> {
        self.assembler.push(vertex).then(|| self.finish_polygon())
    }

    fn finish_polygon(&mut self) -> Result<Facing, Dropped> {
        let link = self.link.take();
        let sent = self.assembler.polygon();
        let facing = Facing::of(&sent[0].position, &sent[1].position, &sent[2].position);
        if !facing.is_kept(self.attributes.faces()) {
            return Err(Dropped::Facing);
        }

        self.outline.set(sent);
        if let Some(shared) = &link {
            self.outline.vertices[..2].copy_from_slice(shared);
        }
        self.outline.clip(self.attributes.far_clipping())?;

        let (len, full) = (self.outline.vertices.len() as u16, RamCount::CAPACITY);
        if V::DRAWN && self.unlimited {
            // The counts stop near their type's end.
            self.ram.polygons = self.ram.polygons.min(u16::MAX - 1);
            self.ram.vertices = self.ram.vertices.min(u16::MAX - len);
        } else if self.ram.polygons >= full.polygons || self.ram.vertices + len > full.vertices {
            return Err(Dropped::Overflow);
        }
        let whole = usize::from(len) == sent.len();
        self.place_on_screen()?;

        self.ram.polygons += 1;
        self.ram.vertices += if whole && link.is_some() {
            len - 2
        } else {
            len
        };
        if whole {
            self.link = self.next_link();
        }
        Ok(facing)
    }

    fn place_on_screen(&mut self) -> Result<(), Dropped> {
        let limit = self.one_dot_limit;
        let hides_dots = !self.attributes.far_dots() && limit < STORED_W_MASK;
        let vertices = &mut self.outline.vertices;
        for vertex in vertices.iter_mut().filter(|v| v.origin != Origin::Shared) {
            self.w_overflow |= V::DRAWN && vertex.position[3] > STORED_W_MASK;
            vertex.position[3] &= STORED_W_MASK;
            if V::DRAWN || hides_dots {
                vertex.screen = self.screen.project(&vertex.position);
            }
        }

        let is_far_dot = |v: &Vertex<V>| v.screen == vertices[0].screen && v.position[3] > limit;
        if hides_dots && vertices.iter().all(is_far_dot) {
            return Err(Dropped::OneDot);
        }
        Ok(())
    }

    fn next_link(&self) -> Option<[Vertex<V>; 2]> {
        let share = |index: usize| {
            let vertex = self.outline.vertices[index];
            (vertex.origin != Origin::Clipped).then_some(Vertex {
                origin: Origin::Shared,
                ..vertex
            })
        };
        let [first, second] = self.assembler.carried()?;
        Some([share(first)?, share(second)?])
    }
}
