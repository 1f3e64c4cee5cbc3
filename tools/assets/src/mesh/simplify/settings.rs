//! What a caller decides about simplifying.

use crate::mesh::scene::Scene;
use crate::mesh::vector::Vector;

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    /// Whether the vertices at a position must stay, besides those that hold a tile's seams.
    pub locked: &'a (dyn Fn(Vector) -> bool + Sync),
    /// Whether the mesh may be a tile, whose seams must stay closed.
    pub keeps_seams: bool,
    /// Whether small marks of high contrast, such as eyes, count for more than their area. That
    /// suits a character, and costs scenery some of its silhouette.
    pub keeps_features: bool,
    /// For an animated model, the scene whose nodes move it.
    pub skeleton: Option<&'a Scene>,
    /// How finely the pictures are sampled. The time taken is about in proportion.
    pub effort: f64,
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Self {
            locked: &|_| false,
            keeps_seams: true,
            keeps_features: false,
            skeleton: None,
            effort: 1.0,
        }
    }
}
