//! A projection and a point of view.

use super::{Angle, Fixed, Mat4, Mat4x3, Vec3, divider};

/// A projection and a point of view.
///
/// ```
/// use nds_gx::math::{Angle, Camera, Vec3};
/// use nds_gx::{fx, vec3};
///
/// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.25), fx!(40))
///     .looking_at(vec3!(0, 2, 5), Vec3::ZERO);
/// assert!((camera.eye() - vec3!(0, 2, 5)).length() < fx!(0.001));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Camera {
    /// From view space to clip space.
    pub projection: Mat4,
    /// From the world to view space: a rotation and a translation.
    pub view: Mat4x3,
}

impl Camera {
    /// The screen's width divided by its height.
    pub const SCREEN_ASPECT: Fixed = Fixed::new(256.0 / 192.0);

    /// The camera for 2D work: see [`Mat4::SCREEN`].
    ///
    /// Like every parallel projection, it needs [`DepthMode::Z`](crate::gx::DepthMode::Z) to tell
    /// near from far. An [overlay](crate::overlay) works in both modes.
    pub const SCREEN: Self = Self::new(Mat4::SCREEN, Mat4x3::IDENTITY);

    /// A camera from its two matrices.
    #[inline]
    pub const fn new(projection: Mat4, view: Mat4x3) -> Self {
        Self { projection, view }
    }

    /// A full-screen camera at the origin, looking along −z. [`Mat4::perspective`] says how
    /// closely the far plane is placed.
    ///
    /// # Panics
    ///
    /// As [`Mat4::perspective`] does.
    #[inline]
    #[track_caller]
    pub fn perspective(fov_y: Angle, near: Fixed, far: Fixed) -> Self {
        Self::new(
            Mat4::perspective(fov_y, Self::SCREEN_ASPECT, near, far),
            Mat4x3::IDENTITY,
        )
    }

    /// This camera at `eye`, looking at `target`, with y up.
    #[inline]
    #[must_use]
    pub fn looking_at(self, eye: Vec3, target: Vec3) -> Self {
        Self::new(self.projection, Mat4x3::look_at(eye, target, Vec3::Y))
    }

    /// The matrix by which the hardware multiplies vertices that are in world space.
    #[inline]
    pub const fn clip_matrix(&self) -> Mat4 {
        self.view.then_project(&self.projection)
    }

    /// Where the camera is in the world.
    pub fn eye(&self) -> Vec3 {
        // A rounded rotation's transpose is its inverse to about 11 bits. Each pass gains as many.
        let to_world = self.view.linear().transpose();
        (0..3).fold(Vec3::ZERO, |eye, _| {
            eye - to_world.transform_vector(self.view.transform_point(eye))
        })
    }

    /// The direction in which the camera looks.
    #[inline]
    pub fn forward(&self) -> Vec3 {
        -self.view.linear().transpose().rows[2]
    }

    /// The distance at which drawing starts, after the projection's rounding.
    pub fn near_plane(&self) -> Option<Fixed> {
        self.depth_plane(-1)
    }

    /// The distance at which drawing ends, after the projection's rounding. `None` if it never does.
    pub fn far_plane(&self) -> Option<Fixed> {
        self.depth_plane(1)
    }

    /// How much w, the depth of [`DepthMode::W`](crate::gx::DepthMode::W), grows with each unit of
    /// distance. That is one for most perspectives, and zero for a parallel projection.
    #[inline]
    pub fn w_scale(&self) -> Fixed {
        -self.projection.rows[2].w
    }

    /// The distance along the view at which z = `side` × w.
    fn depth_plane(&self, side: i64) -> Option<Fixed> {
        let [_, _, slope, offset] = self
            .projection
            .rows
            .map(|row| row.z.wide() - side * row.w.wide());
        if slope == 0 {
            return None;
        }
        Fixed::checked_from_wide(divider::div64(offset << 12, slope))
    }
}
