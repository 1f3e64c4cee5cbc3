//! One polygon at a time, through the code that the reference uses.

use super::{CLIP_MARGIN, Containment, Facing};
use crate::gx::pipeline::{
    MAX_CLIPPED_VERTICES, Outline, STORED_W_MASK, ScreenMapping, Shading, Varyings, Vertex,
    is_inside,
};
use crate::gx::{PolygonAttr, Position, Rgb15, TexCoord, Viewport};
use crate::math::{Camera, Mat4, Texels, Vec3, Vec4};

/// Does on the CPU what the hardware does with a triangle or a quad, to the bit.
///
/// ```
/// use nds_gx::cull::{Clipper, Containment};
/// use nds_gx::prelude::*;
///
/// let clipper = Clipper::new(&Mat4::IDENTITY);
/// // Every corner is off the screen, and the triangle covers all of it.
/// let backdrop = [position!(0, 7, 0), position!(-7, -7, 0), position!(7, -7, 0)];
/// assert_eq!(clipper.classify(backdrop), Containment::Crossing);
/// assert!(clipper.clip(backdrop).is_some());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Clipper {
    clip: Mat4,
    attr: PolygonAttr,
    viewport: Viewport,
}

impl Clipper {
    /// A clipper for the hardware's clip matrix, [`PolygonAttr::OPAQUE`] and the whole screen.
    #[inline]
    pub const fn new(clip_matrix: &Mat4) -> Self {
        Self {
            clip: *clip_matrix,
            attr: PolygonAttr::OPAQUE,
            viewport: Viewport::FULL,
        }
    }

    /// This clipper with the [`faces`](PolygonAttr::faces) and the
    /// [`far_clipping`](PolygonAttr::far_clipping) of `attr`.
    #[inline]
    pub const fn with_attr(self, attr: PolygonAttr) -> Self {
        Self { attr, ..self }
    }

    /// This clipper with another viewport.
    #[inline]
    pub const fn with_viewport(self, viewport: Viewport) -> Self {
        Self { viewport, ..self }
    }

    /// The side of a triangle or a quad that the hardware sees.
    pub fn facing<const N: usize>(&self, corners: [impl Into<Vec3>; N]) -> Facing {
        let corners = self.in_clip_space(corners);
        Facing::of(&corners[0], &corners[1], &corners[2])
    }

    /// Where a triangle or a quad lies, whichever way it faces. The verdict is exact: it is
    /// [`Containment::Outside`] just when clipping leaves nothing.
    pub fn classify<const N: usize>(&self, corners: [impl Into<Vec3>; N]) -> Containment {
        let corners = self.in_clip_space(corners);
        let inside = corners.iter().filter(|corner| is_inside(corner)).count();
        if inside == N {
            return Containment::Inside;
        }
        if corners.iter().fold(u8::MAX, |planes, corner| {
            planes & planes_well_outside(corner)
        }) != 0
        {
            return Containment::Outside;
        }
        let keeps_a_corner = inside > 0 && self.attr.far_clipping();
        if keeps_a_corner
            || self
                .outline(&corners.map(|corner| Vertex::new(corner, ())))
                .is_some()
        {
            Containment::Crossing
        } else {
            Containment::Outside
        }
    }

    /// The polygon that the hardware stores for a triangle or a quad, or `None` if it drops it
    /// for its facing or in clipping. The 1-dot rule and full RAM are left to
    /// [`RamCounter`](super::RamCounter).
    pub fn clip<const N: usize>(&self, corners: [impl Into<Corner>; N]) -> Option<ClippedPolygon> {
        let corners = corners.map(Into::into);
        let positions = self.in_clip_space(corners.map(|corner| corner.position));
        let facing = Facing::of(&positions[0], &positions[1], &positions[2]);
        if !facing.is_kept(self.attr.faces()) {
            return None;
        }
        let vertices: [_; N] =
            core::array::from_fn(|i| Vertex::new(positions[i], corners[i].shading()));
        let outline = self.outline(&vertices)?;
        let vertices = outline
            .vertices
            .iter()
            .map(|vertex| self.stored(vertex))
            .collect();
        Some(ClippedPolygon { facing, vertices })
    }

    /// Where the hardware puts a vertex on the screen, or `None` if it is out of view.
    pub fn project(&self, point: impl Into<Vec3>) -> Option<ScreenPoint> {
        let position = self.clip.transform_point(point.into()).to_bits();
        (is_inside(&position) && (1..=STORED_W_MASK).contains(&position[3]))
            .then(|| self.on_screen(&position))
    }

    #[inline]
    fn in_clip_space<const N: usize>(&self, corners: [impl Into<Vec3>; N]) -> [[i32; 4]; N] {
        const { assert!(N == 3 || N == 4, "a polygon has three or four corners") };
        corners.map(|corner| self.clip.transform_point(corner.into()).to_bits())
    }

