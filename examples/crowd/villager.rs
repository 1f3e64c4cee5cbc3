//! One villager, who walks round the fair and now and then stops to wave or to dance.

use nds_gx::animation::{AnimatedData, AnimatedMesh, Clip, FlipBook, Joint, Nodes, Player, Pose};
use nds_gx::math::Quat;
use nds_gx::mesh::{Detail, View};
use nds_gx::prelude::*;

use crate::{ATTR, art};

/// A game would write `include_animated!("villager")`. This file is made by code, in
/// tools/assets/tests/animation/villager.rs.
pub const MODEL: AnimatedData =
    match AnimatedData::parse(nds_gx::include_words!("villager.ndsmesh")) {
        Ok(data) => data,
        Err(_) => panic!("villager.ndsmesh is out of date"),
    };

const WALK: Clip = MODEL.clip("Walk");
const IDLE: Clip = MODEL.clip("Idle");
const DANCE: Clip = MODEL.clip("Dance");
const WAVE: Clip = MODEL.clip("Wave");
const HEAD: Joint = MODEL.joint("Head");
const WAVING_ARM: Joint = MODEL.joint("Arm.R");
const FREE_HAND: Joint = MODEL.joint("Hand.L");
const HAT: Nodes = MODEL.node("Hat");

/// Each row of the texture is an outfit.
const OUTFITS: FlipBook = FlipBook::new([8, 1], 1, 8);

/// The frames after which a villager's day repeats.
const DAY: u16 = 720;

/// Villagers who stand nearer to the camera than this look at it, and wave.
const GREETING_DISTANCE: Fixed = fx!(9);

#[derive(Clone, Copy)]
pub struct Villager {
    number: u16,
    /// Where it is on its circle round the middle of the fair, and how far it gets in a frame.
    radius: Fixed,
    bearing: Angle,
    step: Angle,
    hour: u16,
    /// From 0 to 1.
    greeting: Fixed,
    player: Player,
    detail: Detail,
}

impl Villager {
    pub const NOBODY: Self = Self {
        number: 0,
        radius: Fixed::ZERO,
        bearing: Angle::ZERO,
        step: Angle::ZERO,
        hour: 0,
        greeting: Fixed::ZERO,
        player: Player::new(WALK),
        detail: Detail::new(),
    };

    /// Villagers are spread as a sunflower's seeds are.
    pub fn new(number: u16) -> Self {
        let radius = (Fixed::from_int(number.into()) + fx!(3)).sqrt() * fx!(1.6);
        let mut player = Player::new(WALK).with_speed(fx!(0.8) + fx!(0.1) * i32::from(number % 5));
        player.set_time(Fixed::from_int(number.into()) * 7);
        Self {
            number,
            radius,
            bearing: Angle::from_bits(number.wrapping_mul(25_033)),
            step: Angle::from_bits((fx!(250) * player.speed() / radius).floor() as u16),
            hour: number * 97 % DAY,
            player,
            ..Self::NOBODY
        }
    }

    pub fn update(&mut self, is_festival: bool) {
        self.hour = if self.hour == DAY { 0 } else { self.hour + 1 };
        let clip = match self.hour {
            _ if is_festival => DANCE,
            ..420 => WALK,
            _ if self.number.is_multiple_of(3) => DANCE,
            _ => IDLE,
        };
        if clip == WALK {
            self.bearing += self.step;
        }
        self.player.fade_to(clip, 12);
        self.player.advance();
    }

    pub fn draw(
        &mut self,
        frame: &mut Frame<impl Sink>,
        view: &View,
        mesh: &AnimatedMesh,
        eye: Vec3,
    ) {
        let (sin, cos) = self.bearing.sin_cos();
        let position = Vec3::new(sin * self.radius, Fixed::ZERO, cos * self.radius);
        // Most villagers are far from the view, and need not even be given a place or a pose.
        if !view
            .volume()
            .is_visible(&RangeCube::around(position + Vec3::Y, vec3!(1.3, 1.5, 1.3)))
        {
            return;
        }
        let heading = self.bearing + Angle::QUARTER_TURN;
        let place = Transform::at(position).with_yaw(heading);
        let pose = self.pose(heading, eye - position);
        let level = self.detail.choose(MODEL.mesh(), view, &place);
        mesh.draw_level(frame, ATTR, view, &pose, &place, level);
        if self.number.is_multiple_of(16) {
            let hand = MODEL.joint_transform(FREE_HAND, &pose, &place);
            frame.with_transform(&hand, |frame| art::draw_pennant(frame, ATTR));
        }
    }

    fn pose(&mut self, heading: Angle, to_eye: Vec3) -> Pose {
        let hidden = if self.number % 5 < 2 {
            Nodes::NONE
        } else {
            HAT
        };
        let outfit = OUTFITS.cell(self.number.into());
        let pose = self
            .player
            .pose()
            .with_hidden(hidden)
            .with_texture_shift(0, outfit);

        let greets =
            self.player.clip() == IDLE && to_eye.x.abs().max(to_eye.z.abs()) < GREETING_DISTANCE;
        self.greeting += if greets { fx!(0.0625) } else { fx!(-0.0625) };
        self.greeting = self.greeting.clamp(Fixed::ZERO, Fixed::ONE);
        if self.greeting == Fixed::ZERO {
            return pose;
        }
        let aside = (Angle::atan2(to_eye.x, to_eye.z) - heading).sin();
        let turn = Angle::from_fixed_degrees(aside * self.greeting * 70);
        let wave = Pose::at(WAVE, Fixed::from_int(self.hour.into()));
        pose.with_layer(WAVING_ARM, &wave, self.greeting)
            .with_turn(HEAD, Quat::from_rotation_y(turn))
    }
}
