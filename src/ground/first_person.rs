//! A camera that is steered, not aimed.

use super::orientation::{self, Orientation};
use super::{WorldPoint, WorldView};
use crate::math::{Angle, Camera, Fixed, Mat3, Mat4, Vec3};

/// A camera that moves along its own axes and turns about them.
///
/// Its rotation is kept to 30 bits and renormalised at each turn, so it neither skews nor drifts
/// however long it is flown.
///
/// ```
/// use nds_gx::ground::FirstPerson;
/// use nds_gx::math::{Angle, Vec3};
/// use nds_gx::{fx, vec3};
///
/// let mut camera = FirstPerson::new(Angle::from_degrees(60), fx!(0.25), fx!(40));
/// camera.yaw(Angle::QUARTER_TURN);
/// camera.advance(vec3!(0, 0, -2.5));
/// assert_eq!(camera.forward(), -Vec3::X);
/// assert_eq!(camera.position.to_units()[0], -3);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct FirstPerson {
    /// Where the eye is.
    pub position: WorldPoint,
    orientation: Orientation,
    fov_y: Angle,
    near: Fixed,
    far: Fixed,
    projection: Mat4,
}

impl FirstPerson {
    /// A full-screen camera at the world's origin, looking along −z.
    ///
    /// # Panics
    ///
    /// As [`Mat4::perspective`] does.
    #[track_caller]
    pub fn new(fov_y: Angle, near: Fixed, far: Fixed) -> Self {
        Self {
            position: WorldPoint::ORIGIN,
            orientation: Orientation::IDENTITY,
            fov_y,
            near,
            far,
            projection: Camera::perspective(fov_y, near, far).projection,
        }
    }

    /// Moves by `offset` along the camera's own axes: x is right, y is up and −z is forward.
    pub fn advance(&mut self, offset: Vec3) {
        const SURPLUS_BITS: u32 = orientation::FRACTION_BITS + Fixed::FRACTION_BITS - 32;
        let [x, y, z] = offset.to_array().map(Fixed::wide);
        let [right, up, back] = self.orientation.axes().map(|axis| axis.map(i64::from));
        let step = [0, 1, 2].map(|i| (x * right[i] + y * up[i] + z * back[i]) >> SURPLUS_BITS);
        self.position = self.position.moved(step);
    }

    /// Raises the nose: turns about the camera's own x axis.
    pub fn pitch(&mut self, angle: Angle) {
        self.turn_about_own(0, angle);
    }

    /// Turns left about the camera's own y axis, as an aircraft's rudder does.
    pub fn yaw(&mut self, angle: Angle) {
        self.turn_about_own(1, angle);
    }

    /// Banks left: turns about the camera's own z axis.
    pub fn roll(&mut self, angle: Angle) {
        self.turn_about_own(2, angle);
    }

    /// Turns left about the world's vertical, as a walker does. A level horizon stays level.
    pub fn turn(&mut self, angle: Angle) {
        if angle != Angle::ZERO {
            self.orientation = self.orientation.then(Orientation::about(1, angle));
        }
    }

    /// Faces along −z, then [turns](Self::turn), [pitches](Self::pitch) and [rolls](Self::roll).
    pub fn set_angles(&mut self, heading: Angle, pitch: Angle, roll: Angle) {
        self.orientation = Orientation::about(1, heading);
        self.pitch(pitch);
        self.roll(roll);
    }

    fn turn_about_own(&mut self, axis: usize, angle: Angle) {
        if angle != Angle::ZERO {
            self.orientation = Orientation::about(axis, angle).then(self.orientation);
        }
    }

    /// The camera's right, up and backward directions, as the rows of a rotation.
    pub fn rotation(&self) -> Mat3 {
        const SURPLUS_BITS: u32 = orientation::FRACTION_BITS - Fixed::FRACTION_BITS;
        let round = |part: i32| ((part >> (SURPLUS_BITS - 1)) + 1) >> 1;
        let axes = self.orientation.axes();
        Mat3 {
            rows: axes.map(|axis| Vec3::from_bits(axis.map(round))),
        }
    }

    /// The direction in which the camera looks.
    pub fn forward(&self) -> Vec3 {
        -self.rotation().rows[2]
    }

    /// The depth at which drawing starts.
    #[inline]
    pub const fn near(&self) -> Fixed {
        self.near
    }

    /// The depth at which drawing ends.
    #[inline]
    pub const fn far(&self) -> Fixed {
        self.far
    }

    /// The vertical field of view.
    #[inline]
    pub const fn fov_y(&self) -> Angle {
        self.fov_y
    }

    /// The projection matrix.
    #[inline]
    pub const fn projection(&self) -> &Mat4 {
        &self.projection
    }

    /// Changes the view range.
    ///
    /// # Panics
    ///
    /// Unless 0 < `near` < `far`.
    #[track_caller]
    pub fn set_range(&mut self, near: Fixed, far: Fixed) {
        self.projection = Camera::perspective(self.fov_y, near, far).projection;
        (self.near, self.far) = (near, far);
    }

    /// Changes the vertical field of view.
    ///
    /// # Panics
    ///
    /// Unless 0° < `fov_y` < 180°.
    #[track_caller]
    pub fn set_fov_y(&mut self, fov_y: Angle) {
        self.projection = Camera::perspective(fov_y, self.near, self.far).projection;
        self.fov_y = fov_y;
    }

    /// What the camera sees, with coordinates measured from the eye.
    pub fn view(&self) -> WorldView {
        WorldView {
            camera: Camera::new(self.projection, self.rotation().transpose().into()),
            origin: self.position,
        }
    }
}
