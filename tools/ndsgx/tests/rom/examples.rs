//! Every example boots and draws, in both emulators.

use std::fs;

use crate::harness::{Rom, colors, root};

/// What Cargo finds in examples/: NAME.rs and NAME/main.rs.
fn names() -> Vec<String> {
    let paths = fs::read_dir(root().join("examples"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let is_example = |path: &std::path::PathBuf| {
        path.extension().is_some_and(|ending| ending == "rs") || path.join("main.rs").is_file()
    };
    let name = |path: std::path::PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
    paths.filter(is_example).map(name).collect()
}

/// The mean difference between two screens, in steps of a 8-bit channel.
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
    let names = names();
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
                .run(&format!("--frames 60 --emulator {emulator}"))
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
