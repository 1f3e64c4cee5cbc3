//! Slides the 3D picture from side to side, though nothing in the scene moves.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod display_scene;

use display_scene::{camera, gem};
use nds_gx::display::Video;
use nds_gx::prelude::*;

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    let sky = RenderSettings::DEFAULT.with_clear_color(rgb!(4, 8, 14));
    ds.gpu.configure(&sky);
    let camera = camera(vec3!(0, 1, 3));
    let mut phase = Angle::ZERO;
    loop {
        phase += Angle::from_degrees(2);
        ds.gpu.set_scroll((phase.sin() * 64).round());
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            gem(frame, Vec3::ZERO, 20);
        });
    }
}
