//! Splitting any quad at its midpoints.

use crate::cull::{Clipper, Containment, RangeCube, ViewVolume};
use crate::gx::{Normal, Position, Rgb15, TexCoord};
use crate::math::{Mat4, Texels, Vec3};

/// Something that has a value halfway to another.
pub trait Midpoint: Copy {
    /// The value halfway to `other`. It must not depend on their order, or cracks would open.
    #[must_use]
    fn midpoint(self, other: Self) -> Self;
}

/// A corner that [`subdivide`] can split: a position, alone or after up to three attributes in
/// a tuple, as a [`Vertex`](crate::gx::Vertex) is.
pub trait QuadCorner: Midpoint {
    /// Where the corner is. A midpoint's position must lie between those of its ends.
    fn position(&self) -> Vec3;
}

/// Splits `quad` in four at its midpoints, `splits` times over, and visits the parts that the
/// clip matrix shows. A part that is wholly off screen is not split any further.
///
/// Parts keep the order of the corners. All have the same size, so there are no cracks between
/// them, or beside another quad that is split as often. Returns the number of parts visited.
///
/// ```
/// use nds_gx::ground::subdivide;
/// use nds_gx::prelude::*;
///
/// fn draw_floor(frame: &mut Frame<impl Sink>, camera: &Camera) {
///     let floor = [
///         (Rgb15::RED, position!(-7, 0, -7)),
///         (Rgb15::GREEN, position!(-7, 0, 7)),
///         (Rgb15::BLUE, position!(7, 0, 7)),
///         (Rgb15::WHITE, position!(7, 0, -7)),
///     ];
///     frame.set_camera(camera);
///     frame.quads(PolygonAttr::OPAQUE, |quads| {
///         subdivide(floor, 4, &camera.clip_matrix(), |part| quads.push(part));
///     });
/// }
/// ```
///
/// # Panics
///
/// If `splits` is more than 12.
#[track_caller]
pub fn subdivide<C: QuadCorner>(
    quad: [C; 4],
    splits: u32,
    clip: &Mat4,
    mut visit: impl FnMut([C; 4]),
) -> u32 {
    assert!(splits <= 12, "a quad can be split at most 12 times");
    let view = (ViewVolume::from_clip_matrix(clip), Clipper::new(clip));
    split(&quad, splits, Some(&view), &mut visit)
}

/// `view` is `None` within a part that is known to be inside it.
fn split<C: QuadCorner>(
    quad: &[C; 4],
    splits: u32,
    mut view: Option<&(ViewVolume, Clipper)>,
    visit: &mut impl FnMut([C; 4]),
) -> u32 {
    if let Some((volume, clipper)) = view {
        let corners = quad.map(|corner| corner.position());
        // Rounded midpoints can leave the quad, but not its cube. A last part is tested exactly.
        let cube =
            RangeCube::new(corners[0], corners[2]).union(&RangeCube::new(corners[1], corners[3]));
        let place = match volume.classify(&cube) {
            Containment::Crossing if splits == 0 => clipper.classify(corners),
            place => place,
        };
        match place {
            Containment::Outside => return 0,
            Containment::Inside => view = None,
            Containment::Crossing => {}
        }
    }
    if splits == 0 {
        visit(*quad);
        return 1;
    }
    let [a, b, c, d] = *quad;
    let [ab, bc, cd, da] = [a.midpoint(b), b.midpoint(c), c.midpoint(d), d.midpoint(a)];
    let middle = ab.midpoint(cd);
    let parts = [
        [a, ab, middle, da],
        [ab, b, bc, middle],
        [middle, bc, c, cd],
        [da, middle, cd, d],
    ];
    parts
        .iter()
        .map(|part| split(part, splits - 1, view, visit))
        .sum()
}

impl Midpoint for Vec3 {
    #[inline]
    fn midpoint(self, other: Self) -> Self {
        let (from, to) = (self.to_bits(), other.to_bits());
        Self::from_bits([0, 1, 2].map(|i| from[i].midpoint(to[i])))
    }
}

impl Midpoint for Position {
    #[inline]
    fn midpoint(self, other: Self) -> Self {
        let (from, to) = (self.to_bits(), other.to_bits());
        Self::from_bits([0, 1, 2].map(|i| from[i].midpoint(to[i])))
    }
}

impl Midpoint for TexCoord {
    #[inline]
    fn midpoint(self, other: Self) -> Self {
        let (from, to) = (self.components(), other.components());
        let [s, t] = [0, 1].map(|i| Texels::from_bits(from[i].to_bits().midpoint(to[i].to_bits())));
        Self::new(s, t)
    }
}

impl Midpoint for Rgb15 {
    #[inline]
    fn midpoint(self, other: Self) -> Self {
        self.lerp(other, crate::math::Fixed::HALF)
    }
}

impl Midpoint for Normal {
    #[inline]
    fn midpoint(self, other: Self) -> Self {
        if self == other {
            self
        } else {
            Self::from_direction(self.to_vec3() + other.to_vec3())
        }
    }
}

impl QuadCorner for Vec3 {
    #[inline]
    fn position(&self) -> Vec3 {
        *self
    }
}

impl QuadCorner for Position {
    #[inline]
    fn position(&self) -> Vec3 {
        self.to_vec3()
    }
}

macro_rules! tuples {
    ($(($($attribute:ident: $index:tt),+; $last:tt))*) => {$(
        impl<$($attribute: Midpoint,)+ P: Midpoint> Midpoint for ($($attribute,)+ P) {
            #[inline]
            fn midpoint(self, other: Self) -> Self {
                ($(self.$index.midpoint(other.$index),)+ self.$last.midpoint(other.$last))
            }
        }

        impl<$($attribute: Midpoint,)+ P: QuadCorner> QuadCorner for ($($attribute,)+ P) {
            #[inline]
            fn position(&self) -> Vec3 {
                self.$last.position()
            }
        }
    )*};
}

tuples!((A: 0; 1) (A: 0, B: 1; 2) (A: 0, B: 1, C: 2; 3));
