//! The operators and helpers that game code reaches for.

use nds_gx::gx::{CoarsePosition, TexCoord};
use nds_gx::math::{Angle, Fixed, Mat3, Mat4, Mat4x3, Quat, Transform, Vec3, WideFixed};
use nds_gx::{fx, tex_coord, vec3};

use crate::common::Rng;
use crate::{assert_near, floats, random_vector};

fn degrees(value: i32) -> Angle {
    Angle::from_degrees(value)
}

#[track_caller]
pub fn assert_close(actual: Vec3, expected: Vec3, steps: i32) {
    let error = (actual - expected).abs().max_element();
    assert!(error.to_bits() <= steps, "{actual:?} is not {expected:?}");
}

pub fn random_rotation(rng: &mut Rng) -> Quat {
    Quat::from_axis_angle(random_vector(rng, 32), Angle::from_bits(rng.u32() as u16))
}

fn random_transform(rng: &mut Rng) -> Transform {
    let even = Fixed::new(rng.float(0.5, 2.0));
    let uneven = [(); 3].map(|()| Fixed::new(rng.float(0.5, 2.0)));
    Transform::at(random_vector(rng, 16))
        .with_rotation(random_rotation(rng).to_mat3())
        .with_scale(rng.pick(&[Vec3::splat(even), uneven.into()]))
}

#[test]
fn operators() {
    let v = vec3!(1, -2, 3.5);
    assert_eq!((fx!(2) * v, 2 * v), (vec3!(2, -4, 7), vec3!(2, -4, 7)));
    assert_eq!(v * vec3!(2, 3, 4), vec3!(2, -6, 14));
    assert_eq!(v / vec3!(2, 4, 7), vec3!(0.5, -0.5, 0.5));
    assert_eq!(v % fx!(1.5), vec3!(1, -0.5, 0.5));
    assert_eq!(fx!(-2).rem_euclid(fx!(1.5)), fx!(1));
    assert_eq!(Fixed::MIN % -Fixed::EPSILON, Fixed::ZERO);
    assert_eq!([v, v, Vec3::X].iter().sum::<Vec3>(), vec3!(3, -4, 7));
    assert_eq!(v.to_array().into_iter().sum::<Fixed>(), fx!(2.5));
    assert_eq!(v.with_z(Fixed::ZERO).signum(), vec3!(1, -1, 0));
    assert_eq!(v * Mat3::from_rotation_z(degrees(90)), vec3!(2, 1, 3.5));
    assert_eq!(v * Mat4x3::from_translation(Vec3::X), vec3!(2, -2, 3.5));
    assert_eq!(v * Mat4::IDENTITY, v.extend(Fixed::ONE));
}

#[test]
fn squares_do_not_wrap() {
    let long = vec3!(725, 0, 0);
    assert_eq!(long.length_squared().to_f64(), 525_625.0);
    assert_eq!(long.widening_dot(-long).to_string(), "-525625");
    assert_eq!(long.checked_dot(long), None);
    assert_eq!(long.checked_cross(vec3!(0, 725, 0)), None);
    assert_eq!(long.checked_dot(Vec3::X), Some(fx!(725)));
    assert!(long.length_squared() > Fixed::MAX);

    let (low, high) = (Vec3::splat(Fixed::MIN), Vec3::splat(Fixed::MAX));
    assert_eq!(low.length_squared(), WideFixed::MAX);
    assert_eq!(low.widening_dot(high), WideFixed::MIN);
    assert_eq!(low.distance_squared(high), WideFixed::MAX);
    assert_eq!(low.distance(high), Fixed::MAX);

    let mut rng = Rng::new(20);
    for _ in 0..5_000 {
        let [a, b] = [(); 2].map(|()| random_vector(&mut rng, 30));
        let squared: f64 = floats(a - b).iter().map(|part| part * part).sum();
        assert_near(a.distance(b), squared.sqrt(), 1.0);
    }
}

#[test]
fn steps_along_vectors() {
    let v = vec3!(3, 0, 4);
    assert_eq!(v.clamp_length_max(fx!(2.5)), vec3!(1.5, 0, 2));
    assert_eq!(v.clamp_length_max(fx!(6)), v);
    assert_eq!(Vec3::ZERO.move_towards(v, fx!(2.5)), vec3!(1.5, 0, 2));
    assert_eq!(Vec3::ZERO.move_towards(v, fx!(5)), v);
    let far = vec3!(400_000, 0, 0);
    assert_eq!(far.move_towards(-far, fx!(1)), vec3!(399_999, 0, 0));
    assert_eq!(v.reject_from(vec3!(0, 0, -9)), vec3!(3, 0, 0));
    assert_eq!(v.reflect(vec3!(2, 0, 0)), vec3!(-3, 0, 4));
    assert_eq!(Vec3::X.yaw(), degrees(90));
    assert_eq!(Vec3::from_yaw(degrees(90)), Vec3::X);
    assert_eq!(Vec3::Z * Transform::IDENTITY.with_yaw(degrees(90)), Vec3::X);
    assert_eq!(Vec3::X.angle_between(-Vec3::X), degrees(180));
    assert_eq!(fx!(1).move_towards(fx!(-1), fx!(0.5)), fx!(0.5));
    assert_eq!(fx!(1).move_towards(fx!(1.25), fx!(0.5)), fx!(1.25));
}

