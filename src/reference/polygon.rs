//! The contents of polygon and vertex RAM.

use core::fmt;
use core::ops::Range;

use super::{Image, Location};
use crate::gx::pipeline::{Facing, MAX_CLIPPED_VERTICES, Outline, Shading, Vertex};
use crate::gx::{DepthMode, PolygonAttr, PolygonMode, TextureBinding, TextureFormat};

const MAX_DEPTH: i32 = 0xFF_FFFF;

/// A vertex of a stored [`Polygon`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ScreenVertex {
    /// The column: 0 to 256 in a full viewport.
    pub x: u16,
    /// The row, counted downwards: 0 to 192 in a full viewport.
    pub y: u8,
    /// The 24-bit depth.
    pub depth: u32,
    /// The clip coordinate w, scaled to 16 bits together with the polygon's other vertices.
    pub w: u16,
    /// Red, green and blue, from 0 to 31.
    pub color: [u8; 3],
    /// In sixteenths of a texel.
    pub tex_coord: [i16; 2],
}

impl ScreenVertex {
    /// `w_bits` is the width that the polygon's largest w is given.
    #[inline]
    fn new(vertex: &Vertex<Shading>, w_bits: u32, mode: DepthMode) -> Self {
        let [_, _, z, w] = vertex.position;
        let dropped_bits = w_bits.saturating_sub(16);
        let depth = match mode {
            DepthMode::W => w >> dropped_bits << dropped_bits,
            DepthMode::Z => {
                let ratio = (i64::from(z) << 14).checked_div(w.into()).unwrap_or(0);
                ((ratio + 0x3FFF) << 9) as i32
            }
        };
        Self {
            x: vertex.screen.0,
            y: vertex.screen.1,
            depth: depth.clamp(0, MAX_DEPTH) as u32,
            w: (w >> dropped_bits << 16_u32.saturating_sub(w_bits)) as u16,
            color: vertex.varyings.color(),
            tex_coord: vertex.varyings.tex_coord,
        }
    }
}

/// A polygon as the geometry engine stored it: clipped, and placed on the screen.
///
/// It displays as a line of a scene folder's `polygons.txt`.
#[derive(Clone, Debug)]
pub struct Polygon {
    attributes: PolygonAttr,
    texture: TextureBinding,
    vertices: heapless::Vec<ScreenVertex, MAX_CLIPPED_VERTICES>,
    location: Location,
    front: bool,
    drawn: bool,
    top: u8,
    bottom: u8,
    top_vertex: u8,
    console_start: u8,
}

impl Polygon {
    #[inline(always)]
    pub(super) fn new(
        outline: &Outline<Shading>,
        facing: Facing,
        attributes: PolygonAttr,
        texture: TextureBinding,
        mode: DepthMode,
        location: Location,
    ) -> Self {
        let all_w = outline
            .vertices
            .iter()
            .fold(0, |bits, vertex| bits | vertex.position[3]);
        let w_bits = (i32::BITS - all_w.leading_zeros()).next_multiple_of(4);
        let mut polygon = Self {
            attributes,
            texture,
            vertices: heapless::Vec::new(),
            location,
            front: facing != Facing::Back,
            drawn: true,
            top: Image::HEIGHT as u8,
            bottom: 0,
            top_vertex: 0,
            console_start: outline.console_start as u8,
        };
        for (index, vertex) in (0..).zip(&outline.vertices) {
            // Both lists have the same capacity.
            let _ = polygon
                .vertices
                .push(ScreenVertex::new(vertex, w_bits, mode));
            let y = vertex.screen.1;
            if y < polygon.top {
                (polygon.top, polygon.top_vertex) = (y, index);
            }
            polygon.bottom = polygon.bottom.max(y);
            polygon.drawn &= vertex.position[3] != 0 && usize::from(y) <= Image::HEIGHT;
        }
        polygon
    }

    /// The attributes that were active for it.
    #[inline]
    pub fn attr(&self) -> PolygonAttr {
        self.attributes
    }

    /// The texture and palette in force at its last vertex.
    #[inline]
    pub fn texture(&self) -> TextureBinding {
        self.texture
    }

    /// Its vertices after clipping, in order: at most ten.
    #[inline]
    pub fn vertices(&self) -> &[ScreenVertex] {
        &self.vertices
    }

    /// The command that sent its last vertex.
    pub fn location(&self) -> Location {
        self.location
    }

    /// Whether it shows its front. Lines, points and polygons seen edge-on do.
    #[inline]
    pub fn is_front(&self) -> bool {
        self.front
    }

    /// Whether it is drawn after the opaque polygons, because of its alpha or its texture format.
    #[inline]
    pub fn is_translucent(&self) -> bool {
        matches!(self.attributes.alpha().get(), 1..=30)
            || matches!(
                self.texture.params.format(),
                TextureFormat::A3I5 | TextureFormat::A5I3
            )
    }

    #[inline]
    pub(super) fn is_shadow(&self) -> bool {
        self.attributes.mode() == PolygonMode::Shadow
    }

    /// The rows that the rasteriser draws. It skips a polygon that has a vertex at w = 0 or
    /// below the screen.
    #[inline]
    pub(super) fn rows(&self) -> Range<u8> {
        let end = self.bottom.max(self.top + 1).min(Image::HEIGHT as u8);
        self.top..if self.drawn { end } else { self.top }
    }

    #[inline]
    pub(super) fn top(&self) -> u8 {
        self.top
    }

    #[inline]
    pub(super) fn bottom(&self) -> u8 {
        self.bottom
    }

    #[inline]
    pub(super) fn top_vertex(&self) -> usize {
        self.top_vertex.into()
    }

    /// The vertex that a console lists first.
    pub(super) fn console_start(&self) -> usize {
        self.console_start.into()
    }
}

/// Polygons are equal if RAM holds the same for them, whichever commands sent them.
impl PartialEq for Polygon {
    fn eq(&self, other: &Self) -> bool {
        (self.attributes, self.texture, self.front)
            == (other.attributes, other.texture, other.front)
            && self.vertices == other.vertices
    }
}

impl Eq for Polygon {}

impl fmt::Display for Polygon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (attributes, TextureBinding { params, palette }) =
            (self.attributes.to_bits(), self.texture);
        let side = if self.front { "front" } else { "back" };
        write!(
            f,
            "{attributes:08X} {:08X} {:04X} {side}",
            params.to_bits(),
            palette.to_bits()
        )?;
        for ScreenVertex {
            x,
            y,
            depth,
            w,
            color: [r, g, b],
            tex_coord: [s, t],
        } in &self.vertices
        {
            write!(f, " | {x} {y} {depth} {w} {r} {g} {b} {s} {t}")?;
        }
        Ok(())
    }
}
