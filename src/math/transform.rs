//! Where an object is.

use super::{Mat3, Mat4x3, Vec3};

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

    /// This transform with another scale.
    #[inline]
    pub const fn with_scale(self, scale: Vec3) -> Self {
        Self { scale, ..self }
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
    const fn scaled(&self, matrix: &Mat4x3) -> Mat4x3 {
        Mat4x3::from_scale(self.scale).then(matrix)
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}
