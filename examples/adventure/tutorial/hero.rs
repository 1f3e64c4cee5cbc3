//! The tutorial's second program: a hero who runs and jumps in the level.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::animation::{AnimatedData, Clip, Player};
use nds_gx::collide::{Body, FollowCamera};
use nds_gx::gx::DepthMode;
use nds_gx::prelude::*;

nds_gx::entry!(run);

const HERO: AnimatedData = include_animated!("hero");
const IDLE: Clip = HERO.clip("Idle");
const RUN: Clip = HERO.clip("Run");

fn run(mut ds: System) -> ! {
    let settings = RenderSettings::DEFAULT.with_clear_color(rgb!(20, 26, 31));
    ds.gpu.configure(&settings.with_depth_mode(DepthMode::W));
    let vram = Vram::new();
    let level = include_level!("garden").load(&vram, &mut ds.gpu).unwrap();
    let lens = Camera::perspective(Angle::from_degrees(55), fx!(0.25), fx!(100));

    let hero = HERO.load(&vram, &mut ds.gpu).unwrap();
    let start = level.object("start").unwrap().position();
    let mut body = Body::new(start, fx!(0.4), fx!(1.6));
    let mut follower = FollowCamera::new(&lens, fx!(5)).with_trailing(true);
    let (mut player, mut heading) = (Player::new(IDLE), Angle::HALF_TURN);
    loop {
        let input = ds.input();
        let right = Fixed::from_int(input.axis(Keys::LEFT, Keys::RIGHT));
        let ahead = Fixed::from_int(input.axis(Keys::DOWN, Keys::UP));
        let wish = follower.direction(right, ahead);
        if input.pressed(Keys::A) {
            body.jump(fx!(1.5));
        }
        body.walk(&level.collision(), wish * fx!(0.11));
        if wish != Vec3::ZERO {
            heading = heading.turn_towards(wish.yaw(), Angle::from_degrees(15));
        }
        player.fade_to(if wish == Vec3::ZERO { IDLE } else { RUN }, 6);
        player.advance();

        let camera = follower.follow(&level.collision(), body.position() + vec3!(0, 1.4, 0));
        let place = Transform::at(body.position()).with_yaw(heading);
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            frame.set_light(LightId::L0, normal!(-2, -4, -3), Rgb15::WHITE);
            let view = level.view(&camera);
            view.draw_animated(frame, &hero, &player.pose(), &place);
            view.draw_level(frame);
        });
    }
}
