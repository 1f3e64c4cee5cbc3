use nds_gx::math::{Angle, Fixed, Mat3, Quat, Vec3};
use nds_gx::{fx, vec3};

use crate::common::Rng;
use crate::games::{assert_close, random_rotation};
use crate::random_vector;

#[track_caller]
fn assert_same(actual: Quat, expected: Mat3, steps: i32) {
    for (actual, expected) in actual.to_mat3().rows.into_iter().zip(expected.rows) {
        assert_close(actual, expected, steps);
    }
}

#[test]
fn quaternions_agree_with_matrices() {
    let mut rng = Rng::new(30);
    for _ in 0..5_000 {
        let (axis, angle) = (
            random_vector(&mut rng, 32),
            Angle::from_bits(rng.u32() as u16),
        );
        let (a, b) = (
            Quat::from_axis_angle(axis, angle),
            random_rotation(&mut rng),
        );
        assert_same(a, Mat3::from_axis_angle(axis, angle), 2);
        assert_same(a * b, a.to_mat3() * b.to_mat3(), 3);
        assert_same(a.inverse(), a.to_mat3().transpose(), 1);
        assert_same(Quat::from_mat3(&a.to_mat3()), a.to_mat3(), 2);
        let (axis, angle) = a.to_axis_angle();
        assert_same(a, Mat3::from_axis_angle(axis, angle), 4);
        let [x, y, z, w] = a.to_array();
        assert_same(Quat::from_xyzw(x * 9, y * 9, z * 9, w * 9), a.to_mat3(), 3);
    }
    let zero = Fixed::ZERO;
    assert_eq!(Quat::from_xyzw(zero, zero, zero, zero), Quat::IDENTITY);
}

#[test]
fn a_long_chain_stays_a_rotation() {
    let step = Quat::from_axis_angle(vec3!(1, 2, 3), Angle::from_degrees(7));
    let end = (0..100_000)
        .fold(Quat::IDENTITY, |sum, _| sum * step)
        .to_mat3();
    assert_same(Quat::IDENTITY, end * end.transpose(), 2);
}

#[test]
fn blends_go_the_short_way_at_an_even_speed() {
    let mut rng = Rng::new(31);
    let near = |a: Angle, b: Angle| a.distance(b).to_bits() <= 8;
    for _ in 0..2_000 {
        let [a, b] = [(); 2].map(|()| random_rotation(&mut rng));
        let (whole, quarter) = (a.angle_between(b), a.slerp(b, fx!(0.25)));
        assert!(near(a.angle_between(quarter), whole / 4));
        assert!(near(quarter.angle_between(b), whole * fx!(0.75)));
        assert_same(a.lerp(b, fx!(0.5)), a.slerp(b, fx!(0.5)).to_mat3(), 3);
        assert_same(a.rotate_towards(b, whole / 4), quarter.to_mat3(), 2);
        assert_eq!(a.rotate_towards(b, whole), b);
    }
}

#[test]
fn an_arc_turns_one_direction_to_another() {
    let mut rng = Rng::new(32);
    for _ in 0..2_000 {
        let from = rng.pick(&[Vec3::X, Vec3::Y, vec3!(1, -2, 3)]);
        let other = random_vector(&mut rng, 30) + Vec3::ONE;
        let to = rng.pick(&[from, -from, other]);
        let turned = from.normalize() * Quat::from_rotation_arc(from, to);
        assert_close(turned, to.normalize(), 4);
    }
}
