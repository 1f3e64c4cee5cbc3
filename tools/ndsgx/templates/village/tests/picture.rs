//! The game on the software reference, which needs no emulator.

use game::{Game, HOUSES};
use nds_gx::prelude::*;
use nds_gx::reference::Reference;

#[test]
fn the_first_frame_matches_its_picture() {
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let game = Game::new(&mut gpu, &vram);
    gpu.draw(|frame| game.draw(frame));
    gpu.assert_no_findings();
    gpu.assert_matches_png("tests/start.png");
}

#[test]
fn a_walk_round_the_village_culls_and_is_safe_on_a_console() {
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let mut game = Game::new(&mut gpu, &vram);
    for _ in 0..180 {
        game.update(Input::default().next(Keys::UP | Keys::LEFT, None));
        let drawn = gpu.draw(|frame| game.draw(frame));
        assert!(0 < drawn && drawn < HOUSES / 2, "{drawn} houses drawn");
    }
    gpu.assert_no_findings();
}
