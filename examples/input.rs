//! The keys, the touch screen, and the second screen: draw with the stylus, and steer with the pad.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::prelude::*;
use nds_gx::system::{Bitmap, Ink, Screen};

const KEYS: [(Keys, &str); 12] = [
    (Keys::A, "A"),
    (Keys::B, "B"),
    (Keys::X, "X"),
    (Keys::Y, "Y"),
    (Keys::L, "L"),
    (Keys::R, "R"),
    (Keys::LEFT, "<"),
    (Keys::UP, "^"),
    (Keys::DOWN, "v"),
    (Keys::RIGHT, ">"),
    (Keys::SELECT, "-"),
    (Keys::START, "+"),
];

const ARROW: [(Rgb15, Position); 3] = [
    (Rgb15::WHITE, position!(0, 0.2, 0)),
    (Rgb15::RED, position!(-0.1, -0.2, 0)),
    (Rgb15::BLUE, position!(0.1, -0.2, 0)),
];

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    ds.screen
        .print("Draw with the stylus. B erases.\nThe pad moves the arrow.");
    erase(&mut ds.screen.bitmap());
    let mut pen = None;
    let mut place = Vec3::ZERO;
    loop {
        let input = ds.input();
        show(&mut ds.screen, input);

        let touch = input.touch().map(|touch| [touch.x.into(), touch.y.into()]);
        if let Some(to) = touch {
            ds.screen.bitmap().line(pen.unwrap_or(to), to, Ink::Yellow);
        }
        pen = touch;
        if input.pressed(Keys::B) {
            erase(&mut ds.screen.bitmap());
        }

        place.x += fx!(0.02) * input.axis(Keys::LEFT, Keys::RIGHT);
        place.y += fx!(0.02) * input.axis(Keys::DOWN, Keys::UP);
        place = place.max(-Vec3::ONE).min(Vec3::ONE);
        ds.gpu.draw(|frame| {
            frame.with_translation(place, |frame| {
                frame.triangles(PolygonAttr::OPAQUE, |triangles| triangles.push(ARROW));
            });
        });
    }
}

fn erase(bitmap: &mut Bitmap) {
    bitmap.fill(Ink::DarkGray);
    bitmap.fill_rectangle(3..253, 20..172, Ink::DarkBlue);
}

fn show(screen: &mut Screen, input: Input) {
    screen.move_to(0, 22).print("Keys  ");
    for (key, name) in KEYS {
        screen.print(if input.held(key) { name } else { "." });
    }
    screen.move_to(0, 23).print("Touch");
    if let Some(touch) = input.touch() {
        screen.print_number(touch.x.into(), 4);
        screen.print_number(touch.y.into(), 4);
    }
    screen.clear_rest_of_row();
}
