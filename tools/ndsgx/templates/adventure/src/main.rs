#![cfg_attr(target_os = "none", no_std, no_main)]

use game::Game;
use nds_gx::display::Video;
use nds_gx::prelude::*;
use static_cell::StaticCell;

nds_gx::entry!(run);

const HELP: &str = "
 All the gems open the gate.
 Jump on slimes. Keep dry.

 Pad    run
 A, B   jump
 L, R   look round";

/// Only the first 16 KiB of the stack are fast, so the game lives in statics.
#[inline(never)]
fn load(gpu: &mut impl Gpu) -> &'static mut Game<'static> {
    static VRAM: StaticCell<Vram> = StaticCell::new();
    static GAME: StaticCell<Game> = StaticCell::new();
    GAME.init(Game::new(gpu, VRAM.init(Vram::new())))
}

fn run(mut ds: System) -> ! {
    let game = load(&mut ds.gpu);
    ds.screen.print(HELP);
    loop {
        game.update(ds.input());
        let line = ds.screen.move_to(1, 10).print("Score");
        line.print_number(game.score(), 7);
        ds.gpu.set_fade_both(game.fade());
        ds.gpu.draw(|frame| game.draw(frame));
    }
}
