//! What the optimiser needs to know of a model that moves.

use super::grid::Point;
use crate::mesh::scene::{Affine, Corner, Triangle};

/// Matrices are known by number, and 0 is that of what never moves.
pub(crate) trait Motion: Sync {
    /// Triangles share a cluster only if they have the same node, so that it can be hidden.
    fn node(&self, triangle: &Triangle) -> u8;

    /// The matrix that moves a corner, which is stored as `point`.
    fn matrix(&self, triangle: &Triangle, corner: &Corner, point: Point) -> usize;

    /// How much further the surface may stray in a pose than at rest.
    fn slack(&self) -> f64;

    /// Whether `test` passes for these matrices in every pose that the clips reach.
    fn holds_in_poses(&self, matrices: [usize; 4], test: &dyn Fn([Affine; 4]) -> bool) -> bool;
}
