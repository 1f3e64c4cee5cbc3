//! Sprites from one sheet: flipped, tinted, scaled, turned and translucent.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod overlay_art;

use nds_gx::overlay::Sprite;
use nds_gx::prelude::*;
use overlay_art::{ORB, ROBOT, SHEET};

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .configure(&RenderSettings::DEFAULT.with_clear_color(rgb!(10, 15, 22)));
    let vram = Vram::new();
    let texture = vram.load(&mut ds.gpu, SHEET).expect("VRAM is empty");
    let sheet = Sprite::new(&texture);
    let glass = sheet.cell(16, 16, ORB).with_alpha(Alpha::new(14));

    let mut time = 0u32;
    loop {
        time = time.wrapping_add(1);
        let robot = sheet.cell(16, 16, ROBOT + time / 10 % 2);
        let angle = Angle::from_bits(200) * time as i32;
        ds.gpu.draw(|frame| {
            frame.overlay(|overlay| {
                overlay.sprite(&robot, (48, 24));
                overlay.sprite(&robot.flipped(true, false), (96, 24));
                overlay.sprite(&robot.flipped(false, true), (144, 24));
                overlay.sprite(&robot.with_tint(Rgb15::GREEN), (192, 24));
                overlay.sprite_stretched(&robot, (40, 56, 64, 64));
                overlay.sprite_turned(&robot, (184, 88), angle, fx!(3));
                for (x, tint) in [(80, Rgb15::RED), (104, Rgb15::YELLOW), (128, Rgb15::BLUE)] {
                    overlay.sprite_stretched(&glass.with_tint(tint), (x, 132, 48, 48));
                }
            });
        });
    }
}
