//! Draws a gem into a texture, and shows that on a swaying panel.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod display_scene;

use display_scene::{camera, gem};
use nds_gx::display::{Bank, CaptureSize, FrameBuffer, RenderTexture};
use nds_gx::hw::Banks;
use nds_gx::prelude::*;

const PANEL: [(TexCoord, Position); 4] = [
    (tex_coord!(0, 128), position!(-1, -1, 0)),
    (tex_coord!(128, 128), position!(1, -1, 0)),
    (tex_coord!(128, 0), position!(1, 1, 0)),
    (tex_coord!(0, 0), position!(-1, 1, 0)),
];

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .set_banks(Banks::ALL.without(Bank::C).without(Bank::D));
    // This keeps the picture on the screen while the engine draws the texture.
    let screen = FrameBuffer::new(&mut ds.gpu, Bank::C).unwrap();
    let texture = RenderTexture::new(&mut ds.gpu, Bank::D, CaptureSize::S128x128).unwrap();

    let camera = camera(vec3!(0, 0, 3));
    let square = Mat4::perspective(Angle::from_degrees(50), Fixed::ONE, fx!(0.5), fx!(20));
    let blue = RenderSettings::DEFAULT.with_clear_color(rgb!(4, 8, 14));
    let mut time = 0;
    loop {
        time = (time + 2) % 360;
        ds.gpu.set_settings(&blue);
        texture.draw(&mut ds.gpu, |frame| {
            frame.set_camera(&Camera::new(square, camera.view));
            frame.clear_texture();
            gem(frame, Vec3::ZERO, time);
        });

        let sway = Angle::from_fixed_degrees(Angle::from_degrees(time).sin() * 40);
        ds.gpu.set_settings(&RenderSettings::DEFAULT);
        screen.draw(&mut ds.gpu, |frame| {
            frame.set_camera(&camera);
            frame.set_texture(&texture);
            frame.set_color(Rgb15::WHITE);
            frame.with_transform(&Transform::IDENTITY.with_yaw(sway), |frame| {
                frame.quads(PolygonAttr::OPAQUE, |quads| quads.push(PANEL));
            });
        });
    }
}
