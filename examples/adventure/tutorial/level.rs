//! The tutorial's first program: a level, and a camera that circles it.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::gx::DepthMode;
use nds_gx::prelude::*;

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let settings = RenderSettings::DEFAULT.with_clear_color(rgb!(20, 26, 31));
    ds.gpu.configure(&settings.with_depth_mode(DepthMode::W));
    let vram = Vram::new();
    let level = include_level!("garden").load(&vram, &mut ds.gpu).unwrap();
    let lens = Camera::perspective(Angle::from_degrees(55), fx!(0.25), fx!(100));
    let mut yaw = Angle::ZERO;
    loop {
        yaw += Angle::from_turns(1, 600);
        let eye = Vec3::from_yaw(yaw) * 32 + vec3!(0, 16, 0);
        let camera = lens.looking_at(eye, Vec3::ZERO);
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            frame.set_light(LightId::L0, normal!(-2, -4, -3), Rgb15::WHITE);
            level.draw(frame, &camera);
        });
    }
}
