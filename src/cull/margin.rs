//! How far the hardware's rounding can move a polygon. `docs/notes/culling.md` derives each bound.

use super::RangeCube;
use crate::math::Fixed;

/// How far outside the view, in 4096ths of clip space, a polygon can lie and still be stored.
///
/// If the hardware stores a polygon, one point of the convex hull of its exact clip coordinates
/// has all six of `w ± x`, `w ± y` and `w ± z` above `-CLIP_MARGIN`. Rounding a vertex accounts
/// for 1, and each of the five clipping passes before the last for 2.
pub const CLIP_MARGIN: i32 = 1 + 2 * 5;

/// The largest `|x| + |y| + |z| + 1` of a vertex, which multiplies each error in a matrix.
const VERTEX_REACH: i64 = 3 * 8 + 1;

/// A `Transform` takes two products: one to rotate and move, one to scale.
const MODEL_PRODUCTS: i64 = 2;

/// The margin of the world-space plane `w + sign · c`, in clip space with 24 fraction bits.
///
/// `view_normal_sum` is `|x| + |y| + |z|` of the plane's normal in view space, in 4096ths.
#[inline]
pub(super) const fn for_world_plane(sign: i32, view_normal_sum: i64) -> i64 {
    // Both columns are rounded down, so their errors add in a sum, but not in a difference.
    let clip_matrix = if sign > 0 { 2 } else { 1 } * VERTEX_REACH;
    let position_matrix = MODEL_PRODUCTS * VERTEX_REACH * view_normal_sum;
    ((CLIP_MARGIN as i64 + clip_matrix) << 12) + position_matrix
}

/// How far rounding one more matrix product can move a point of `cube`.
#[inline]
pub(super) const fn for_matrix_product(cube: &RangeCube) -> Fixed {
    let [x, y, z] = cube.reach();
    // Four more cover the origin's 1, and the three fractions that are dropped.
    let reach = (x >> 12) + (y >> 12) + (z >> 12) + 4;
    // The error is along view space's axes. Seen along the world's, it is up to √3 times as large.
    Fixed::from_bits(2 * reach as i32)
}

/// The same for a `Transform`'s two products, given a cube before and after its scale.
#[inline]
pub(super) const fn for_transform(own: &RangeCube, scaled: &RangeCube) -> Fixed {
    Fixed::from_bits(for_matrix_product(own).to_bits() + for_matrix_product(scaled).to_bits())
}
