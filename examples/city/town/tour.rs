//! The camera, and the way it flies when left alone.

use nds_gx::prelude::*;

pub const FIELD_OF_VIEW: Angle = Angle::from_degrees(52);
pub const FAR: Fixed = fx!(42);

pub struct Pose {
    pub eye: Vec3,
    /// From +x towards +z.
    pub heading: Angle,
    pub pitch: Angle,
}

impl Pose {
    /// A lap of the towers takes 4,096 frames, swinging in and out, and up and down.
    pub fn on_tour(frame: u32) -> Self {
        let wave = |times_a_lap: u32| Angle::from_bits(frame.wrapping_mul(16 * times_a_lap) as u16);
        let bearing = wave(1) + Angle::from_degrees(14);
        let radius = fx!(23) + wave(2).sin() * 3;
        let height = fx!(5) - wave(3).sin();
        let swing = Angle::from_bits((-wave(2).cos().to_bits() * 3 / 4) as u16);
        Self {
            eye: Vec3::new(
                bearing.cos() * radius - fx!(2),
                height,
                bearing.sin() * radius + fx!(2),
            ),
            heading: bearing + Angle::from_degrees(162) + swing,
            pitch: Angle::from_degrees(-10),
        }
    }

    pub fn camera(&self) -> Camera {
        let ((sin, cos), (rise, run)) = (self.heading.sin_cos(), self.pitch.sin_cos());
        let ahead = Vec3::new(cos * run, rise, sin * run);
        Camera::perspective(FIELD_OF_VIEW, fx!(0.5), FAR).looking_at(self.eye, self.eye + ahead)
    }
}
