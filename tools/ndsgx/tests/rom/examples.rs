//! Every example boots and draws, in both emulators.

use crate::harness::{Rom, colors, examples};

/// The mean difference between two screens, in steps of an 8-bit channel.
fn difference(one: &[[u8; 3]], other: &[[u8; 3]]) -> usize {
    let pairs = one.as_flattened().iter().zip(other.as_flattened());
    pairs
        .map(|(a, b)| usize::from(a.abs_diff(*b)))
        .sum::<usize>()
        / (3 * one.len())
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn every_example_draws_in_melonds_and_desmume() {
    let names = examples();
    for required in ["triangle", "cube", "materials", "city", "ground"] {
        assert!(
            names.iter().any(|name| name == required),
            "no example {required}"
        );
    }
    for name in names {
        let rom = Rom::build(&name);
        let [melonds, desmume] = ["melonds", "desmume"].map(|emulator| {
            let top = rom
                .run(&format!("--frames 150 --emulator {emulator}"))
                .screenshot()
                .top;
            assert!(
                colors(&top) >= 16,
                "{name} shows {} colours in {emulator}",
                colors(&top)
            );
            top
        });
        // They round differently, and may be a frame apart.
        let difference = difference(&melonds, &desmume);
        assert!(
            difference < 20,
            "{name}'s pictures differ by {difference} between the emulators"
        );
    }
}