#[test]
fn angles_take_the_short_way() {
    assert_eq!(degrees(180) / 2, degrees(90));
    assert_eq!(degrees(-90) / 2, degrees(-45));
    assert_eq!(degrees(-90) * fx!(0.5), degrees(-45));
    assert_eq!(degrees(45) / fx!(0.5), degrees(90));
    assert_eq!(Angle::from_turns(-1, 8), degrees(315));
    assert_eq!(Angle::from_fixed_degrees(fx!(-22.5)), degrees(-45) / 2);
    assert_eq!(degrees(270).to_signed_degrees(), fx!(-90));
    assert_eq!(degrees(315).distance(degrees(45)), degrees(90));
    assert_eq!(degrees(315).lerp(degrees(45), fx!(0.5)), Angle::ZERO);
    let turn = |from, to, step| degrees(from).turn_towards(degrees(to), degrees(step));
    assert_eq!(turn(315, 90, 45), Angle::ZERO);
    assert_eq!(turn(45, 270, 90), degrees(315));
    assert_eq!(turn(45, 90, 270), degrees(90));
}

#[test]
fn composed_transforms_move_points_as_the_two_do() {
    let mut rng = Rng::new(21);
    for _ in 0..5_000 {
        let [child, parent] = [(); 2].map(|()| random_transform(&mut rng));
        let point = random_vector(&mut rng, 14);
        assert_close(point * (child * parent), point * child * parent, 32);
        assert_close(point * child, point * child.matrix(), 8);
    }
}

#[test]
fn inverses_undo() {
    let mut rng = Rng::new(22);
    for _ in 0..5_000 {
        let (place, point) = (random_transform(&mut rng), random_vector(&mut rng, 14));
        let (matrix, moved) = (place.matrix(), point * place);
        assert_close(moved * place.inverse().unwrap(), point, 32);
        assert_close(moved * matrix.inverse().unwrap(), point, 24);
        let whole = matrix.to_mat4().inverse().unwrap();
        assert_close((moved * whole).truncate(), point, 32);
    }
    let huge = Mat3::from_scale(vec3!(2048, -4096, 1024));
    assert_eq!(huge.inverse().unwrap().inverse(), Some(huge));
    let screen = Mat4::SCREEN.inverse().unwrap();
    assert_close((Vec3::X * Mat4::SCREEN * screen).truncate(), Vec3::X, 4);
}

#[test]
fn what_has_no_inverse_says_so() {
    let flat = Transform::IDENTITY.with_scale(vec3!(1, 0, 1));
    assert_eq!(flat.inverse(), None);
    assert_eq!(flat.matrix().to_mat4().inverse(), None);
    let tiny = Transform::at(vec3!(1000, 0, 0)).with_scale(Vec3::splat(Fixed::EPSILON));
    assert_eq!((tiny.inverse(), tiny.matrix().inverse()), (None, None));

    let mut rng = Rng::new(23);
    for _ in 0..2_000 {
        let bits = [(); 16].map(|()| rng.pick(&[i32::MIN, i32::MAX, 0, 1, -4096]));
        // Overflow would panic in a test. A transposed matrix has the transposed inverse.
        Mat4::from_bits(bits).inverse();
        let matrix = Mat3::from_bits(*bits.first_chunk().unwrap());
        let transposed = matrix.transpose().inverse();
        assert_eq!(matrix.inverse(), transposed.map(|m| m.transpose()));
    }
}

#[test]
fn pixels_and_texels_from_integers() {
    let corner = CoarsePosition::from_pixel(256, 192).to_vec3() * Mat4::SCREEN;
    assert_eq!((corner.x, -corner.y), (corner.w, corner.w));
    assert_eq!(CoarsePosition::checked_from_pixel(512, 0), None);
    assert_eq!(TexCoord::from_texels(-2048, 2047), tex_coord!(-2048, 2047));
    assert_eq!(TexCoord::checked_from_texels(0, 2048), None);
    assert_eq!(TexCoord::checked_from_texels(i32::MIN, 0), None);
}
