//! The follow camera.

use nds_gx::collide::{Collider, FollowCamera};
use nds_gx::cull::Segment;
use nds_gx::gx::Viewport;
use nds_gx::input::Touch;
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenery::*;

fn follower() -> FollowCamera {
    FollowCamera::new(
        &Camera::perspective(Angle::from_degrees(60), fx!(0.25), fx!(40)),
        fx!(6),
    )
}

#[test]
fn in_the_open_it_looks_down_from_behind() {
    let mut follower = follower()
        .with_pitch(Angle::from_degrees(30))
        .with_yaw(Angle::from_degrees(90));
    let camera = follower.follow(&floor(), vec3!(1, 2, 3));
    assert_near(camera.eye(), [1.0 + 5.196, 5.0, 3.0], 0.01);
    assert_near(
        camera.view.transform_point(vec3!(1, 2, 3)),
        [0.0, 0.0, -6.0],
        0.01,
    );
    assert_near(follower.direction(fx!(0), fx!(1)), [-1.0, 0.0, 0.0], 0.001);
    assert_near(
        follower.direction(fx!(1), fx!(1)),
        [-0.707, 0.0, -0.707],
        0.001,
    );
}

#[test]
fn it_comes_in_at_once_and_eases_back() {
    let (mut follower, target) = (follower().with_pitch(Angle::ZERO), vec3!(0, 2, 0));
    follower.follow(&floor(), target);
    let mut last = follower
        .follow(&wall([-9.0, 2.0], [9.0, 2.0]), target)
        .eye()
        .z;
    assert!(fx!(1.5) < last && last < fx!(1.75), "{last}");
    for _ in 0..90 {
        let z = follower.follow(&floor(), target).eye().z;
        assert!(last <= z && z < last + fx!(0.6));
        last = z;
    }
    assert_eq!(last, fx!(6));
}

#[test]
fn a_trailing_camera_swings_round_behind() {
    let mut follower = follower().with_trailing(true);
    for frame in 0..600 {
        follower.follow(&floor(), vec3!(0, 2, 0) + vec3!(0.1, 0, 0) * frame);
    }
    assert_near(follower.direction(fx!(0), fx!(1)), [1.0, 0.0, 0.0], 0.03);
}

#[test]
fn no_wall_comes_between_the_target_and_the_near_plane() {
    let mut rng = Rng::new(6);
    let mut world = vec![floor()];
    for _ in 0..40 {
        let corner = random_vector(&mut rng, 9.0).with_y(Fixed::ZERO);
        world.push(RangeCube::new(
            corner,
            corner + random_vector(&mut rng, 3.0).abs(),
        ));
    }
    let (world, mut follower) = (&world[..], follower());
    let (mut body, mut motion, mut shortened) = (standing(world, vec3!(0, 4, 0)), Vec3::ZERO, 0);
    for frame in 0..5000 {
        if frame % 30 == 0 {
            motion = random_vector(&mut rng, 0.15) - body.position() / 100;
        }
        body.walk(world, motion);
        follower.turn(Angle::from_degrees(rng.range(0..=6)));
        follower.tilt(Angle::from_degrees(rng.range(-9..=9)));
        let target = body.position() + vec3!(0, 1.4, 0);
        let camera = follower.follow(world, target);
        shortened += usize::from((camera.eye() - target).length() < fx!(5));
        for (x, y) in [(0, 0), (255, 0), (0, 191), (255, 191), (128, 96)] {
            let corner = Segment::through_pixel(&camera, Viewport::FULL, Touch { x, y })
                .unwrap()
                .start;
            assert_eq!(
                world.cast_ray(&Segment::new(target, corner)),
                None,
                "frame {frame}"
            );
        }
    }
    assert!(shortened > 1000, "{shortened}");
}
