//! `ndsgx run`, on a ROM that reports its input and fails on request.

use std::fs;
use std::sync::LazyLock;

use crate::harness::{Rom, Run, fail, ndsgx, succeed, words};

static PROBE: LazyLock<Rom> = LazyLock::new(|| Rom::build("runner_probe"));

/// Keys and stylus, as the program saw them in each frame.
fn inputs(run: &Run) -> Vec<(u16, [u8; 2])> {
    let data = run.data();
    let frames = data.as_chunks().0.iter();
    frames
        .map(|&[low, high, x, y]| (u16::from_le_bytes([low, high]), [x, y]))
        .collect()
}

#[track_caller]
fn failure(options: &str) -> String {
    let run = PROBE.try_run(options);
    assert!(!run.succeeded, "`{options}` succeeded");
    // The picture is saved all the same.
    run.screenshot();
    run.messages
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn logs_are_decoded_and_nothing_else_is_printed() {
    let run = PROBE.with_payload(&[0; 12]).run("--frames 10");
    assert_eq!(run.log, "INFO 3 payload words, Some(-7)\nplain text\n");
    assert!(
        run.messages.contains("Ran 10 frames; the picture is"),
        "{}",
        run.messages
    );
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn every_key_and_the_corners_of_the_touch_screen_arrive() {
    let keys = "a b select start right left up down r l x y".split(' ');
    let touches = [[0, 0], [255, 0], [0, 191], [255, 191], [128, 96], [37, 150]];
    let actions = keys
        .map(String::from)
        .chain(touches.map(|[x, y]| format!("touch@{x}x{y}")));
    let steps = actions
        .zip((10..).step_by(8))
        .map(|(action, at)| format!("{at}-{}:{action}", at + 3));
    let script = steps.collect::<Vec<_>>().join(",");

    let mut seen = inputs(&PROBE.run(&format!("--frames 160 --input {script}")));
    seen.dedup();
    seen.retain(|&input| input != (0, [0xFF; 2]));
    let expected = (0..12)
        .map(|bit| (1 << bit, [0xFF; 2]))
        // Two zeros are no touch, and must not stop the later ones.
        .chain(touches.into_iter().skip(1).map(|at| (0, at)));
    assert_eq!(seen, expected.collect::<Vec<_>>());
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn random_input_varies_and_repeats_for_a_seed() {
    let play = |seed| inputs(&PROBE.run(&format!("--frames 400 --random-input {seed} --except r")));
    let first = play(1);
    assert_eq!(first, play(1));
    assert_ne!(first, play(2));
    let pressed = first.iter().fold(0, |all, (keys, _)| all | keys);
    assert!(
        pressed.count_ones() >= 8 && pressed & 1 << 8 == 0,
        "{pressed:#x}"
    );
    assert!(first.iter().any(|(_, [_, y])| *y < 192));
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn a_panic_a_hang_and_an_error_code_fail() {
    let panic = failure("--input 10-20:l+r+a");
    assert!(
        panic.contains("runner_probe.rs:") && panic.contains("with keys 769"),
        "{panic}"
    );
    assert!(failure("--input 10-20:l+r+x").contains("exited with code 3"));
    assert!(failure("--input 10-20:l+r+b --hang-frames 30").contains("the program hangs"));
    assert!(failure("--until-exit --frames 20").contains("has not finished after 20 frames"));
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn a_hang_just_before_the_last_frame_fails() {
    assert!(failure("--frames 20 --input 15-19:l+r+b").contains("the program hangs"));
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn a_run_ends_when_the_program_does() {
    let frames = inputs(&PROBE.run("--until-exit --input 30-40:l+r+y")).len();
    assert!((20..35).contains(&frames), "{frames}");
    assert_eq!(PROBE.run("--until-data 40").data().len(), 40);
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn another_programs_elf_file_is_never_used_for_logs() {
    let (other, rom) = (Rom::build("triangle"), Rom::pack(&PROBE.elf()));
    fs::copy(other.elf(), rom.elf()).unwrap();
    let run = rom.run("--frames 10");
    assert_eq!(run.log, "plain text\n");
    assert!(run.messages.contains("--elf"), "{}", run.messages);

    let mut run = ndsgx();
    run.arg("run")
        .arg(rom.path())
        .arg("--headless")
        .arg("--elf")
        .arg(other.elf());
    assert!(fail(&mut run).contains("was not packed from"));
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn it_is_cargos_runner() {
    let cargo_run = |input| {
        let mut command = ndsgx();
        command.args("cargo run --package nds-gx-roms --bin runner_probe --".split(' '));
        command.args(["--frames", "30", "--input", input]);
        command
    };
    assert!(succeed(&mut cargo_run("10:a")).starts_with("INFO 0 payload words"));
    assert!(fail(&mut cargo_run("10-20:l+r+a")).contains("asked to panic"));
}

#[cfg(unix)]
#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn an_installed_melonds_opens_unless_an_option_asks_otherwise() {
    let programs = crate::stand_ins::StandIns::new().with("melonDS", "");
    let run = |options: &[&str]| {
        let mut command = ndsgx();
        command
            .env("PATH", programs.path())
            .env("DISPLAY", "stand-in");
        succeed(command.arg("run").arg(PROBE.path()).args(options))
    };
    assert!(run(&["--frames", "10"]).contains("plain text"));
    assert_eq!(programs.calls(), "");
    run(&[]);
    assert_eq!(
        programs.calls(),
        format!("melonDS {}\n", PROBE.path().display())
    );
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn engine_errors_warn_once_or_fail_a_strict_run() {
    PROBE.run("--frames 20 --strict");
    for (key, cause) in [("up", "RAM has overflowed"), ("down", "a matrix stack")] {
        let options = format!("--frames 20 --input 10-15:l+r+{key}");
        assert_eq!(PROBE.run(&options).messages.matches(cause).count(), 1);
        assert!(failure(&format!("{options} --strict")).contains(cause));
    }
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_default_screenshot_spares_another_picture() {
    let rom = Rom::pack(&PROBE.elf());
    let icon = rom.path().with_extension("png");
    fs::write(&icon, "an icon").unwrap();
    succeed(ndsgx().arg("run").arg(rom.path()).args(["--frames", "1"]));
    assert_eq!(fs::read(&icon).unwrap(), b"an icon");
    assert!(rom.path().with_extension("screenshot.png").is_file());
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn a_rom_may_end_with_its_banner_but_not_before() {
    let rom = Rom::pack(&PROBE.elf());
    let bytes = fs::read(rom.path()).unwrap();
    let banner = words(&bytes[0x68..0x6C])[0] as usize;
    fs::write(rom.path(), &bytes[..banner + 0x840]).unwrap();
    rom.run("--frames 5");
    fs::write(rom.path(), &bytes[..banner - 4]).unwrap();
    assert!(rom.try_run("--frames 5").messages.contains("cut short"));
}

#[test]
fn bad_arguments_are_named() {
    let message = |arguments: &str| fail(ndsgx().arg("run").args(arguments.split(' ')));
    assert!(message("Cargo.toml --headless").contains("Cargo.toml is no DS ROM"));
    assert!(message("absent.nds").contains("cannot read absent.nds"));
    assert!(message("absent").contains("this project has: "));
    assert!(message("cube --input 5:jump").contains("5:jump"));
    assert!(message("cube --capture 9-3").contains("FIRST-LAST"));
    assert!(message("cube --frames 0").contains("--frames"));
}
