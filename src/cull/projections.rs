//! The two-projection test.

use super::shadow::{self, Outline};
use super::{RangeCube, ViewVolume};
use crate::math::{Camera, Mat4, Mat4x3};

/// The view seen from above and from the side: the xz and yz planes of view space.
///
/// A point in both the cube and the volume is in both of their shadows, so a cube that misses
/// either shadow is invisible. The cube is fitted again in view space first, which makes this
/// slower than [`ViewVolume::classify`] and, under a turned camera, looser.
///
/// ```
/// use nds_gx::cull::{RangeCube, TwoProjections};
/// use nds_gx::math::{Angle, Camera, Vec3};
/// use nds_gx::{fx, vec3};
///
/// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
/// let view = TwoProjections::new(&camera);
/// assert!(view.is_visible(&RangeCube::around(vec3!(0, 0, -10), Vec3::ONE)));
/// assert!(!view.is_visible(&RangeCube::around(vec3!(0, 9, -10), Vec3::ONE)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TwoProjections {
    view: Mat4x3,
    outlines: [Outline; 2],
    bounds: Option<RangeCube>,
}

impl TwoProjections {
    /// The two shadows of what `camera` sees, with the margin of [`ViewVolume::from_camera`].
    pub fn new(camera: &Camera) -> Self {
        let planes = in_view_space(camera.projection).planes;
        let (from_side, from_above) = (shadow::outline(&planes, 0), shadow::outline(&planes, 1));
        Self {
            view: camera.view,
            bounds: shadow::bounds(&from_side, &from_above),
            outlines: [from_above, from_side],
        }
    }

    /// The same projection behind another view matrix. The shadows stay, so this is cheap.
    #[inline]
    pub const fn set_view(&mut self, view: &Mat4x3) {
        self.view = *view;
    }

    /// Whether anything in the world-space `cube` may be drawn.
    pub fn is_visible(&self, cube: &RangeCube) -> bool {
        shadow::meets(
            &cube.mapped(&self.view),
            self.bounds.as_ref(),
            &self.outlines,
        )
    }
}

fn in_view_space(projection: Mat4) -> ViewVolume {
    ViewVolume::from_camera(&Camera::new(projection, Mat4x3::IDENTITY))
}

#[cfg(feature = "defmt")]
impl defmt::Format for TwoProjections {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "TwoProjections {{ view: {}, .. }}", self.view);
    }
}
