//! Text in the built-in font: formatted, aligned and wrapped.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::overlay::{Align, FontData, TextStyle};
use nds_gx::prelude::*;

const TITLE: TextStyle = TextStyle::new()
    .with_color(Rgb15::YELLOW)
    .with_shadow(Rgb15::BLACK)
    .with_scale(2)
    .with_align(Align::Center);
const RIGHT: TextStyle = TextStyle::new().with_align(Align::Right);
const SPEECH: TextStyle = TextStyle::new().with_wrap(176);

/// The font has no snowman, so that shows as a box.
const STORY: &str = "The well-worn path ends at a door. It is locked, and the key is under the ☃.";

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .configure(&RenderSettings::DEFAULT.with_clear_color(rgb!(6, 10, 18)));
    let vram = Vram::new();
    let font = FontData::BUILT_IN
        .load(&vram, &mut ds.gpu)
        .expect("VRAM is empty");
    let (width, height) = font.measure(&SPEECH, STORY);

    let mut time = 0u32;
    loop {
        time = time.wrapping_add(1);
        let (seconds, frames) = (time / 60, time % 60);
        ds.gpu.draw(|frame| {
            frame.overlay(|overlay| {
                overlay.text(&font, (8, 8), "World 1");
                overlay.text_with(
                    &font,
                    (248, 8),
                    &RIGHT,
                    format_args!("{seconds}:{frames:02}"),
                );
                overlay.text_with(&font, (128, 48), &TITLE, "The Keep\nof Winter");
                overlay.rect((36, 116, width + 8, height + 8), Rgb15::BLACK);
                overlay.text_with(&font, (40, 120), &SPEECH, STORY);
            });
        });
    }
}
