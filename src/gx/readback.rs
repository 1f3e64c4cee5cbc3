//! Reading the engine's status and results.

use super::{
    Commands, DisplayControl, Frame, GeometryStatus, Gpu, Normal, PolygonAttr, Position, Primitive,
    TestBox,
};
use crate::math::{Mat3, Mat4, Vec3, Vec4};

/// What a [`Gpu`] can be asked. Results wait for the commands before them, so none is stale.
///
/// After a swap that means waiting for V-blank: read them before it.
pub trait Readback: Gpu {
    /// The geometry engine's state at this moment, without waiting.
    #[doc(alias = "GXSTAT")]
    fn status(&self) -> GeometryStatus;

    /// The rasteriser's switches, and its two error flags: polygons lost to a full RAM, and lines
    /// lost to overdraw. They stay set until [`clear_errors`](Self::clear_errors).
    #[doc(alias = "DISP3DCNT")]
    fn display_control(&self) -> DisplayControl;

    /// The fewest lines that the rasteriser had in hand during the last frame: 46 at best, and 0
    /// when it is about to lose some. Only a console gives less than 46.
    #[doc(alias = "RDLINES_COUNT")]
    fn lines_in_hand(&self) -> u8;

    /// Clears the overflow, underflow and stack error flags. That also empties the projection and
    /// texture stacks.
    fn clear_errors(&mut self);

    /// The position matrix times the projection.
    #[doc(alias("CLIPMTX_RESULT", "glGetFixed"))]
    fn clip_matrix(&mut self) -> Mat4;

    /// The matrix that turns normals and lights.
    #[doc(alias = "VECMTX_RESULT")]
    fn direction_matrix(&mut self) -> Mat3;

    /// The result of the last [`Commands::box_test`].
    #[doc(alias = "BoxTestResult")]
    fn box_result(&mut self) -> bool;

    /// The result of the last [`Commands::position_test`].
    #[doc(alias = "POS_RESULT")]
    fn position_result(&mut self) -> Vec4;

    /// The result of the last [`Commands::vector_test`].
    #[doc(alias = "VEC_RESULT")]
    fn vector_result(&mut self) -> Vec3;
}

/// The hardware's three tests. A frame meets their conditions: no polygon is open, and the matrix
/// mode is the one that the vector test needs.
impl<G: Readback> Frame<'_, G> {
    /// Whether any face of `test_box` is in view. A box round the whole view has none that is.
    ///
    /// The test needs polygon attributes of its own, and the old ones cannot be read. So say
    /// which you want afterwards: they are set as by [`set_polygon_attr`](Self::set_polygon_attr).
    #[doc(alias = "BoxTest")]
    #[inline]
    pub fn test_box(&mut self, test_box: TestBox, attr_after: PolygonAttr) -> bool {
        let gpu = self.unchecked();
        gpu.polygon_attr(attr_after.with_far_clipping(true).with_far_dots(true));
        gpu.begin(Primitive::Triangles);
        gpu.end();
        gpu.box_test(test_box);
        gpu.polygon_attr(attr_after);
        gpu.box_result()
    }

    /// `position` in clip space. It counts as the previous vertex for the short vertex formats.
    #[doc(alias = "PosTest")]
    #[inline]
    pub fn test_position(&mut self, position: Position) -> Vec4 {
        self.unchecked().position_test(position);
        self.unchecked().position_result()
    }

    /// `vector` in view space. Each component of the result must lie within ±1.
    #[inline]
    pub fn test_vector(&mut self, vector: Normal) -> Vec3 {
        self.unchecked().vector_test(vector);
        self.unchecked().vector_result()
    }
}
