//! A bitmap behind the 3D picture, and a translucent one in front of it.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod display_scene;

use display_scene::{camera, gem};
use nds_gx::display::{Bank, BitmapLayer, Blend, Placement};
use nds_gx::gx::Clear;
use nds_gx::hw::Banks;
use nds_gx::prelude::*;

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .set_banks(Banks::ALL.without(Bank::C).without(Bank::D));
    // What is behind shows only where the 3D picture is transparent.
    let clear = Clear::new(Rgb15::BLACK).with_alpha(Alpha::ZERO);
    ds.gpu.configure(&RenderSettings::DEFAULT.with_clear(clear));

    let backdrop = BitmapLayer::new(&mut ds.gpu, Bank::C, Placement::Behind).unwrap();
    backdrop.canvas(&ds.gpu).paint(0..256, 0..192, |x, y| {
        let is_light = (x ^ y) & 32 == 0;
        Rgb15::new(2, if is_light { 10 } else { 6 }, 4 + y as u8 / 8)
    });

    let panel = BitmapLayer::new(&mut ds.gpu, Bank::D, Placement::InFront).unwrap();
    panel
        .canvas(&ds.gpu)
        .fill_rectangle(16..240, 120..176, Rgb15::WHITE);
    panel.set_blend(&mut ds.gpu, Blend::opacity(8));

    let camera = camera(vec3!(0, 1, 3));
    let mut time = 0;
    loop {
        time = (time + 1) % 2880;
        backdrop.set_scroll(&mut ds.gpu, time, 0);
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            gem(frame, Vec3::ZERO, time);
        });
    }
}
