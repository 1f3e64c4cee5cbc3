//! Sends quads, and only as much of their state as has changed.

use super::fill::Fill;
use crate::gx::{
    Commands, Opcode, PolygonAttr, PolygonId, Primitive, Rgb15, Sink, TexCoord, TextureParams,
};

/// Two small numbers in a word, so that one addition moves both. While `x` is not negative, this
/// is also the pair of halfwords that the hardware takes.
#[inline(always)]
pub(super) const fn packed(x: i32, y: i32) -> u32 {
    (x as u32).wrapping_add((y as u32) << 16)
}

/// A rectangle of vertices or of texture coordinates, in the form that gives its corners soonest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub(super) struct Corners {
    /// The top left corner, as the hardware takes it.
    pub first: u32,
    /// The bottom right one.
    pub last: u32,
    /// What takes a left corner to the right one.
    pub across: u32,
}

impl Corners {
    #[inline(always)]
    pub const fn new(first: u32, last: u32) -> Self {
        Self {
            first,
            last,
            across: (last & 0xFFFF).wrapping_sub(first & 0xFFFF),
        }
    }

    /// From a corner and a size, both packed, and the width alone.
    #[inline(always)]
    pub const fn sized(first: u32, size: u32, width: u32) -> Self {
        Self {
            first,
            last: first.wrapping_add(size),
            across: width,
        }
    }

    /// All four, down from the top left and then round.
    #[inline(always)]
    pub const fn all(&self) -> [u32; 4] {
        let Self {
            first,
            last,
            across,
        } = *self;
        [
            first,
            last.wrapping_sub(across),
            last,
            first.wrapping_add(across),
        ]
    }
}

/// A sink, with the state that it was last given.
#[derive(Debug)]
pub(super) struct Brush<'a, S> {
    sink: &'a mut S,
    fill: Fill,
    /// The attributes of the open list of quads, if there is one.
    open: Option<PolygonAttr>,
}

impl<'a, S: Sink> Brush<'a, S> {
    #[inline]
    pub fn new(sink: &'a mut S) -> Self {
        Self {
            sink,
            fill: Fill::NONE,
            open: None,
        }
    }

    #[inline(always)]
    pub fn sink(&mut self) -> &mut S {
        self.sink
    }

    /// Prepares for quads. `attr` gets the fill's alpha.
    #[inline]
    pub fn dip(&mut self, fill: &Fill, attr: PolygonAttr) {
        let attr = attr.with_alpha(fill.paint().alpha());
        let is_new_texture = !fill.has_texture_of(&self.fill) || self.open.is_none();
        // On a console, a change of texture within a list can reach the polygon before it.
        if is_new_texture || self.open != Some(attr) {
            self.sink.polygon_attr(attr);
            self.sink.begin(Primitive::Quads);
        }
        if is_new_texture {
            fill.texture().send(self.sink);
        }
        if fill.paint() != self.fill.paint() || self.open.is_none() {
            self.sink.color(fill.paint().color());
        }
        (self.fill, self.open) = (*fill, Some(attr));
    }

    /// Goes on with another polygon ID, and returns the old one.
    #[inline]
    pub fn replace_id(&mut self, id: PolygonId) -> Option<PolygonId> {
        let (old, fill) = (self.open?, self.fill);
        self.dip(&fill, old.with_id(id));
        Some(old.id())
    }

    /// Draws a line in the fill and attributes of the last [`dip`](Self::dip), and needs another.
    pub fn line(&mut self, [from, to]: [u32; 2], z: u32) {
        self.sink.begin(Primitive::Triangles);
        self.sink.write(Opcode::Vertex, &[from, z]);
        self.sink.write(Opcode::VertexXy, &[from]);
        self.sink.write(Opcode::VertexXy, &[to]);
        self.open = None;
    }

    /// Draws a quad at one z. `corners` run down from the texture's top left, and then round.
    #[inline(always)]
    pub fn quad(&mut self, corners: [u32; 4], z: u32, texels: &Corners) {
        self.flat_quad(corners, Some(z), texels);
    }

    /// Like [`quad`](Self::quad). Without a z it has that of the quad before, which is quicker.
    #[inline(always)]
    pub fn flat_quad(&mut self, corners: [u32; 4], z: Option<u32>, texels: &Corners) {
        let texels = texels.all();
        self.corner(texels[0], corners[0], z);
        self.corner(texels[1], corners[1], None);
        self.corner(texels[2], corners[2], None);
        self.corner(texels[3], corners[3], None);
    }

    /// Like [`quad`](Self::quad), with one z for the texture's top edge and one for its bottom.
    #[inline(always)]
    pub fn leaning(&mut self, corners: [u32; 4], [top, bottom]: [u32; 2], texels: &Corners) {
        let texels = texels.all();
        self.corner(texels[3], corners[3], Some(top));
        self.corner(texels[0], corners[0], None);
        self.corner(texels[1], corners[1], Some(bottom));
        self.corner(texels[2], corners[2], None);
    }

    #[inline(always)]
    fn corner(&mut self, texel: u32, xy: u32, z: Option<u32>) {
        self.sink.tex_coord(TexCoord::from_bits(texel));
        match z {
            Some(z) => self.sink.write(Opcode::Vertex, &[xy, z]),
            None => self.sink.write(Opcode::VertexXy, &[xy]),
        }
    }

    /// Ends the list, and leaves the same state whatever was drawn or culled.
    #[inline]
    pub fn finish(&mut self) {
        self.sink.end();
        clean_up(self.sink);
    }
}

#[inline]
pub(super) fn clean_up(sink: &mut impl Sink) {
    sink.polygon_attr(PolygonAttr::OPAQUE);
    sink.texture_params(TextureParams::NONE);
    sink.color(Rgb15::WHITE);
}
