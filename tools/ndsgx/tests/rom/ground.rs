//! The `ground` example in melonDS.

use crate::harness::{Rom, Screens, colors};

const MODES: u32 = 11;
/// The frames between presses of START.
const STAY: u32 = 100;

/// The pixels of a row of text on the second screen, from the column at which its figure starts.
fn figure(screens: &Screens, row: usize) -> Vec<[u8; 3]> {
    let lines = screens.bottom.chunks(256).skip(8 * row).take(8);
    lines.flat_map(|line| &line[8 * 24..]).copied().collect()
}

/// Whether "Late frames" shows what "Quads new to the cache" does over flat ground: 0.
fn none_late(screens: &Screens, flat: &Screens) -> bool {
    figure(screens, 7) == figure(flat, 9)
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn hills_and_fog_hold_60_frames_a_second() {
    // Half a minute by itself, then the longest view range, and a look to every side.
    let input = "1800-1830:x+up,1831-2100:a+left+l,2101-2300:a+up,2310:start,2320:start,2330:start";
    let run = Rom::build("ground").run(&format!(
        "--frames 2350 --input {input} --capture 600-630,2300"
    ));
    for frame in 600..630 {
        assert!(
            run.frame(frame).top != run.frame(frame + 1).top,
            "frame {frame} is shown twice"
        );
    }
    let (hills, flat) = (run.frame(2300), run.screenshot());
    assert!(
        (600..630).any(|frame| figure(&run.frame(frame), 9) != figure(&flat, 9)),
        "hills come into view"
    );
    assert!(none_late(&hills, &flat));
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn every_mode_draws_on_time() {
    let list = |what: fn(u32) -> String| (1..=MODES).map(what).collect::<Vec<_>>().join(",");
    let run = Rom::build("ground").run(&format!(
        "--frames {} --input {} --capture {}",
        MODES * STAY + 1,
        list(|mode| format!("{}:start", mode * STAY)),
        list(|mode| (mode * STAY - 1).to_string()),
    ));
    let shown: Vec<Screens> = (1..=MODES).map(|mode| run.frame(mode * STAY - 1)).collect();
    for (mode, screens) in shown.iter().enumerate() {
        assert!(colors(&screens.top) > 40, "mode {mode} is blank");
        assert!(none_late(screens, &shown[3]), "mode {mode} was late");
        assert!(
            shown[..mode]
                .iter()
                .all(|earlier| earlier.top != screens.top)
        );
    }
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn a_leap_of_a_million_cells_leaves_the_picture() {
    let options = "--frames 120 --input 60-70:a,100:select --capture 55,95";
    let run = Rom::build("ground").run(options);
    let (before, after) = (run.frame(95), run.screenshot());
    assert!(before.top == after.top && before.top != run.frame(55).top);
    let place = |screens: &Screens| screens.bottom[256 * 8 * 14..][..256 * 8].to_vec();
    assert!(place(&before) != place(&after), "the camera has not moved");
}
