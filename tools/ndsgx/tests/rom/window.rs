//! Both runners' windows under Xvfb, and what they record.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use nds_gx::input::{Keys, Touch};
use nds_gx::reference::{Model, Scene};
use nds_gx::system::Recording;
use tempfile::TempDir;

use crate::desktop::{Desktop, Program, eventually};
use crate::harness::{Rom, Screens, fail, messages, ndsgx, root, succeed};

/// The example `input`, with a trace so that its frames can be saved.
static ROM: LazyLock<Rom> = LazyLock::new(|| Rom::build_with("input", &["--features", "trace"]));

/// The same example for the PC.
static ON_PC: LazyLock<PathBuf> = LazyLock::new(|| {
    // With the packages of `cargo test`, so that the library is not built again.
    let arguments = "build --example input --features nds-gx/window --message-format json";
    let log = succeed(
        Command::new(env!("CARGO"))
            .args(arguments.split(' '))
            .current_dir(root()),
    );
    let messages = log
        .lines()
        .filter_map(|line| line.parse::<serde_json::Value>().ok());
    let mut programs = messages.filter_map(|message| Some(message["executable"].as_str()?.into()));
    programs.next_back().unwrap()
});

fn in_melonds(rom: &Rom) -> Command {
    let mut command = ndsgx();
    command.arg("run").arg(rom.path());
    command
}

fn frame_of(file: &Path) -> u32 {
    let stem = file.file_stem().unwrap().to_str().unwrap();
    stem.rsplit('-').next().unwrap().parse().unwrap()
}

/// Whether the window shows `screens`, `scale` times as large and `margin` from its top left.
fn shows(desktop: &Desktop, screens: &Screens, scale: usize, margin: (usize, usize)) -> bool {
    let (seen, pixels) = (desktop.look(), [&screens.top[..], &screens.bottom].concat());
    let mut places = (0..384 * scale).flat_map(|y| (0..256 * scale).map(move |x| (x, y)));
    places.all(|(x, y)| seen(margin.0 + x, margin.1 + y) == pixels[y / scale * 256 + x / scale])
}

/// Plays the example in a window: paused, and a frame at a time, so that no step is a race.
fn play(desktop: &Desktop, mut program: Program) {
    let step = |program: &mut Program, frames: u32| {
        (0..frames).for_each(|_| drop(desktop.act("key n")));
        desktop.act("key F12");
        program.wait_for_file()
    };
    // Until then the screen is white or black, and the program may read its input twice in a frame.
    eventually("the arrow appears", || {
        let seen = desktop.look();
        seen(256, 192) != [0; 3] && seen(4, 4) == [0; 3]
    });
    desktop.act("key p");
    let paused = step(&mut program, 0);
    assert_eq!(step(&mut program, 0), paused);

    desktop.act("keydown Right keydown x mousemove 201 585 mousedown 1");
    let moved = step(&mut program, 6);
    assert_eq!(frame_of(&moved), frame_of(&paused) + 6);
    desktop.act("keyup Right keyup x mouseup 1");
    step(&mut program, 2);
    // A tap between two frames is not lost, and the upper screen takes no stylus.
    desktop.act("key Return mousemove 100 100 mousedown 1");
    let screens = Screens::read(&step(&mut program, 5));
    assert!(screens.top != Screens::read(&paused).top);

    eventually("the window is twice the size", || {
        shows(desktop, &screens, 2, (0, 0))
    });
    desktop.act("mouseup 1 getwindowfocus windowsize 500 600");
    eventually("it shrinks to a whole scale", || {
        shows(desktop, &screens, 1, (122, 108))
    });

    desktop.act("key F9");
    let scene = Scene::load(program.wait_for_file()).unwrap();
    assert_eq!(scene.play(Model::Console).last_frame().polygons().len(), 1);
    desktop.act("key Escape");
    assert!(program.end());
}

