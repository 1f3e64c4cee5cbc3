//! 3D on both screens: one gem, from the side and from above.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod display_scene;

use display_scene::{camera, gem};
use nds_gx::display::{Bank, DualScreen, Lcd};
use nds_gx::hw::Banks;
use nds_gx::prelude::*;

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .set_banks(Banks::ALL.without(Bank::C).without(Bank::D));
    let screens = DualScreen::new(&mut ds.gpu).unwrap();
    let views = [
        (Lcd::Top, camera(vec3!(0, 1, 3))),
        (Lcd::Bottom, camera(vec3!(0, 3, 0.5))),
    ];
    let mut time = 0;
    loop {
        time = (time + 2) % 360;
        for (lcd, camera) in &views {
            screens.draw(&mut ds.gpu, *lcd, |frame| {
                frame.set_camera(camera);
                gem(frame, Vec3::ZERO, time);
            });
        }
    }
}
