//! The queries.

use super::query::{self, Source};
use super::unit::{saturating_sub, up};
use super::{Capsule, Contact, Search};
use crate::cull::{RangeCube, Segment};
use crate::gx::Viewport;
use crate::input::Touch;
use crate::math::{Camera, Fixed, Transform, Vec3};

/// Something to collide with: a level, a mesh, the ground, a plain shape, or a group of these.
///
/// Surfaces are solid from both sides. A mesh is only its surface, so a shape that lies wholly
/// inside one overlaps nothing. Spheres, capsules and boxes overlap with their insides too.
///
/// A tuple, an array or a slice of colliders is a collider. It numbers its members' objects one
/// after another.
///
/// ```
/// use nds_gx::collide::Collider;
/// use nds_gx::cull::{RangeCube, Sphere};
/// use nds_gx::{fx, vec3};
///
/// let wall = RangeCube::new(vec3!(4, 0, -2), vec3!(5, 3, 2));
/// let ball = Sphere::new(vec3!(0, 1, 0), fx!(0.5));
///
/// let contact = wall.sweep(ball, vec3!(8, 0, 0)).unwrap();
/// assert_eq!((contact.distance, contact.normal), (fx!(3.5), vec3!(-1, 0, 0)));
/// ```
///
/// # Panics
///
/// A query panics if its shape, or a plain shape that it is tested against, is larger than
/// [`MAX_SIZE`](super::MAX_SIZE).
#[doc(alias("Collision", "CollisionWorld"))]
pub trait Collider {
    /// Offers to `search` whatever may lie in its bounds. The queries are built on this.
    fn search(&self, search: &mut Search<'_>);

    /// How many objects it has. [`Contact::object`] is below this.
    fn object_count(&self) -> usize {
        1
    }

    /// Where an object is, if it can move. A [`Body`](super::Body) that stands on the object
    /// rides with it.
    fn transform_of(&self, _object: usize) -> Option<Transform> {
        None
    }

    /// The first surface that `segment` crosses. A segment without length meets nothing, and nor
    /// does one that lies in a triangle's plane.
    #[inline]
    #[doc(alias = "raycast")]
    fn cast_ray(&self, segment: &Segment) -> Option<Contact> {
        query::cast_ray(&source(self), segment)
    }

    /// The first surface straight below `point`, at most `depth` down.
    #[inline]
    fn floor_under(&self, point: Vec3, depth: Fixed) -> Option<Contact> {
        let end = saturating_sub(point, up(depth.max(Fixed::ZERO)));
        self.cast_ray(&Segment::new(point, end))
    }

    /// The surface that is drawn at a pixel, such as the one under the stylus, in a full-screen
    /// view. For another viewport, cast [`Segment::through_pixel`].
    #[inline]
    fn pick(&self, camera: &Camera, pixel: Touch) -> Option<Contact> {
        self.cast_ray(&Segment::through_pixel(camera, Viewport::FULL, pixel)?)
    }

    /// The first surface that a sphere or a capsule runs into as it moves by `motion`.
    ///
    /// A shape that overlaps a surface from the start meets it at distance 0 if it moves deeper,
    /// and not at all if it moves along or away. So a sweep without motion meets nothing.
    #[inline]
    #[track_caller]
    #[doc(alias("shape_cast", "sphere_cast", "trace"))]
    fn sweep(&self, shape: impl Into<Capsule>, motion: Vec3) -> Option<Contact> {
        query::sweep(&source(self), &shape.into(), motion)
    }

    /// The deepest contact of a sphere or a capsule. Touching counts.
    #[inline]
    #[track_caller]
    #[doc(alias = "intersect")]
    fn overlap(&self, shape: impl Into<Capsule>) -> Option<Contact> {
        query::deepest(&source(self), &shape.into())
    }

    /// Every contact of a sphere or a capsule, one for each triangle or plain shape, in no set
    /// order.
    #[inline]
    #[track_caller]
    fn for_each_overlap(&self, shape: impl Into<Capsule>, mut visit: impl FnMut(Contact)) {
        query::each_overlap(&source(self), &shape.into(), &mut visit);
    }

    /// The deepest contact of a box. Touching counts.
    #[inline]
    #[track_caller]
    fn overlap_box(&self, cube: &RangeCube) -> Option<Contact> {
        query::overlap_box(&source(self), cube)
    }
}

/// Hides the collider's type, so that a program has one copy of each query.
#[inline(always)]
pub(super) fn source(collider: &(impl Collider + ?Sized)) -> impl Source {
    |search: &mut Search<'_>| collider.search(search)
}
