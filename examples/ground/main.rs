//! The ground, one feature at a time. START shows the next; the other keys fly.
//!
//! `cargo gx run ground`

#![cfg_attr(target_os = "none", no_std, no_main)]

mod art;
mod exhibits;
mod flight;
mod mode;
mod panel;
mod scenery;

use art::Art;
use flight::Flight;
use mode::{Mode, Stage};
use nds_gx::ground::{CachedGround, Ground, GroundChunk};
use nds_gx::prelude::*;
use panel::Panel;
use static_cell::ConstStaticCell;

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    static CHUNKS: ConstStaticCell<[GroundChunk; 192]> =
        ConstStaticCell::new([GroundChunk::EMPTY; _]);
    let vram = Vram::new();
    let art = Art::load(&vram, &mut ds.gpu);
    let mut hills = CachedGround::new(Ground::new(art.hills), CHUNKS.take());
    let mut flight = Flight::new();
    let mut mode = Mode::Hills;
    loop {
        flight.start(mode);
        let mut stage = Stage::new(mode, &art, &flight.camera);
        if mode == Mode::Hills {
            hills.set_ground(stage.ground.clone());
        }
        ds.gpu.configure(&stage.settings);
        let mut panel = Panel::new(&mut ds, mode);
        loop {
            let input = ds.input();
            if input.pressed(Keys::START) {
                mode = mode.next();
                break;
            }
            let started = ds.clock.ticks();
            flight.update(input, stage.ground.map());
            if flight.camera.far() != stage.range {
                stage = Stage::new(mode, &art, &flight.camera);
                ds.gpu.set_settings(&stage.settings);
            }
            ds.gpu.draw(|frame| {
                let sent = stage.draw(frame, &art, &flight, &mut hills);
                let stored = frame.ram_count();
                let ticks = started..ds.clock.ticks();
                panel.show(&mut ds.screen, &flight.camera, &sent, stored, ticks);
            });
        }
    }
}
