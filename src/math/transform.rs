//! Where an object is.

use super::operators::operators;
use super::{Angle, Fixed, Mat3, Mat4x3, Vec3};

/// An object's place in the world: scaled, then rotated, then moved.
///
/// The scale is kept apart because the hardware can apply it to positions alone, which leaves
/// normals, and so the lighting, as they were.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Transform {
    /// Where the object's origin is.
    pub position: Vec3,
    /// How it is turned. Anything but a rotation here changes the lighting.
    pub rotation: Mat3,
    /// Its size along each of its own axes.
    pub scale: Vec3,
}

impl Transform {
    /// At the origin, unturned and unscaled.
    pub const IDENTITY: Self = Self::at(Vec3::ZERO);

    /// At `position`, unturned and unscaled.
    #[inline]
    pub const fn at(position: Vec3) -> Self {
        Self {
            position,
            rotation: Mat3::IDENTITY,
            scale: Vec3::ONE,
        }
    }

    /// This transform with another rotation.
    #[inline]
    pub const fn with_rotation(self, rotation: Mat3) -> Self {
        Self { rotation, ..self }
    }

    /// This transform upright, with +z turned to [`yaw`](Vec3::yaw).
    #[inline]
    pub const fn with_yaw(self, yaw: Angle) -> Self {
        self.with_rotation(Mat3::from_rotation_y(yaw))
    }

    /// This transform with another scale.
    #[inline]
    pub const fn with_scale(self, scale: Vec3) -> Self {
        Self { scale, ..self }
    }

    /// Where a point of the object is in the world.
    #[inline]
    pub fn transform_point(&self, point: Vec3) -> Vec3 {
        self.unscaled().transform_point(point * self.scale)
    }

    /// Where a direction of the object points in the world: the position does not apply.
    #[inline]
    pub fn transform_vector(&self, vector: Vec3) -> Vec3 {
        self.rotation.transform_vector(vector * self.scale)
    }

    /// The place in the world of an object that has this place within `parent`: `self * parent`.
    ///
    /// A parent that is stretched more along one axis shears a turned child. Only
    /// [`rotation`](Self::rotation) can hold that, so the shape is right but the lighting changes.
    pub fn then(&self, parent: &Self) -> Self {
        let (rotation, scale) = if parent.is_scaled_evenly() || self.rotation == Mat3::IDENTITY {
            (self.rotation, self.scale * parent.scale)
        } else {
            (self.rotation * Mat3::from_scale(parent.scale), self.scale)
        };
        Self {
            position: parent.transform_point(self.position),
            rotation: rotation * parent.rotation,
            scale,
        }
    }

    /// The transform from the world to the object's space, or `None` if a scale is zero or the
    /// result is out of range. An uneven scale is treated as in [`then`](Self::then).
    pub fn inverse(&self) -> Option<Self> {
        let [x, y, z] = self
            .scale
            .to_array()
            .map(|scale| Fixed::ONE.checked_div(scale));
        let shrunk = Self::IDENTITY.with_scale(Vec3::new(x?, y?, z?));
        let turned = Self::IDENTITY.with_rotation(self.rotation.inverse()?);
        let linear = turned.then(&shrunk);
        // The matrix's inverse checks the range.
        self.matrix().inverse()?;
        Some(Self {
            position: -linear.transform_point(self.position),
            ..linear
        })
    }

    /// The matrix from the object's space to the world.
    pub const fn matrix(&self) -> Mat4x3 {
        self.scaled(&self.unscaled())
    }

    /// The position matrix that the hardware has after it applies this transform to `current`.
    ///
    /// That takes two steps, each rounded, so the last bits can differ from
    /// `self.matrix() * current`.
    pub const fn applied_to(&self, current: &Mat4x3) -> Mat4x3 {
        self.scaled(&self.unscaled().then(current))
    }

    #[inline]
    pub(crate) const fn unscaled(&self) -> Mat4x3 {
        Mat4x3::new(self.rotation, self.position)
    }

    #[inline]
    fn is_scaled_evenly(&self) -> bool {
        self.scale == Vec3::splat(self.scale.x)
    }

    #[inline]
    const fn scaled(&self, matrix: &Mat4x3) -> Mat4x3 {
        Mat4x3::from_scale(self.scale).then(matrix)
    }
}

operators! {
    Mul: |child: Transform, parent: Transform| child.then(&parent);
    /// The vector is a point, so the position applies.
    Mul: |point: Vec3, transform: Transform| transform.transform_point(point);
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}
