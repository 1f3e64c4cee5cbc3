#![cfg_attr(target_os = "none", no_std, no_main)]

use game::{Game, HOUSES};
use nds_gx::prelude::*;

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let vram = Vram::new();
    let mut game = Game::new(&mut ds.gpu, &vram);
    ds.screen.print("The pad walks and turns.");
    loop {
        game.update(ds.input());
        let drawn = ds.gpu.draw(|frame| game.draw(frame));

        let line = ds.screen.move_to(0, 2);
        line.print_number(drawn as u32, 2).print(" of ");
        line.print_number(HOUSES as u32, 2).print(" houses drawn");
    }
}
