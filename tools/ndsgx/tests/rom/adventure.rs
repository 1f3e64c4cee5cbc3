//! The template's game, in melonDS.

use std::sync::LazyLock;

use crate::harness::{Rom, root};

static ROM: LazyLock<Rom> = LazyLock::new(|| Rom::build("adventure"));

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_recording_wins_with_no_late_frame() {
    let recording = root().join("tools/ndsgx/templates/adventure/tests/win.ndsrec");
    let run = ROM.run(&format!("--strict --replay {}", recording.display()));
    assert!(run.messages.contains("; 0 were late"), "{}", run.messages);
    assert!(run.log.contains("Won with 1100 points"), "{}", run.log);
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn random_input_overflows_nothing() {
    let run = ROM.run("--frames 1500 --random-input 1 --strict");
    assert!(run.log.contains("Playing with"), "{}", run.log);
}
