//! A vertex in clip space, and the values that travel with it.

use super::clip::Crossing;

/// Values that clipping interpolates beside the position.
///
/// `()` carries nothing, for callers that only count polygons.
pub(crate) trait Varyings: Copy + Default {
    /// Whether the caller reads screen positions. If not, their divisions are spared.
    const DRAWN: bool;

    /// The values where the edge from `self`, which is outside, to `inside` meets a plane.
    fn towards(&self, inside: &Self, crossing: Crossing) -> Self;

    /// Drops the precision that the hardware keeps only within one axis of clipping.
    fn finish_axis(&mut self);
}

impl Varyings for () {
    const DRAWN: bool = false;

    fn towards(&self, _: &Self, _: Crossing) -> Self {}

    fn finish_axis(&mut self) {}
}

/// A vertex's colour and texture coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shading {
    /// 5-bit channels with 12 fraction bits.
    color: [i32; 3],
    /// In sixteenths of a texel.
    pub tex_coord: [i16; 2],
}

impl Shading {
    const FRACTION: i32 = 0xFFF;

    /// From 5-bit channels and coordinates in sixteenths of a texel.
    #[inline]
    pub fn new(color: [u8; 3], tex_coord: [i16; 2]) -> Self {
        let color = color.map(|channel| i32::from(channel) << 12 | Self::FRACTION);
        Self { color, tex_coord }
    }

    /// The 5-bit channels.
    #[inline]
    pub fn color(&self) -> [u8; 3] {
        self.color.map(|channel| (channel >> 12) as u8 & 31)
    }
}

impl Varyings for Shading {
    const DRAWN: bool = true;

    fn towards(&self, inside: &Self, crossing: Crossing) -> Self {
        let color = |i: usize| crossing.mix(self.color[i], inside.color[i]);
        let tex_coord =
            |i: usize| crossing.mix(self.tex_coord[i].into(), inside.tex_coord[i].into());
        Self {
            color: [color(0), color(1), color(2)],
            tex_coord: [tex_coord(0) as i16, tex_coord(1) as i16],
        }
    }

    fn finish_axis(&mut self) {
        self.color = self.color.map(|channel| channel | Self::FRACTION);
    }
}

/// Where a vertex of a polygon came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A vertex command.
    #[default]
    Sent,
    /// The previous polygon of the strip, which has already stored it.
    Shared,
    /// An edge's crossing of a clip plane.
    Clipped,
}

/// A vertex on its way from the matrices to vertex RAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Vertex<V> {
    /// Clip coordinates x, y, z, w with 12 fraction bits. Storing cuts w to 24 bits.
    pub position: [i32; 4],
    pub varyings: V,
    /// Column and row, the row counted downwards. Set when the vertex is stored.
    pub screen: (u16, u8),
    pub origin: Origin,
}

impl<V> Vertex<V> {
    /// A vertex as it leaves the clip matrix.
    #[inline]
    pub const fn new(position: [i32; 4], varyings: V) -> Self {
        Self {
            position,
            varyings,
            screen: (0, 0),
            origin: Origin::Sent,
        }
    }
}