/// Both runners must draw from a recording what was seen while it was made.
fn check_recording(folder: &Path) {
    let path = folder.join("played.ndsrec");
    let recording = Recording::load(&path).unwrap();
    let count = |keys| {
        recording
            .inputs()
            .filter(|input| input.keys() == keys)
            .count()
    };
    assert_eq!((count(Keys::RIGHT | Keys::A), count(Keys::START)), (6, 1));
    let touches: Vec<_> = recording
        .inputs()
        .filter_map(|input| input.touch())
        .collect();
    assert_eq!(touches, [Touch { x: 100, y: 100 }; 6]);

    let played = Screens::read(&folder.join("last.png"));
    let lit = |screen: &[[u8; 3]]| {
        screen
            .iter()
            .map(|pixel| *pixel != [0; 3])
            .collect::<Vec<_>>()
    };
    for mut runner in [Command::new(&*ON_PC), in_melonds(&ROM)] {
        let picture = folder.join("replayed.png");
        succeed(
            runner
                .arg("--replay")
                .arg(&path)
                .arg("--screenshot")
                .arg(&picture),
        );
        let replayed = Screens::read(&picture);
        // The emulator's colours differ from the reference's in their last bits.
        let differing = lit(&replayed.top)
            .into_iter()
            .zip(lit(&played.top))
            .filter(|(a, b)| a != b);
        assert!(
            differing.count() < 20 && replayed.bottom == played.bottom,
            "{runner:?}"
        );
    }
}

fn play_and_replay(mut runner: Command, title: &str) {
    let (desktop, folder) = (Desktop::start(), TempDir::new().unwrap());
    runner
        .arg("--window")
        .arg("--record")
        .arg(folder.path().join("played.ndsrec"));
    runner
        .arg("--screenshot")
        .arg(folder.path().join("last.png"));
    play(&desktop, desktop.open(&mut runner, title));
    check_recording(folder.path());
}

#[test]
#[ignore = "needs melonDS and Xvfb: run `cargo gx test`"]
fn a_rom_is_played_in_a_window() {
    play_and_replay(in_melonds(&ROM), "test");
}

#[test]
#[ignore = "needs melonDS and Xvfb: run `cargo gx test`"]
fn a_program_for_the_pc_is_played_in_the_same_window() {
    play_and_replay(Command::new(&*ON_PC), "input");
}

#[test]
#[ignore = "needs melonDS and Xvfb: run `cargo gx test`"]
fn with_a_display_a_plain_run_opens_the_window_and_shows_logs_and_panics() {
    let (desktop, probe) = (Desktop::start(), Rom::build("runner_probe"));
    let mut command = in_melonds(&probe);
    // With nothing on the PATH, no melonDS application can be found.
    let mut program = desktop.open(command.env("PATH", "").env_remove("NDSGX_MELONDS"), "test");
    program.wait_for("plain text");
    desktop.act("key F9");
    program.wait_for("--features nds-gx/trace");
    desktop.act("keydown q keydown w keydown x");
    program.wait_for("asked to panic");
    assert!(!program.end());
}

#[test]
#[ignore = "needs melonDS: run `cargo gx test`"]
fn a_replay_gives_both_runners_the_same_commands() {
    let folder = TempDir::new().unwrap();
    let file = |name: &str| folder.path().join(name);
    let options =
        "--random-input 3 --except b --frames 200 --capture 7 --screenshot a.png --record a.ndsrec";
    succeed(
        Command::new(&*ON_PC)
            .args(options.split(' '))
            .current_dir(&folder),
    );
    assert!(file("a-00007.png").is_file());
    assert_eq!(Recording::load(file("a.ndsrec")).unwrap().frames(), 200);

    let replay = |mut runner: Command, name: &str| {
        let options =
            format!("--replay a.ndsrec --record {name}.ndsrec --scene {name} --screenshot b.png");
        let said = messages(runner.args(options.split(' ')).current_dir(&folder));
        let recording = Recording::load(file(&format!("{name}.ndsrec"))).unwrap();
        assert_eq!(recording, Recording::load(file("a.ndsrec")).unwrap());
        let gpu = Scene::load(file(name)).unwrap().play(Model::Console);
        (
            gpu.last_frame().commands().collect::<Vec<_>>(),
            gpu.render(),
            said,
        )
    };
    let (on_pc, on_ds) = (
        replay(Command::new(&*ON_PC), "pc"),
        replay(in_melonds(&ROM), "ds"),
    );
    assert_eq!(on_pc.0, on_ds.0);
    assert!(on_pc.1 == on_ds.1);
    assert!(
        on_ds.2.contains("Replayed 200 frames; 0 were late"),
        "{}",
        on_ds.2
    );

    for mut runner in [Command::new(&*ON_PC), in_melonds(&ROM)] {
        let runner = runner.current_dir(&folder).env_remove("DISPLAY");
        assert!(fail(runner.arg("--window")).contains("cannot open a window"));
    }
}
