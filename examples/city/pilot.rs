//! Who moves the camera: the tour, or the player.

use nds_gx::prelude::*;

use crate::town::{HALF_WIDTH, Pose};

const TURN: i32 = 220;
const SPEED: Fixed = fx!(0.14);
const CLIMB: Fixed = fx!(0.06);
/// In 65,536ths of a turn: from 55° down to 20° up.
const PITCHES: (i32, i32) = (-10_000, 3600);

pub struct Pilot {
    pose: Pose,
    tour_frame: u32,
    is_touring: bool,
}

impl Pilot {
    pub fn new() -> Self {
        Self {
            pose: Pose::on_tour(0),
            tour_frame: 0,
            is_touring: true,
        }
    }

    pub fn pose(&self) -> &Pose {
        &self.pose
    }

    /// B rejoins the tour, and any other key leaves it.
    pub fn fly(&mut self, input: Input) {
        if !input.keys().is_empty() {
            self.is_touring = input.held(Keys::B);
        }
        if self.is_touring {
            self.pose = Pose::on_tour(self.tour_frame);
            self.tour_frame = self.tour_frame.wrapping_add(1);
        } else {
            self.steer(input);
        }
    }

    fn steer(&mut self, input: Input) {
        let Pose {
            eye,
            heading,
            pitch,
        } = &mut self.pose;
        *heading += Angle::from_bits((TURN * input.axis(Keys::LEFT, Keys::RIGHT)) as u16);
        let tilted = i32::from(pitch.to_bits() as i16) + TURN * input.axis(Keys::Y, Keys::X);
        *pitch = Angle::from_bits(tilted.clamp(PITCHES.0, PITCHES.1) as u16);

        let (sin, cos) = heading.sin_cos();
        let ahead = SPEED * input.axis(Keys::DOWN, Keys::UP);
        let moved = *eye
            + Vec3::new(
                cos * ahead,
                CLIMB * input.axis(Keys::L, Keys::R),
                sin * ahead,
            );
        let lowest = Vec3::new(-HALF_WIDTH, fx!(0.75), -HALF_WIDTH);
        *eye = moved
            .max(lowest)
            .min(Vec3::new(HALF_WIDTH, fx!(11), HALF_WIDTH));
    }
}
