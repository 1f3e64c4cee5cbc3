//! Seeded cameras, cubes and transforms.

use nds_gx::math::Bounds;
use nds_gx::prelude::*;

use crate::common::Rng;

pub fn fixed(value: f64) -> Fixed {
    Fixed::new(value)
}

/// A value in `low..high` whose order of magnitude is uniform.
pub fn magnitude(rng: &mut Rng, low: f64, high: f64) -> f64 {
    rng.float(low.ln(), high.ln()).exp()
}

/// A vector with each component within `reach` of zero.
pub fn vector(rng: &mut Rng, reach: f64) -> Vec3 {
    [(); 3].map(|()| fixed(rng.float(-reach, reach))).into()
}

pub fn rotation(rng: &mut Rng) -> Mat3 {
    let angle = Angle::from_bits(rng.u32() as u16);
    match rng.below(8) {
        0 => Mat3::IDENTITY,
        1 => Mat3::from_rotation_y(angle),
        _ => Mat3::from_axis_angle(vector(rng, 1.0) + vec3!(0, 0, 0.001), angle),
    }
}

/// A perspective, off-centre or orthographic projection.
pub fn projection(rng: &mut Rng) -> Mat4 {
    let near = magnitude(rng, 0.1, 4.0);
    let far = near * magnitude(rng, 2.0, 200.0);
    let kind = rng.below(4);
    let size = if kind == 0 { far } else { near } * rng.float(0.2, 1.0);
    let [left, bottom] = [(); 2].map(|()| size * rng.float(-1.5, 0.5));
    let bounds = Bounds {
        left: fixed(left),
        right: fixed(left + size * 4.0 / 3.0),
        bottom: fixed(bottom),
        top: fixed(bottom + size),
        near: fixed(near),
        far: fixed(far),
    };
    match kind {
        0 => Mat4::orthographic(&bounds),
        1 => Mat4::frustum(&bounds),
        _ => {
            let fov_y = Angle::from_degrees(rng.range(15..=120));
            Mat4::perspective(fov_y, Camera::SCREEN_ASPECT, bounds.near, bounds.far)
        }
    }
}

/// A camera of any kind and pose, up to `reach` from the origin along each axis.
pub fn camera(rng: &mut Rng, reach: f64) -> Camera {
    let reach = magnitude(rng, 1.0, reach);
    let view = Mat4x3::view_from(vector(rng, reach), &rotation(rng));
    Camera::new(projection(rng), view)
}

/// A transform about the origin that may shrink, enlarge, flatten or mirror.
pub fn transform(rng: &mut Rng) -> Transform {
    let scale = match rng.below(3) {
        0 => Vec3::ONE,
        1 => Vec3::splat(fixed(magnitude(rng, 0.05, 20.0))),
        _ => vector(rng, 6.0),
    };
    Transform::IDENTITY
        .with_rotation(rotation(rng))
        .with_scale(scale)
}

/// The point of the volume with these `corners` that lies so far across, up and in.
pub fn within(corners: &[Vec3; 8], amounts: [Fixed; 3]) -> Vec3 {
    let across = [0, 2, 4, 6].map(|left| corners[left].lerp(corners[left + 1], amounts[0]));
    let up = [0, 2].map(|bottom| across[bottom].lerp(across[bottom + 1], amounts[1]));
    up[0].lerp(up[1], amounts[2])
}

/// The length of the longest side of the cube round `corners`.
pub fn extent(corners: &[Vec3; 8]) -> f64 {
    let cube = RangeCube::from_points(*corners).unwrap();
    let size = cube.max() - cube.min();
    size.x.max(size.y).max(size.z).to_f64()
}

/// A cube in or round the volume with these `corners`, from a speck to a third of its size.
pub fn cube_near(rng: &mut Rng, corners: &[Vec3; 8]) -> RangeCube {
    let extent = extent(corners);
    let center = within(corners, [Fixed::HALF; 3]) + vector(rng, extent * 0.7);
    let size = extent * magnitude(rng, 0.002, 0.3);
    RangeCube::around(center, vector(rng, size))
}

/// A camera whose volume is closed, with its corners.
pub fn closed_camera(rng: &mut Rng, reach: f64) -> (Camera, [Vec3; 8]) {
    let camera = camera(rng, reach);
    let corners = ViewVolume::from_camera(&camera).corners();
    (
        camera,
        corners.expect("these projections all have a far side"),
    )
}
