//! The camera, flown by the player or by itself.

use nds_gx::ground::{FirstPerson, Map, WorldPoint};
use nds_gx::prelude::*;

use crate::mode::Mode;

pub const NEAR: Fixed = Fixed::new(0.5);
const TURN: i32 = 200;
const SPEED: Fixed = Fixed::new(0.15);

pub struct Flight {
    pub camera: FirstPerson,
    /// Frames since the mode began.
    pub frames: u32,
    mode: Mode,
    by_itself: bool,
    heading: Angle,
}

impl Flight {
    pub fn new() -> Self {
        Self {
            camera: FirstPerson::new(Angle::from_degrees(56), NEAR, fx!(50)),
            frames: 0,
            mode: Mode::Hills,
            by_itself: true,
            heading: Angle::ZERO,
        }
    }

    pub fn start(&mut self, mode: Mode) {
        *self = Self {
            mode,
            ..Self::new()
        };
        self.camera.set_range(NEAR, *mode.ranges().end() - fx!(4));
        let [x, z] = if mode == Mode::Finite {
            [-13, 32]
        } else {
            [13, 44]
        };
        self.camera.position = WorldPoint::from_units(x, mode.altitude(), z);
    }

    pub fn update(&mut self, input: Input, map: &Map) {
        self.frames = self.frames.wrapping_add(1);
        if input.pressed(Keys::SELECT) && map.is_endless() {
            self.leap();
        }
        self.by_itself &= (Keys::START | Keys::SELECT).contains(input.keys());
        let floor = map.height_at(self.camera.position).unwrap_or_default();
        if self.by_itself {
            self.cruise(map, floor);
        } else {
            self.steer(input);
        }
        let lowest = floor + fx!(1);
        if self.camera.position.height() < lowest {
            self.camera.position = self.camera.position.with_height(lowest);
        }
    }

    /// A million cells east, or back again.
    fn leap(&mut self) {
        let away = self.camera.position.to_units()[0] > 500_000;
        let half = if away {
            vec3!(-500_000, 0, 0)
        } else {
            vec3!(500_000, 0, 0)
        };
        self.camera.position = self.camera.position + half + half;
    }

    fn steer(&mut self, input: Input) {
        let (across, along) = (
            input.axis(Keys::LEFT, Keys::RIGHT),
            input.axis(Keys::DOWN, Keys::UP),
        );
        let turn = |amount: i32| Angle::from_bits((amount * TURN) as u16);
        if input.held(Keys::X) {
            let ranges = self.mode.ranges();
            let far = self.camera.far() + fx!(0.25) * along;
            self.camera
                .set_range(NEAR, far.clamp(*ranges.start(), *ranges.end()));
        } else if input.held(Keys::Y) {
            self.camera
                .advance(Vec3::new(SPEED * across, SPEED * along, Fixed::ZERO));
        } else {
            self.camera.yaw(turn(-across));
            self.camera.pitch(turn(along));
        }
        self.camera.roll(turn(input.axis(Keys::R, Keys::L)));
        self.camera
            .advance(Vec3::Z * (SPEED * input.axis(Keys::A, Keys::B)));
    }

    /// Circles a finite map, and wanders over an endless one, banking into each turn.
    fn cruise(&mut self, map: &Map, floor: Fixed) {
        let wave = |rate: u32| Angle::from_bits(self.frames.wrapping_mul(rate) as u16).sin();
        let rate = match self.mode {
            Mode::Finite => -14,
            Mode::OneQuad => -32,
            _ => (wave(70) * -36 + wave(23) * -14).round(),
        };
        self.heading += Angle::from_bits(rate as u16);
        let (sin, cos) = self.heading.sin_cos();
        let forward = Vec3::new(-sin, Fixed::ZERO, -cos);

        let ahead = [3, 6].map(|cells| map.height_at(self.camera.position + forward * cells));
        let highest = ahead.into_iter().flatten().fold(floor, Fixed::max);
        let climb = highest + Fixed::from_int(self.mode.altitude()) - self.camera.position.height();
        self.camera.position += forward * fx!(0.06) + Vec3::Y * (climb / 48);

        let roll = Angle::from_bits((rate * 36) as u16);
        if self.mode == Mode::Finite {
            self.camera.set_angles(
                self.heading - Angle::QUARTER_TURN,
                Angle::from_degrees(-24),
                Angle::ZERO,
            );
        } else {
            self.camera.set_angles(
                self.heading,
                Angle::from_degrees(-8 - 2 * self.mode.altitude()),
                roll,
            );
        }
    }
}
