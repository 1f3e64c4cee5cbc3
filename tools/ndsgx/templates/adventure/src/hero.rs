//! The fox, and the camera behind it.

use nds_gx::animation::{Clip, Player};
use nds_gx::collide::{Body, Collider, FollowCamera};
use nds_gx::prelude::*;

use crate::art::HERO;

// A wrong name does not compile.
const IDLE: Clip = HERO.clip("Idle");
const RUN: Clip = HERO.clip("Run");
const JUMP: Clip = HERO.clip("Jump");
const CHEER: Clip = HERO.clip("Cheer");

/// In units a frame.
const SPEED: Fixed = fx!(0.11);

pub struct Hero {
    pub body: Body,
    pub player: Player,
    pub follower: FollowCamera,
    heading: Angle,
}

impl Hero {
    pub fn new(feet: Vec3) -> Self {
        let lens = Camera::perspective(Angle::from_degrees(55), fx!(0.25), fx!(100));
        Self {
            body: Body::new(feet, fx!(0.4), fx!(1.6)).with_gravity(fx!(0.008)),
            player: Player::new(IDLE),
            follower: FollowCamera::new(&lens, fx!(5)).with_trailing(true),
            heading: Angle::HALF_TURN,
        }
    }

    pub fn steer(&mut self, solid: &impl Collider, input: Input) {
        let turn = Angle::from_degrees(3 * input.axis(Keys::R, Keys::L));
        self.follower.turn(turn);
        let right = Fixed::from_int(input.axis(Keys::LEFT, Keys::RIGHT));
        let ahead = Fixed::from_int(input.axis(Keys::DOWN, Keys::UP));
        let wish = self.follower.direction(right, ahead);
        if input.pressed(Keys::A | Keys::B) {
            self.body.jump(fx!(1.5));
        }
        self.body.walk(solid, wish * SPEED);

        let mut clip = IDLE;
        if wish != Vec3::ZERO {
            let step = Angle::from_degrees(15);
            (self.heading, clip) = (self.heading.turn_towards(wish.yaw(), step), RUN);
        }
        let clip = if self.body.on_ground() { clip } else { JUMP };
        self.player.fade_to(clip, 6);
    }

    /// Cheers, while the camera circles.
    pub fn celebrate(&mut self, solid: &impl Collider) {
        self.follower.turn(Angle::from_turns(1, 900));
        self.heading = self.follower.yaw();
        self.body.walk(solid, Vec3::ZERO);
        self.player.fade_to(CHEER, 10);
    }

    pub fn middle(&self) -> Vec3 {
        self.body.position() + vec3!(0, 0.8, 0)
    }

    pub fn place(&self) -> Transform {
        Transform::at(self.body.position()).with_yaw(self.heading)
    }
}
