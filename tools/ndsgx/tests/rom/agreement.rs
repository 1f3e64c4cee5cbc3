//! The DS and the host must agree: on the engine's results, and on what a program sends and shows.

#[path = "../../../../roms/src/bin/random/frames.rs"]
mod frames;

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::process::Command;

use nds_gx::gx::{DisplayList, Opcode};
use nds_gx::reference::{Model, Reference};
use tempfile::TempDir;

use crate::harness::{Rom, Screens, colors, examples, messages, root, words};

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn random_frames_give_the_references_results() {
    const FRAMES: u32 = 1000;
    let payload = [0, FRAMES].map(u32::to_le_bytes).concat();
    let run = Rom::build("random")
        .with_payload(&payload)
        .run("--until-exit");
    let sent = words(&run.data());

    let mut rest = &sent[..];
    let mut reference = Reference::with_model(Model::MelonDs);
    let mut list = vec![0; frames::LIST_WORDS];
    // For each kind of result, how often its first word was 0, and how often not.
    let mut spread = BTreeMap::<_, [u32; 2]>::new();
    for seed in 0..FRAMES {
        frames::draw(&mut reference, seed, &mut list, &mut |name, expected| {
            assert_eq!(
                rest.split_off(..expected.len()),
                Some(expected),
                "{name}, seed {seed}"
            );
            spread.entry(name).or_default()[usize::from(expected[0] != 0)] += 1;
        });
    }
    assert!(rest.is_empty());
    for (name, least) in [("box test", 500), ("RAM counts", 300), ("overflow", 10)] {
        assert!(
            spread[name].iter().all(|&count| count >= least),
            "{spread:?}"
        );
    }
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn every_example_sends_the_same_commands_as_on_the_host() {
    for example in examples() {
        let folder = run_on_host(&example, "--frames 40");
        let expected = words(&fs::read(folder.path().join("data.bin")).unwrap());
        let swaps = frame_ends(&expected).count();
        assert!(swaps >= 20, "{example} drew only {swaps} frames");

        // The DS begins by emptying the stack and swapping: three commands of two words.
        const POWER_UP: usize = 6;
        let rom = Rom::build_with(&example, &["--features", "trace"]);
        let bytes = 4 * (POWER_UP + expected.len());
        let run = rom.run(&format!("--until-data {bytes} --frames 2000"));
        let sent = words(&run.data());
        let mut pairs = expected.iter().zip(&sent[POWER_UP..]);
        if let Some(word) = pairs.position(|(host, ds)| host != ds) {
            let frame = frame_ends(&expected).filter(|&end| end <= word).count();
            panic!("{example} differs in frame {frame}, at word {word}");
        }
    }
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_second_screen_looks_the_same_as_on_the_host() {
    let options =
        "--frames 50 --input 10-19:touch@30x40,20-29:touch@200x150,30-99:touch@220x60+x+l";
    let host = Screens::read(&run_on_host("input", options).path().join("frame.png"));
    let ds = Rom::build("input").run(options).screenshot();
    // The two widen 5-bit channels differently.
    let narrow = |screen: &[[u8; 3]]| Vec::from_iter(screen.as_flattened().iter().map(|c| c >> 3));
    assert_eq!(colors(&host.bottom), 4);
    assert!(narrow(&host.bottom) == narrow(&ds.bottom));
}

/// Fails if the reference has findings. The folder holds data.bin and frame.png.
fn run_on_host(example: &str, options: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(root());
    cargo.args(["run", "--example", example, "--"]);
    cargo.args(options.split(' '));
    for (option, file) in [("--data", "data.bin"), ("--screenshot", "frame.png")] {
        cargo.args([OsStr::new(option), folder.path().join(file).as_ref()]);
    }
    let messages = messages(&mut cargo);
    assert!(
        !messages.contains("remedy:"),
        "{example} has findings:\n{messages}"
    );
    folder
}

fn frame_ends(packed: &[u32]) -> impl Iterator<Item = usize> {
    let commands = DisplayList::from_packed(packed).unwrap().raw_commands();
    let swaps = commands.filter(|command| command.opcode() == Some(Opcode::SwapBuffers));
    swaps.map(|swap| swap.word())
}
