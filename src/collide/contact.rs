//! What a query finds.

use crate::math::{Fixed, Vec3};

/// Where a ray or a shape meets a surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[doc(alias("RaycastHit", "ShapeCastHit", "Penetration"))]
pub struct Contact {
    /// The point on the surface.
    pub point: Vec3,
    /// The unit vector from the surface towards the shape, or towards the side that the ray came
    /// from.
    pub normal: Vec3,
    /// How far a ray or a sweep went, or how deep an overlap is.
    pub distance: Fixed,
    /// What to add to the shape's position, or to the ray's start, for it just to touch. Its
    /// length is [`distance`](Self::distance).
    pub offset: Vec3,
    /// Which of the collider's objects was met.
    pub object: usize,
    /// The triangle's material (see [`Tags`](super::Tags)), or the ground's tile. Plain shapes
    /// have tag 0.
    pub tag: u16,
}
