//! Copies the picture to memory, and shows it small in a corner. A takes another.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod display_scene;

use display_scene::{camera, gem};
use nds_gx::display::{Bank, BitmapLayer, Picture, Placement, screenshot};
use nds_gx::hw::Banks;
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

static PICTURE: ConstStaticCell<Picture> = ConstStaticCell::new([[Rgb15::BLACK; _]; _]);

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .set_banks(Banks::ALL.without(Bank::C).without(Bank::D));
    let corner = BitmapLayer::new(&mut ds.gpu, Bank::C, Placement::InFront).unwrap();
    ds.screen.print("Press A for a screenshot.");
    let (picture, camera) = (PICTURE.take(), camera(vec3!(0, 1, 3)));
    let (mut time, mut is_first) = (0, true);
    loop {
        time = (time + 1) % 360;
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            gem(frame, Vec3::ZERO, time);
        });
        if ds.input().pressed(Keys::A) || is_first {
            is_first = false;
            screenshot(&mut ds.gpu, Bank::D, picture).unwrap();
            let quarter_size = |x, y| picture[4 * y as usize][4 * x as usize];
            corner.canvas(&ds.gpu).paint(0..64, 0..48, quarter_size);
        }
    }
}
