//! The matrix that a mesh's lists are sent under.

use super::MeshData;
use crate::gx::{Commands, Frame, Sink};
use crate::math::{Camera, Mat4, Mat4x3, Transform, Vec3};

/// From the space of a mesh's lists to a camera's.
///
/// The hardware is given this very product, so the culler sees the matrix that it has.
pub(crate) struct Placement {
    pub unscaled: Mat4x3,
    pub scale: Vec3,
}

impl Placement {
    #[inline]
    pub fn new(data: &MeshData, camera: &Camera, transform: &Transform) -> Self {
        let transform = data.list_transform(transform);
        Self {
            unscaled: transform.unscaled().then(&camera.view),
            scale: transform.scale,
        }
    }

    /// The hardware's clip matrix, to the bit.
    #[inline]
    pub fn clip_matrix(&self, camera: &Camera) -> Mat4 {
        let ([x, y, z, origin], scale) = (self.unscaled.rows, self.scale);
        let rows = [x * scale.x, y * scale.y, z * scale.z, origin];
        Mat4x3 { rows }.then_project(&camera.projection)
    }

    /// Runs `draw` in the space of the lists.
    #[inline]
    #[track_caller]
    pub fn enter<S: Sink, R>(
        &self,
        frame: &mut Frame<S>,
        draw: impl FnOnce(&mut Frame<S>) -> R,
    ) -> R {
        let place = |sink: &mut S| {
            sink.load_4x3(&self.unscaled);
            sink.scale(self.scale);
        };
        frame.scope(place, |frame| draw(frame))
    }
}