    fn outline<V: Varyings>(&self, vertices: &[Vertex<V>]) -> Option<Outline<V>> {
        let mut outline = Outline::default();
        outline.set(vertices);
        outline.clip(self.attr.far_clipping()).ok()?;
        Some(outline)
    }

    fn on_screen(&self, position: &[i32; 4]) -> ScreenPoint {
        let (x, y) = ScreenMapping::new(self.viewport).project(position);
        ScreenPoint { x, y }
    }

    fn stored(&self, vertex: &Vertex<Shading>) -> ClippedVertex {
        let [red, green, blue] = vertex.varyings.color();
        let [s, t] = vertex.varyings.tex_coord.map(Texels::from_bits);
        ClippedVertex {
            position: Vec4::from_bits(vertex.position),
            screen: self.on_screen(&vertex.position),
            color: Rgb15::new(red, green, blue),
            tex_coord: TexCoord::new(s, t),
        }
    }
}

/// A bit for each plane that a point is so far beyond that clipping's rounding cannot bring it
/// back. None for a point so large that clipping could wrap.
#[inline]
fn planes_well_outside(&[x, y, z, w]: &[i32; 4]) -> u8 {
    if x.unsigned_abs() | y.unsigned_abs() | z.unsigned_abs() | w.unsigned_abs() >= 1 << 29 {
        return 0;
    }
    let limit = w + CLIP_MARGIN;
    [x, -x, y, -y, z, -z]
        .iter()
        .fold(0, |planes, &side| planes << 1 | u8::from(side > limit))
}

impl Facing {
    /// The side of a surface with this `normal` that is seen along `sight`, a vector from the
    /// camera to any point of it. The sign is exact.
    ///
    /// This needs no matrix, but the hardware rounds vertices first, and can disagree about a
    /// polygon that is nearly edge-on or very thin. A [`NormalCone`](super::NormalCone) never does.
    pub fn of_normal(normal: Vec3, sight: Vec3) -> Self {
        let products = normal.to_array().into_iter().zip(sight.to_array());
        match products.map(|(a, b)| i128::from(a.wide() * b.wide())).sum() {
            ..0i128 => Self::Front,
            0 => Self::EdgeOn,
            1.. => Self::Back,
        }
    }
}

/// A corner of a polygon to [`clip`](Clipper::clip). A bare position makes a white one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Corner {
    /// Where it is.
    pub position: Vec3,
    /// Its colour, after lighting.
    pub color: Rgb15,
    /// Its texture coordinates, after the texture matrix.
    pub tex_coord: TexCoord,
}

impl Corner {
    fn shading(&self) -> Shading {
        Shading::new(
            self.color.channels(),
            self.tex_coord.components().map(Texels::to_bits),
        )
    }
}

impl From<Vec3> for Corner {
    #[inline]
    fn from(position: Vec3) -> Self {
        Self {
            position,
            color: Rgb15::WHITE,
            tex_coord: TexCoord::default(),
        }
    }
}

impl From<Position> for Corner {
    #[inline]
    fn from(position: Position) -> Self {
        position.to_vec3().into()
    }
}

impl From<(Rgb15, TexCoord, Position)> for Corner {
    #[inline]
    fn from((color, tex_coord, position): (Rgb15, TexCoord, Position)) -> Self {
        Self {
            position: position.into(),
            color,
            tex_coord,
        }
    }
}

/// A corner between pixels, from the top left: up to 256 across and 192 down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ScreenPoint {
    /// The column.
    pub x: u16,
    /// The row.
    pub y: u8,
}

impl ScreenPoint {
    /// Where `camera` shows a point of the world, or `None` if it is out of view.
    #[doc(alias = "gluProject")]
    pub fn project(camera: &Camera, viewport: Viewport, point: Vec3) -> Option<Self> {
        // As the hardware draws the origin of an object there, which stays precise far away.
        let clipper = Clipper::new(&camera.projection).with_viewport(viewport);
        clipper.project(camera.view.transform_point(point))
    }
}

/// A vertex of a [`ClippedPolygon`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ClippedVertex {
    /// Where it is in clip space.
    pub position: Vec4,
    /// Where it is on the screen.
    pub screen: ScreenPoint,
    /// Its colour.
    pub color: Rgb15,
    /// Its texture coordinates.
    pub tex_coord: TexCoord,
}

/// A polygon as the hardware stores it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClippedPolygon {
    facing: Facing,
    vertices: heapless::Vec<ClippedVertex, MAX_CLIPPED_VERTICES>,
}

impl ClippedPolygon {
    /// The side that is seen.
    #[inline]
    pub fn facing(&self) -> Facing {
        self.facing
    }

    /// The vertices in the hardware's order: at most ten.
    #[inline]
    pub fn vertices(&self) -> &[ClippedVertex] {
        &self.vertices
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for ClippedPolygon {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "ClippedPolygon({}, {})", self.facing, self.vertices());
    }
}
