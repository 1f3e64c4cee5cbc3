#![cfg_attr(target_os = "none", no_std, no_main)]

use game::Game;
use nds_gx::display::Video;
use nds_gx::prelude::*;

nds_gx::entry!(run);

const HELP: &str = "
 Find every gem to open the gate.
 Jump on slimes. Keep dry.

 Pad    run
 A, B   jump
 L, R   look round";

fn run(mut ds: System) -> ! {
    let vram = Vram::new();
    let mut game = Game::new(&mut ds.gpu, &vram);
    ds.screen.print(HELP);
    loop {
        game.update(ds.input());
        let line = ds.screen.move_to(1, 10).print("Score");
        line.print_number(game.score(), 7);
        ds.gpu.set_fade_both(game.fade());
        ds.gpu.draw(|frame| game.draw(frame));
    }
}
