//! Plain shapes that carry what stands on them.

use super::{Collider, Search};
use crate::math::Transform;

/// A collider that a [`Body`](super::Body) rides: a lift or a raft made of plain shapes.
///
/// A placed mesh and a level's moving objects carry their riders without this.
///
/// ```
/// use nds_gx::collide::{Body, Platform};
/// use nds_gx::cull::RangeCube;
/// use nds_gx::math::{Transform, Vec3};
/// use nds_gx::{fx, vec3};
///
/// let deck = RangeCube::new(vec3!(-1, -1, -1), vec3!(1, 0, 1));
/// let mut hero = Body::new(Vec3::ZERO, fx!(0.5), fx!(1.8));
/// for frame in 0..=40 {
///     let position = vec3!(0.25, 0, 0) * frame;
///     let raft = Platform::new(deck.translated(position), Transform::at(position));
///     hero.walk(&raft, Vec3::ZERO);
/// }
/// assert_eq!(hero.position().x, fx!(10));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Platform<C> {
    collider: C,
    transform: Transform,
}

impl<C: Collider> Platform<C> {
    /// `collider` is already in its place for this frame. A rider moves as `transform` has since
    /// the last frame.
    pub const fn new(collider: C, transform: Transform) -> Self {
        Self {
            collider,
            transform,
        }
    }
}

impl<C: Collider> Collider for Platform<C> {
    #[inline]
    fn search(&self, search: &mut Search<'_>) {
        self.collider.search(search);
    }

    #[inline]
    fn object_count(&self) -> usize {
        self.collider.object_count()
    }

    fn transform_of(&self, object: usize) -> Option<Transform> {
        (object < self.object_count()).then_some(self.transform)
    }
}
