//! The test for one placed object. `docs/notes/culling.md` derives its slack.

use super::{RangeCube, ViewVolume, kernel, margin};
use crate::math::{Transform, Vec3};

/// A model's bounding box, prepared for [`ViewVolume::is_visible_at`].
///
/// Make one for each model, in a constant or when it is loaded, and share it among the objects
/// that use the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
#[doc(alias("OBB", "LocalBounds"))]
pub struct ModelBounds {
    pub(super) cube: RangeCube,
    /// What the hardware's rounding and the test's own can add to a distance from a plane.
    pub(super) slack: i32,
    /// With the model's origin this far inside a plane, the box is not worth testing against it.
    pub(super) clearance: i32,
}

impl ModelBounds {
    /// The bounds of a model that lies within `cube` in its own space.
    #[inline]
    pub const fn new(cube: RangeCube) -> Self {
        Self::with_scaled(&cube, cube)
    }

    /// The box that it was made from.
    #[inline]
    pub const fn range_cube(&self) -> &RangeCube {
        &self.cube
    }

    /// Both figures are in the unit of a scaled plane's distance, which is at least two bits.
    #[inline(always)]
    const fn with_scaled(own: &RangeCube, cube: RangeCube) -> Self {
        let [x, y, z] = cube.reach();
        let own_rounding = (x >> 12) + (y >> 12) + (z >> 12) + 4;
        let [x, y, z] = RangeCube::point(cube.closest_point(Vec3::ZERO)).reach();
        Self {
            cube,
            slack: margin::for_transform(own, &cube).to_bits() / 2 + own_rounding as i32,
            clearance: ((x >> 2) + (y >> 2) + (z >> 2)) as i32,
        }
    }
}

impl From<RangeCube> for ModelBounds {
    #[inline]
    fn from(cube: RangeCube) -> Self {
        Self::new(cube)
    }
}

impl ViewVolume {
    /// Whether any of a model may be drawn when it is placed by `transform`.
    ///
    /// This is the test to use for one object. The box turns with the model, so it stays tight
    /// round long, thin things. Any scale and any matrix in the rotation are allowed for.
    ///
    /// ```
    /// use nds_gx::cull::{ModelBounds, RangeCube, ViewVolume};
    /// use nds_gx::math::{Angle, Camera, Mat3, Transform};
    /// use nds_gx::{fx, vec3};
    ///
    /// const POLE: ModelBounds = ModelBounds::new(RangeCube::new(vec3!(0, 0, 0), vec3!(7, 1, 1)));
    /// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
    /// let view = ViewVolume::from_camera(&camera);
    ///
    /// let off_to_the_left = Transform::at(vec3!(-9, 0, -5));
    /// assert!(view.is_visible_at(&POLE, &off_to_the_left));
    /// let turned_away = off_to_the_left.with_rotation(Mat3::from_rotation_y(Angle::from_degrees(180)));
    /// assert!(!view.is_visible_at(&POLE, &turned_away));
    /// ```
    #[inline]
    pub fn is_visible_at(&self, bounds: &ModelBounds, transform: &Transform) -> bool {
        match &self.scaled {
            Some(planes) if transform.scale == Vec3::ONE => {
                kernel::reaches_view(planes, bounds, transform)
            }
            _ => self.is_visible_when_scaled(&bounds.cube, transform),
        }
    }

    #[inline(never)]
    fn is_visible_when_scaled(&self, cube: &RangeCube, transform: &Transform) -> bool {
        let Some(planes) = &self.scaled else {
            return self.classify_oriented(cube, transform).is_visible();
        };
        let bounds = ModelBounds::with_scaled(cube, cube.scaled(transform.scale));
        kernel::reaches_view(planes, &bounds, transform)
    }
}
