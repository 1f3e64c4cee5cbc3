//! Billboards: trees that stay upright, and orbs that face the camera from every side.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod overlay_art;

use nds_gx::overlay::Sprite;
use nds_gx::prelude::*;
use overlay_art::{ORB, SHEET, TREE};

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .configure(&RenderSettings::DEFAULT.with_clear_color(rgb!(17, 22, 11)));
    let vram = Vram::new();
    let texture = vram.load(&mut ds.gpu, SHEET).expect("VRAM is empty");
    let tree = Sprite::new(&texture).cell(16, 16, TREE);
    let orb = Sprite::new(&texture)
        .cell(16, 16, ORB)
        .with_tint(Rgb15::YELLOW);
    let lens = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));

    let mut turn = Angle::ZERO;
    loop {
        turn += Angle::from_bits(60);
        let camera = lens.looking_at(on_circle(turn, 9).with_y(fx!(5)), Vec3::ZERO);
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            frame.billboards(&camera, |billboards| {
                for index in 0..40 {
                    let root = on_circle(Angle::from_degrees(137) * index, 4 + index / 4);
                    billboards.upright(&tree, root, (fx!(1.5), fx!(2.5)));
                }
                for index in 0..6 {
                    let center = on_circle(Angle::from_degrees(60) * index, 2) + Vec3::Y;
                    billboards.spherical(&orb, center, fx!(0.75));
                }
            });
        });
    }
}

fn on_circle(angle: Angle, radius: i32) -> Vec3 {
    Vec3::new(angle.sin() * radius, Fixed::ZERO, angle.cos() * radius)
}
