//! A gem that leaves a trail. Hold A to see it without.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod display_scene;

use display_scene::{camera, gem};
use nds_gx::display::{Bank, MotionBlur};
use nds_gx::hw::Banks;
use nds_gx::prelude::*;

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu.set_banks(Banks::ALL.without(Bank::D));
    let mut blur = MotionBlur::new(&mut ds.gpu, Bank::D).unwrap();
    ds.screen.print("Hold A for no blur.");
    let camera = camera(vec3!(0, 0, 7));
    let mut time = 0;
    loop {
        time = (time + 1) % 360;
        blur.set_strength(if ds.input().held(Keys::A) { 0 } else { 10 });
        let (sin, cos) = Angle::from_degrees(5 * time).sin_cos();
        blur.draw(&mut ds.gpu, |frame| {
            frame.set_camera(&camera);
            gem(frame, Vec3::new(cos * 3, sin * 2, Fixed::ZERO), time);
        });
    }
}
