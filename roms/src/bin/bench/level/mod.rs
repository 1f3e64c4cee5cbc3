//! Frames of the halls that the collision benchmarks walk in.

mod workloads;

use nds_gx::prelude::*;

use crate::collide::HALLS;
use crate::measure::Bench;

pub fn run(bench: &mut Bench) {
    let lens = Camera::perspective(Angle::from_degrees(60), fx!(0.25), fx!(160));
    workloads::frames(bench, HALLS, &|_, view| {
        // In the middle of a room, from where the doorways line up.
        let [x, z] = [view % 8, view / 8 * 2].map(|room| Fixed::from_int(6 + 12 * room as i32));
        let (sin, cos) = (Angle::from_degrees(47) * view as i32).sin_cos();
        let eye = Vec3::new(x, fx!(1.8), z);
        lens.looking_at(eye, eye + Vec3::new(sin, fx!(-0.1), cos))
    });
}
