//! Fades the top screen through black, and the bottom one through white.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod display_scene;

use display_scene::{camera, gem};
use nds_gx::display::{Fade, Lcd, Video};
use nds_gx::prelude::*;

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    let camera = camera(vec3!(0, 1, 3));
    ds.screen.print("Each screen has its own fade.");
    let mut time = 0;
    loop {
        time = (time + 1) % 360;
        // Whole in frame 60 of every 120, and one step less for each two frames before or after.
        let steps = Fade::STEPS.saturating_sub(i32::abs_diff(time % 120, 60) / 2);
        ds.gpu.set_fade(Lcd::Top, Fade::to_black(steps));
        ds.gpu.set_fade(Lcd::Bottom, Fade::to_white(steps));
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            gem(frame, Vec3::ZERO, time);
        });
    }
}
