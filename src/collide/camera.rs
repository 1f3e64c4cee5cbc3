//! A camera that follows a character, and stays out of walls.

use super::Collider;
use super::unit::{saturating_add, steps};
use crate::cull::Sphere;
use crate::math::{Angle, Camera, Fixed, Mat3, Mat4, Mat4x3, Vec3};

/// How far up or down it can look.
const MAX_PITCH: Angle = Angle::from_degrees(85);

/// A third-person camera: it looks at a target from behind and above, on a spring arm.
///
/// It comes nearer at once when something is in the way, and eases back afterwards. It keeps so
/// far from every surface that the near plane does not cut into one.
///
/// ```
/// use nds_gx::collide::FollowCamera;
/// use nds_gx::cull::RangeCube;
/// use nds_gx::math::{Angle, Camera};
/// use nds_gx::{fx, vec3};
///
/// let wall = RangeCube::new(vec3!(-9, 0, 3), vec3!(9, 9, 4));
/// let lens = Camera::perspective(Angle::from_degrees(60), fx!(0.2), fx!(60));
/// let mut follower = FollowCamera::new(&lens, fx!(6));
///
/// let camera = follower.follow(&wall, vec3!(0, 1.5, 0));
/// assert!(camera.eye().z < fx!(2.8));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("SpringArm", "ThirdPersonCamera", "OrbitCamera"))]
pub struct FollowCamera {
    projection: Mat4,
    distance: Fixed,
    radius: Fixed,
    yaw: Angle,
    pitch: Angle,
    trails: bool,
    /// The last target, and how far from it the eye was.
    last: Option<(Vec3, Fixed)>,
}

impl FollowCamera {
    /// A camera with the projection of `lens`, `distance` from its target. It starts out looking
    /// along −z, and 20° down.
    ///
    /// # Panics
    ///
    /// If `distance` is negative.
    #[track_caller]
    pub fn new(lens: &Camera, distance: Fixed) -> Self {
        let mut camera = Self {
            projection: lens.projection,
            distance: Fixed::ZERO,
            radius: near_corner_distance(&lens.projection).unwrap_or(Fixed::ZERO) + steps(8),
            yaw: Angle::ZERO,
            pitch: Angle::from_degrees(20),
            trails: false,
            last: None,
        };
        camera.set_distance(distance);
        camera
    }

    /// Sets the direction that it looks in: 0 is along −z, and a quarter turn along −x.
    #[must_use]
    pub const fn with_yaw(mut self, yaw: Angle) -> Self {
        self.yaw = yaw;
        self
    }

    /// Sets how far it looks down, up to 85° either way.
    #[must_use]
    pub const fn with_pitch(mut self, pitch: Angle) -> Self {
        self.pitch = Angle::ZERO;
        self.tilt(pitch);
        self
    }

    /// Sets how far it keeps from surfaces. The default reaches the corners of the near plane.
    ///
    /// # Panics
    ///
    /// If `radius` is negative.
    #[must_use]
    #[track_caller]
    pub const fn with_radius(mut self, radius: Fixed) -> Self {
        assert!(
            radius.to_bits() >= 0,
            "a camera's radius cannot be negative"
        );
        self.radius = radius;
        self
    }

    /// Sets whether it swings round behind a target that moves across the view, as if on a leash.
    /// By default it turns only when told to.
    #[must_use]
    pub const fn with_trailing(mut self, trails: bool) -> Self {
        self.trails = trails;
        self
    }

    /// Sets how far from its target it is when nothing is in the way.
    ///
    /// # Panics
    ///
    /// If `distance` is negative.
    #[track_caller]
    pub const fn set_distance(&mut self, distance: Fixed) {
        assert!(
            distance.to_bits() >= 0,
            "a camera's distance cannot be negative"
        );
        self.distance = distance;
    }

    /// Orbits the target, so that the view turns to the left.
    pub fn turn(&mut self, angle: Angle) {
        self.yaw += angle;
    }

    /// Orbits the target, so that the view looks further down.
    pub const fn tilt(&mut self, angle: Angle) {
        let (pitch, limit) = (
            self.pitch.to_bits() as i16 as i32 + angle.to_bits() as i16 as i32,
            MAX_PITCH.to_bits() as i32,
        );
        let pitch = if pitch.abs() > limit {
            limit * pitch.signum()
        } else {
            pitch
        };
        self.pitch = Angle::from_bits(pitch as u16);
    }

    /// Forgets where the target was, so that the next view is a cut. Call it after a teleport.
    pub const fn cut(&mut self) {
        self.last = None;
    }

    /// The direction that it looks in, as [`with_yaw`](Self::with_yaw) takes it.
    pub const fn yaw(&self) -> Angle {
        self.yaw
    }

    /// The level direction in the world that is `right` across the screen and `ahead` into it, at
    /// most 1 long. It turns the d-pad into a direction to walk in.
    pub fn direction(&self, right: Fixed, ahead: Fixed) -> Vec3 {
        let on_screen = Vec3::new(right, Fixed::ZERO, -ahead).clamp_length_max(Fixed::ONE);
        Mat3::from_rotation_y(self.yaw).transform_vector(on_screen)
    }

    /// The view of `target` for this frame. Aim at a point in the open, such as the middle of a
    /// body's head.
    pub fn follow(&mut self, world: &(impl Collider + ?Sized), target: Vec3) -> Camera {
        let (orientation, length) = self.aim(target);
        let (back, arm) = (orientation.rows[2], orientation.rows[2] * length);
        let (length, arm) = match world.sweep(Sphere::new(target, self.radius), arm) {
            Some(contact) => (contact.offset.dot(back), contact.offset),
            None => (length, arm),
        };
        self.last = Some((target, length));
        Camera::new(
            self.projection,
            Mat4x3::view_from(saturating_add(target, arm), &orientation),
        )
    }

    /// The camera's axes, and how far back it would like to be.
    fn aim(&mut self, target: Vec3) -> (Mat3, Fixed) {
        let mut length = self.distance;
        if let Some((last_target, last_length)) = self.last {
            // An eighth of the way each frame.
            length = length.min(last_length + (self.distance - last_length) / 8 + steps(8));
            if self.trails {
                let right = Mat3::from_rotation_y(self.yaw).rows[0];
                self.yaw -= Angle::atan2((target - last_target).dot(right), self.distance);
            }
        }
        (
            Mat3::from_rotation_x(-self.pitch) * Mat3::from_rotation_y(self.yaw),
            length,
        )
    }
}

/// How far a corner of the near plane is from the eye, in a perspective view.
fn near_corner_distance(projection: &Mat4) -> Option<Fixed> {
    let [x, y, z, origin] = projection.rows;
    // At the near plane, z = -w; at its corners, x = y = w.
    let near = origin.z.checked_div(z.z.checked_add(z.w)?)?;
    let w = near.checked_mul(z.w)?;
    let corner = Vec3::new(w.checked_div(x.x)?, w.checked_div(y.y)?, near);
    (z.w != Fixed::ZERO).then(|| corner.length())
}
