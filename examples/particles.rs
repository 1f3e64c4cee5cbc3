//! A fountain of sparks. A makes a burst.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::overlay::{ParticleStyle, Particles, Sprite};
use nds_gx::prelude::*;

const SPARKS: ParticleStyle = ParticleStyle::new(70)
    .with_gravity(vec3!(0, -0.003, 0))
    .with_size(fx!(0.16), fx!(0.06))
    .with_color(Rgb15::YELLOW, Rgb15::RED);

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.screen.print("A makes a burst.");
    let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(20))
        .looking_at(vec3!(0, 2, 5), vec3!(0, 1.5, 0));
    let mut sparks = Particles::<320>::new(SPARKS);
    loop {
        if ds.input().pressed(Keys::A) {
            sparks.burst(100, vec3!(0, 2.5, 0), Vec3::ZERO, fx!(0.1));
        }
        sparks.burst(3, Vec3::ZERO, vec3!(0, 0.12, 0), fx!(0.035));
        sparks.update();
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            sparks.draw(frame, &camera, &Sprite::SOLID);
        });
    }
}
