use nds_gx::math::{Angle, Fixed, Mat3, Mat4, Mat4x3, Transform, Vec3};
use nds_gx::{fx, vec3};

use crate::common::Rng;
use crate::{assert_near, cross, floats, random_vector, unit};

#[test]
fn vectors_of_any_length_normalise() {
    assert_eq!(Vec3::ZERO.checked_normalize(), None);
    assert_eq!(Vec3::from_bits([0, i32::MIN, 0]).normalize(), -Vec3::Y);
    assert_eq!(Vec3::splat(Fixed::MIN).length(), Fixed::MAX);
    assert_eq!(vec3!(3, -4, 12).length(), fx!(13));
    let mut rng = Rng::new(3);
    for _ in 0..50_000 {
        let vector = random_vector(&mut rng, 32);
        let Some(normalized) = vector.checked_normalize() else {
            continue;
        };
        for (actual, expected) in normalized.to_array().into_iter().zip(unit(floats(vector))) {
            assert_near(actual, expected, 0.51);
        }
    }
}

/// The specification's product, in integers that cannot overflow.
fn exact_product(a: Mat4, b: Mat4) -> Mat4 {
    let (a, b) = (a.to_bits().map(i128::from), b.to_bits().map(i128::from));
    Mat4::from_bits(std::array::from_fn(|index| {
        let sum: i128 = (0..4)
            .map(|k| a[index / 4 * 4 + k] * b[k * 4 + index % 4])
            .sum();
        (sum >> 12) as i32
    }))
}

#[test]
fn products_round_and_wrap_as_the_hardware_does() {
    let mut rng = Rng::new(4);
    for _ in 0..5_000 {
        let shift = rng.below(22);
        let mut element = |_| rng.u32() as i32 >> shift;
        let [a, b] = [(); 2].map(|()| Mat4::from_bits(std::array::from_fn(&mut element)));
        let [c, d] = [(); 2].map(|()| Mat4x3::from_bits(std::array::from_fn(&mut element)));
        assert_eq!(a * b, exact_product(a, b));
        assert_eq!(c * a, exact_product(c.into(), a));
        assert_eq!((c * d).to_mat4(), exact_product(c.into(), d.into()));
        assert_eq!(c.linear() * d.linear(), (c * d).linear());
    }
}

#[test]
fn rotations_are_anticlockwise() {
    let quarter = Angle::QUARTER_TURN;
    assert_eq!(
        Mat3::from_rotation_x(quarter).transform_vector(Vec3::Y),
        Vec3::Z
    );
    assert_eq!(
        Mat3::from_rotation_y(quarter).transform_vector(Vec3::Z),
        Vec3::X
    );
    assert_eq!(
        Mat3::from_rotation_z(quarter).transform_vector(Vec3::X),
        Vec3::Y
    );
    assert_eq!(
        Mat3::from_axis_angle(vec3!(0, 7, 0), quarter),
        Mat3::from_rotation_y(quarter)
    );
    assert_eq!(Mat3::from_axis_angle(Vec3::ZERO, quarter), Mat3::IDENTITY);
}

#[test]
fn a_rotation_about_any_axis_follows_rodrigues() {
    let mut rng = Rng::new(5);
    for _ in 0..20_000 {
        let (axis, angle) = (
            random_vector(&mut rng, 32),
            Angle::from_bits(rng.u32() as u16),
        );
        if axis == Vec3::ZERO {
            continue;
        }
        let (sin, cos) = f64::from(angle.to_radians()).sin_cos();
        let k = unit(floats(axis));
        for (index, row) in Mat3::from_axis_angle(axis, angle)
            .rows
            .into_iter()
            .enumerate()
        {
            let v = floats(Mat3::IDENTITY.rows[index]);
            for (column, actual) in row.to_array().into_iter().enumerate() {
                let expected = v[column] * cos
                    + cross(k, v)[column] * sin
                    + k[column] * k[index] * (1.0 - cos);
                assert_near(actual, expected, 1.5);
            }
        }
    }
}

#[test]
fn a_transform_scales_then_rotates_then_moves() {
    let transform = Transform::at(vec3!(10, 0, 0))
        .with_rotation(Mat3::from_rotation_z(Angle::QUARTER_TURN))
        .with_scale(vec3!(2, 3, 4));
    assert_eq!(
        transform.matrix().transform_point(Vec3::ONE),
        vec3!(7, 2, 4)
    );
    assert_eq!(transform.applied_to(&Mat4x3::IDENTITY), transform.matrix());
}
