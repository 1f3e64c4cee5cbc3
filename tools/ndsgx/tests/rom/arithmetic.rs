//! The hardware's divider and square root unit, in melonDS.

#[path = "../../../../roms/src/bin/arithmetic/results.rs"]
mod results;

use crate::harness::{Rom, words};

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_ds_computes_the_hosts_bits() {
    let sent = words(
        &Rom::build("arithmetic")
            .run("--until-exit --frames 3000")
            .data(),
    );
    let (rounds, _) = sent.as_chunks();
    assert_eq!(rounds.len(), results::ROUNDS as usize);
    for (number, on_the_ds) in (0..).zip(rounds) {
        assert_eq!(*on_the_ds, results::round(number), "round {number}");
    }
    for kind in 0..rounds[0].len() {
        let given = rounds.iter().filter(|round| round[kind] != 0).count();
        assert!(
            given > 100,
            "only {given} rounds have a result of kind {kind}"
        );
    }
}
