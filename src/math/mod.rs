//! Fixed-point numbers, angles, vectors, matrices, quaternions and cameras.
//!
//! Everything gives the same bits on the DS and on the host. Vectors are rows and multiply from
//! the left, as in the hardware, so `model * view * projection` reads in the order it happens.
//! Space is right-handed, and a camera looks along −z.
//!
//! Write constants with [`fx!`](crate::fx) and [`vec3!`](crate::vec3): they are evaluated by the
//! compiler, so a value out of range is a compile error and no float reaches the DS.

mod angle;
mod camera;
pub(crate) mod divider;
mod fixed;
mod formats;
mod inverse;
mod matrix;
mod measure;
pub(crate) mod multiply;
mod operators;
mod projection;
mod quaternion;
mod rotation;
mod transform;
pub(crate) mod vector;
mod wide;

pub use angle::Angle;
pub use camera::Camera;
pub use formats::{CoarseCoord, Coord, CoordDelta, Fixed, NormalCoord, Texels};
pub use matrix::{Mat3, Mat4, Mat4x3};
pub use projection::Bounds;
pub use quaternion::Quat;
pub use transform::Transform;
pub use vector::{Vec3, Vec4};
pub use wide::WideFixed;

/// A [`Fixed`] constant.
///
/// ```
/// assert_eq!(nds_gx::fx!(1.5).to_bits(), 0x1800);
/// ```
///
/// One that does not fit does not compile:
///
/// ```compile_fail,E0080
/// let too_far = nds_gx::fx!(600_000);
/// ```
#[macro_export]
macro_rules! fx {
    ($value:expr) => {
        const { $crate::math::Fixed::new($value as f64) }
    };
}

/// A [`Vec3`] constant.
///
/// ```
/// assert_eq!(nds_gx::vec3!(0, 1.0, 0), nds_gx::math::Vec3::Y);
/// ```
#[macro_export]
macro_rules! vec3 {
    ($x:expr, $y:expr, $z:expr $(,)?) => {
        $crate::math::Vec3::new($crate::fx!($x), $crate::fx!($y), $crate::fx!($z))
    };
}
