//! The game on the software reference, which needs no emulator.

use game::{Game, Scene};
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx::system::Recording;

/// After a change to the levels or the rules, play again: `ndsgx run --record tests/win.ndsrec`.
#[test]
fn the_recording_wins_and_nothing_would_go_wrong_on_a_console() {
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let mut game = Game::new(&mut gpu, &vram);
    for input in Recording::load("tests/win.ndsrec").unwrap().inputs() {
        game.update(input);
        gpu.draw(|frame| game.draw(frame));
    }
    assert_eq!(game.scene, Scene::Won);
    gpu.assert_no_findings();
}
