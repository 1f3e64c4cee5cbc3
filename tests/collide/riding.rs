//! A body among things that move.

use nds_gx::collide::{Collider, Platform};
use nds_gx::cull::Quad;
use nds_gx::prelude::*;

use crate::scenery::*;

fn deck(transform: Transform) -> impl Collider {
    let corners = [
        vec3!(-3, 0, -3),
        vec3!(-3, 0, 3),
        vec3!(3, 0, 3),
        vec3!(3, 0, -3),
    ];
    Platform::new(
        Quad(corners.map(|corner| transform.transform_point(corner))),
        transform,
    )
}

#[test]
fn it_rides_across_up_and_down_at_any_speed() {
    for velocity in [
        vec3!(0.03, 0, 0.01),
        vec3!(0, 0.1, 0),
        vec3!(0, -0.1, 0),
        vec3!(2, 3, -7),
        vec3!(1, -5, 0),
    ] {
        let mut body = standing(&deck(Transform::IDENTITY), vec3!(1, 0, 2));
        let start = body.position();
        for frame in 1..200 {
            body.walk(&deck(Transform::at(velocity * frame)), Vec3::ZERO);
            assert!(body.on_ground());
            assert_eq!(body.position(), start + velocity * frame);
        }
    }
}

#[test]
fn it_goes_round_with_a_turntable_and_does_not_drift() {
    let mut body = standing(&deck(Transform::IDENTITY), vec3!(2, 0, 0));
    for frame in 1..=3600 {
        let transform = Transform::IDENTITY.with_yaw(Angle::from_degrees(frame % 360));
        body.walk(&deck(transform), Vec3::ZERO);
        assert_near(
            body.position(),
            floats(transform.transform_point(vec3!(2, 0, 0))),
            0.02,
        );
    }
}

#[test]
fn it_stays_on_a_deck_that_tilts() {
    let mut body = standing(&deck(Transform::IDENTITY), vec3!(2, 0, 0));
    for frame in 0..1000 {
        let degrees = (frame % 100 - 25i32).min(75 - frame % 100).max(-25)
            + if frame < 25 { 25 - frame } else { 0 };
        let transform =
            Transform::IDENTITY.with_rotation(Mat3::from_rotation_z(Angle::from_degrees(degrees)));
        body.walk(&deck(transform), Vec3::ZERO);
        assert!(body.on_ground(), "frame {frame}");
        assert_near(
            body.floor().unwrap().point,
            floats(transform.transform_point(vec3!(2, 0, 0))),
            0.25,
        );
    }
}

#[test]
fn a_wall_takes_it_off_a_platform() {
    let world = |x: i32| {
        (
            deck(Transform::at(vec3!(0.125, 0, 0) * x + Vec3::Y)),
            floor(),
            wall([4.0, -9.0], [4.0, 9.0]),
        )
    };
    let mut body = standing(&world(0), vec3!(0, 1, 0));
    (1..200).for_each(|frame| body.walk(&world(frame), Vec3::ZERO));
    assert_near(body.position(), [4.0 - RADIUS, 0.0, 0.0], NEAR);
}

#[test]
fn a_moving_wall_pushes_it() {
    let world = |x: f64| [floor(), block([x - 1.0, 0.0, -9.0], [x, 3.0, 9.0])];
    let mut body = standing(&world(-1.0), Vec3::ZERO);
    (0..=60).for_each(|frame| body.walk(&world(f64::from(frame) / 10.0 - 1.0), vec3!(-0.05, 0, 0)));
    assert_near(body.position(), [5.0 + RADIUS, 0.0, 0.0], NEAR);
}

#[test]
fn a_rising_lift_catches_a_falling_body() {
    let lift = |frame: i32| deck(Transform::at(vec3!(0, 0.2, 0) * frame));
    let mut body = standing(&lift(0), Vec3::ZERO);
    body.set_position(vec3!(0, 9, 0));
    (0..=100).for_each(|frame| body.walk(&lift(frame), Vec3::ZERO));
    assert_near(body.position(), [0.0, 20.0, 0.0], 0.01);
}

#[test]
fn a_jump_keeps_the_speed_of_the_platform() {
    let lift = |frame: i32| deck(Transform::at(vec3!(0.25, 0.2, 0) * frame));
    let mut body = standing(&lift(0), Vec3::ZERO);
    (0..10).for_each(|frame| body.walk(&lift(frame), Vec3::ZERO));
    assert!(body.jump(fx!(1)));
    let above = |frame| {
        body.walk(&lift(frame), Vec3::ZERO);
        body.position().y.to_f64() - 0.2 * f64::from(frame)
    };
    let highest = (10..90).map(above).fold(0.0, f64::max);
    assert!(
        (highest - 1.0).abs() < 0.05 && body.on_ground(),
        "{highest}"
    );
    assert_eq!(body.position().x, fx!(0.25) * 89);
}
