//! Draws on the second screen with the crate `embedded-graphics`. A program of your own needs
//! nds-gx's feature of that name.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod display_scene;

use display_scene::{camera, gem};
use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_10X20};
use embedded_graphics::prelude::{Drawable, Point, Primitive};
use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use embedded_graphics::text::Text;
use nds_gx::prelude::*;
use nds_gx::system::Ink;

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    let mut bitmap = ds.screen.bitmap();
    let disc = Circle::with_center(Point::new(128, 96), 121);
    let Ok(()) = disc
        .into_styled(PrimitiveStyle::with_fill(Ink::DarkBlue))
        .draw(&mut bitmap);
    let style = MonoTextStyle::new(&FONT_10X20, Ink::Yellow);
    let Ok(_) = Text::new("One gem", Point::new(93, 101), style).draw(&mut bitmap);

    let camera = camera(vec3!(0, 1, 3));
    let mut time = 0;
    loop {
        time = (time + 1) % 360;
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            gem(frame, Vec3::ZERO, time);
        });
    }
}
