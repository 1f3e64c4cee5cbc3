//! How vertices make polygons, and how polygons are drawn.

use super::{Alpha, Lights};
use crate::gx::bits::{bounded, choice, word};

choice! {
    /// How a run of vertices makes polygons.
    Primitive {
        /// Three vertices each.
        #[doc(alias = "GL_TRIANGLES")]
        Triangles,
        /// Four vertices each, in order round the quad.
        #[doc(alias = "GL_QUADS")]
        Quads,
        /// Three vertices, then one more for each triangle.
        #[doc(alias = "GL_TRIANGLE_STRIP")]
        TriangleStrip,
        /// Four vertices, then two more for each quad, in a zigzag.
        #[doc(alias = "GL_QUAD_STRIP")]
        QuadStrip,
    }
}

impl Primitive {
    /// The number of corners of each polygon.
    #[inline]
    pub const fn corners(self) -> usize {
        match self {
            Self::Triangles | Self::TriangleStrip => 3,
            Self::Quads | Self::QuadStrip => 4,
        }
    }

    /// Whether its polygons share vertices.
    #[inline]
    pub const fn is_strip(self) -> bool {
        matches!(self, Self::TriangleStrip | Self::QuadStrip)
    }

    /// Whether a run of this many vertices leaves no polygon unfinished.
    pub const fn is_whole(self, vertices: usize) -> bool {
        match self {
            Self::Triangles | Self::Quads => vertices.is_multiple_of(self.corners()),
            Self::TriangleStrip => !matches!(vertices, 1 | 2),
            Self::QuadStrip => vertices.is_multiple_of(2) && vertices != 2,
        }
    }
}

choice! {
    /// How the vertex colour and the texture combine.
    PolygonMode {
        /// They are multiplied.
        Modulate,
        /// The texture lies over the colour, by its alpha.
        Decal,
        /// The colour's red picks an entry of the [`Toon`](crate::gx::Toon) table.
        Toon,
        /// A shadow volume: with ID 0 its mask, with any other ID its shadow.
        Shadow,
    }
}

choice! {
    /// Which sides of a polygon are drawn. The front is where its corners run anticlockwise.
    #[doc(alias("POLY_CULL_BACK", "POLY_CULL_FRONT", "POLY_CULL_NONE"))]
    Faces {
        /// Neither side. Lines and edge-on polygons are still drawn.
        Neither,
        /// The back only.
        Back,
        /// The front only.
        Front,
        /// Both sides.
        Both,
    }
}

choice! {
    /// When a pixel replaces what is already there.
    DepthTest {
        /// When it is nearer.
        Less,
        /// When it is at nearly the same depth, as a decal is.
        Equal,
    }
}

bounded! {
    /// Tells polygons apart. Translucent polygons with one ID do not blend with each other, and
    /// edges are marked only between different IDs.
    #[doc(alias = "POLY_ID")]
    PolygonId(u8): 6 bits, 0..=63
}

word! {
    /// How polygons are lit, clipped and drawn. It takes effect when a run of vertices begins.
    #[doc(alias("POLYGON_ATTR", "glPolyFmt"))]
    PolygonAttr {
        /// The lights that are on.
        lights / with_lights: Lights @ 0..4,
        /// How colour and texture combine.
        mode / with_mode: PolygonMode @ 4..6,
        /// The sides that are drawn.
        faces / with_faces: Faces @ 6..8,
        /// Whether translucent pixels write their depth.
        translucent_depth / with_translucent_depth: bool @ 11..12,
        /// Whether a polygon that crosses the far plane is clipped, rather than dropped.
        far_clipping / with_far_clipping: bool @ 12..13,
        /// Whether a polygon of one pixel is drawn beyond the 1-dot depth too.
        far_dots / with_far_dots: bool @ 13..14,
        /// The depth test.
        depth_test / with_depth_test: DepthTest @ 14..15,
        /// Whether fog applies.
        fog / with_fog: bool @ 15..16,
        /// The opacity. Zero draws a wireframe, so fade with [`with_opacity`](Self::with_opacity).
        alpha / with_alpha: Alpha @ 16..21,
        /// The polygon ID.
        id / with_id: PolygonId @ 24..30,
    }
}

impl PolygonAttr {
    /// Opaque, unlit, front faces only, and clipped at the far plane.
    pub const OPAQUE: Self = Self(0)
        .with_alpha(Alpha::OPAQUE)
        .with_faces(Faces::Front)
        .with_far_clipping(true);

    /// [`OPAQUE`](Self::OPAQUE), with the first light on.
    pub const LIT: Self = Self::OPAQUE.with_lights(Lights::L0);

    /// The outlines of both sides.
    pub const WIREFRAME: Self = Self::OPAQUE.with_alpha(Alpha::ZERO).with_faces(Faces::Both);

    /// Like [`with_alpha`](Self::with_alpha), but zero hides the polygons, as the end of a fade
    /// should, instead of drawing their outlines.
    ///
    /// It hides both of their sides, so set [`faces`](Self::faces) first. The hardware draws lines
    /// whatever their sides; those get the least alpha there is.
    #[inline]
    pub const fn with_opacity(self, opacity: Alpha) -> Self {
        match opacity.get() {
            0 => self.with_alpha(Alpha::new(1)).with_faces(Faces::Neither),
            _ => self.with_alpha(opacity),
        }
    }

    /// With the lights, sides and alpha that a material of its `own` attributes makes of these.
    #[inline(always)]
    pub(crate) fn altered_by(self, own: Self) -> Self {
        let lights = if own.lights() == Lights::NONE {
            Lights::NONE
        } else {
            self.lights()
        };
        let faces = if self.faces() == Faces::Front {
            own.faces()
        } else {
            self.faces()
        };
        // As the hardware multiplies alphas, but never down to 0, which is a wireframe.
        let (alpha, factor) = (u32::from(self.alpha().get()), u32::from(own.alpha().get()));
        let alpha = (((alpha + 1) * (factor + 1) - 1) >> 5).max(alpha.min(1));
        self.with_lights(lights)
            .with_faces(faces)
            .with_alpha(Alpha::from_field(alpha))
    }
}

impl Default for PolygonAttr {
    fn default() -> Self {
        Self::OPAQUE
    }
}
