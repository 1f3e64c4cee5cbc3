//! Nine-slice panels, rectangles and lines.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod overlay_art;

use nds_gx::overlay::{Panel, Sprite};
use nds_gx::prelude::*;
use overlay_art::{FRAME, SHEET};

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .configure(&RenderSettings::DEFAULT.with_clear_color(rgb!(10, 15, 22)));
    let vram = Vram::new();
    let texture = vram.load(&mut ds.gpu, SHEET).expect("VRAM is empty");
    let panel = Panel::new(Sprite::new(&texture).cell(16, 16, FRAME), 4);

    let mut phase = Angle::ZERO;
    loop {
        phase += Angle::from_bits(200);
        let health = 48 + (phase.sin() * 48).round();
        ds.gpu.draw(|frame| {
            frame.overlay(|overlay| {
                overlay.panel(&panel, (16, 16, 24 + health, 40));
                overlay.rect((146, 30, health, 12), Rgb15::RED);
                overlay.outline((144, 28, 100, 16), Rgb15::WHITE);

                overlay.panel(&panel, (16, 72, 224, 104));
                let point = |step: i32| {
                    let wave = (phase + Angle::from_degrees(40) * step).sin();
                    (28 + 20 * step, 124 + (wave * 36).round())
                };
                for step in 0..10 {
                    overlay.line(point(step), point(step + 1), Rgb15::YELLOW);
                }
                overlay.rect((0, 140, 256, 24), (Rgb15::WHITE, Alpha::new(10)));
            });
        });
    }
}
