//! The first-person camera and the large world.

use nds_gx::ground::{FirstPerson, WorldPoint, WorldView};
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenario::{floats, place};

const THREE_HOURS: usize = 3 * 60 * 60 * 60;

fn camera() -> FirstPerson {
    FirstPerson::new(Angle::from_degrees(60), fx!(0.5), fx!(40))
}

/// Turns two of a rotation's rows about the third.
fn turn_exactly(rows: &mut [[f64; 3]; 3], axis: usize, angle: Angle) {
    let (sin, cos) = (f64::from(angle.to_bits()) / 65536.0 * std::f64::consts::TAU).sin_cos();
    let (first, second) = (rows[(axis + 1) % 3], rows[(axis + 2) % 3]);
    rows[(axis + 1) % 3] = [0, 1, 2].map(|i| cos * first[i] + sin * second[i]);
    rows[(axis + 2) % 3] = [0, 1, 2].map(|i| cos * second[i] - sin * first[i]);
}

/// The largest difference, in steps of a `Fixed`.
fn error(camera: &FirstPerson, exact: &[[f64; 3]; 3]) -> f64 {
    let rows = camera.rotation().rows.map(floats);
    let pairs = rows.as_flattened().iter().zip(exact.as_flattened());
    pairs
        .map(|(a, b)| (a - b).abs() * 4096.0)
        .fold(0.0, f64::max)
}

#[test]
fn three_hours_of_steering_leave_the_rotation_exact() {
    let (mut rng, mut camera) = (Rng::new(1), camera());
    let mut exact = Mat3::IDENTITY.rows.map(floats);
    let mut stick = [Angle::ZERO; 3];
    for frame in 0..THREE_HOURS {
        if frame % 90 == 0 {
            stick = stick.map(|_| Angle::from_bits(rng.range(-400..=400) as u16));
        }
        camera.pitch(stick[0]);
        camera.yaw(stick[1]);
        camera.roll(stick[2]);
        (0..3).for_each(|axis| turn_exactly(&mut exact, axis, stick[axis]));
    }
    assert!(error(&camera, &exact) < 1.0, "{}", error(&camera, &exact));
}

#[test]
fn a_walker_never_tilts() {
    let (mut rng, mut camera) = (Rng::new(2), camera());
    for _ in 0..THREE_HOURS {
        camera.turn(Angle::from_bits(rng.range(-100..=400) as u16));
        camera.pitch(Angle::from_bits(rng.range(-300..=300) as u16));
    }
    assert_eq!(camera.rotation().rows[0].y, Fixed::ZERO);
}

#[test]
fn the_smallest_turns_add_up_to_a_circle() {
    let mut camera = camera();
    for step in 1..=1 << 16 {
        camera.roll(Angle::from_bits(1));
        if step == 1 << 14 {
            assert_eq!(
                camera.rotation(),
                Mat3::from_rotation_z(Angle::QUARTER_TURN)
            );
        }
    }
    assert_eq!(camera.rotation(), Mat3::IDENTITY);
}

#[test]
fn a_turn_of_any_size_is_right() {
    for bits in (0..=u16::MAX).step_by(61).chain([0x7FFF, 0x8000, 0xFFFF]) {
        let (mut camera, mut exact) = (camera(), Mat3::IDENTITY.rows.map(floats));
        camera.pitch(Angle::from_bits(bits));
        turn_exactly(&mut exact, 0, Angle::from_bits(bits));
        assert!(error(&camera, &exact) <= 0.501, "{bits}");
    }
}

#[test]
fn the_smallest_steps_go_where_the_camera_looks() {
    let mut camera = camera();
    camera.set_angles(
        Angle::from_degrees(30),
        Angle::from_degrees(10),
        Angle::ZERO,
    );
    for _ in 0..4096 {
        camera.advance(Vec3::from_bits([0, 0, -1]));
    }
    let (flown, forward) = (place(camera.position), floats(camera.forward()));
    assert!(
        (0..3).all(|i| (flown[i] - forward[i]).abs() < 2e-4),
        "{flown:?}"
    );
    assert!(forward[0] < -0.49 && forward[1] > 0.17 && forward[2] < -0.85);
}

#[test]
fn the_world_ends_without_wrapping() {
    let mut camera = camera();
    camera.position = WorldPoint::from_units(i32::MAX - 1, 0, i32::MIN + 1);
    camera.advance(vec3!(500, 0, -500));
    assert_eq!(camera.position.to_units(), [i32::MAX, 0, i32::MIN]);
}

#[test]
fn the_view_range_can_change() {
    let mut camera = camera();
    camera.set_range(fx!(1), fx!(9));
    camera.set_fov_y(Angle::from_degrees(40));
    let expected = Camera::perspective(Angle::from_degrees(40), fx!(1), fx!(9));
    assert_eq!(camera.view(), WorldView::from(expected));
}

#[test]
fn a_world_point_prints_as_numbers() {
    let point = WorldPoint::from_units(2_000_000_000, 0, 0) + vec3!(0.25, -0.5, 0);
    assert_eq!(
        format!("{point:?}"),
        "WorldPoint(2000000000.2500, -0.5000, 0.0000)"
    );
}
