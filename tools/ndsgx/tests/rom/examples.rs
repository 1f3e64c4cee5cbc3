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
    let mut faults = Vec::new();
    for name in names {
        let rom = Rom::build(&name);
        let [melonds, desmume] = ["melonds", "desmume"].map(|emulator| {
            let options = format!("--frames 150 --emulator {emulator}");
            rom.run(&options).screenshot().top
        });
        let colors = [colors(&melonds), colors(&desmume)];
        // They round differently, and may be a frame apart.
        let difference = difference(&melonds, &desmume);
        println!("{name}: {colors:?} colours, which differ by {difference}");
        // DeSmuME gives the top of a dome the wrong colour, where melonDS and the reference agree.
        let differs = difference >= 20 && name != "sky";
        let is_flat = ["billboards", "panels", "shadows", "text"].contains(&name.as_str());
        let least_colors = if is_flat { 4 } else { 16 };
        if differs || colors.iter().any(|&count| count < least_colors) {
            faults.push(name);
        }
    }
    assert!(faults.is_empty(), "{faults:?}");
}
