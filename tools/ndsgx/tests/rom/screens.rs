//! Fades, layers and display capture: melonDS must show what the host does, in every frame.

#[path = "../../../../roms/src/bin/device/screens.rs"]
mod programs;

use nds_gx::reference::Image;
use nds_gx::system::{Script, System};

use crate::device::case;
use crate::harness::{Rom, Run, colors};
use programs::{END, START};

/// The runner's number for a picture, less the program's count of V-blanks.
const LAG: u32 = 2;

/// The largest difference in a channel, in the hardware's steps of 1/63.
fn difference(host: &Image, melonds: &[[u8; 3]]) -> u8 {
    let pairs = host.pixels().iter().zip(melonds);
    let channels = pairs.flat_map(|(host, melonds)| host.to_rgba8().into_iter().zip(melonds));
    let steps = channels.map(|(host, melonds)| (host >> 2).abs_diff(melonds >> 2));
    steps.max().unwrap()
}

fn compare(name: &str, program: fn(System) -> !, tolerance: u8) {
    let expected = System::play(program, &Script::default(), START..=END);
    let (first, last) = (START + LAG, END + LAG);
    let run = case(name).run(&format!("--frames {} --capture {first}-{last}", last + 1));
    for (frame, host) in (first..).zip(&expected) {
        let shown = run.frame(frame);
        let steps = [
            difference(&host.top, &shown.top),
            difference(&host.bottom, &shown.bottom),
        ];
        let is_close = steps.iter().all(|&steps| steps <= tolerance);
        assert!(is_close, "{name}, frame {frame}: {steps:?} steps apart");
    }
    assert!(expected.iter().any(|screens| *screens != expected[0]));
}

/// The tolerances are for melonDS 0.9.3, which truncates where it blends or darkens. A `+` adds a
/// V-blank handler that outlasts the blanking.
macro_rules! agree {
    ($($test:ident: $program:ident $($suffix:literal)?, $tolerance:literal;)*) => {$(
        #[test]
        #[ignore = "needs the DS toolchain: run `cargo gx test`"]
        fn $test() {
            fn run(mut ds: System) -> ! {
                programs::$program(&mut ds);
                unreachable!("the program outlasts the frames that are compared")
            }
            compare(concat!(stringify!($program) $(, $suffix)?), run, $tolerance);
        }
    )*};
}

agree! {
    fades_follow_their_screens: fades, 1;
    layers_blend_and_scroll: layers, 1;
    both_screens_keep_their_pictures: dual_screen, 0;
    both_screens_keep_their_pictures_under_a_slow_handler: dual_screen "+", 0;
    two_passes_show_only_whole_pictures: two_pass, 0;
    motion_blur_mixes_each_frame_once: motion_blur, 2;
    a_rendered_texture_serves_the_next_frame: render_texture, 0;
    screenshots_hold_the_last_picture: screenshots, 0;
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn two_passes_draw_3500_polygons_at_30_frames_a_second() {
    let run = Rom::build("two_pass").run("--strict --frames 26 --capture 20-25");
    let mut pictures = Vec::from_iter((20..=25).map(|frame| run.frame(frame).top));
    pictures.dedup();
    assert!(pictures.len() >= 3);

    // The pyramids leave no gap, so a missing side would show the black behind them.
    for row in &pictures[0].as_chunks::<256>().0[8..184] {
        assert!(!row[4..252].contains(&[0; 3]));
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn fades_and_capture_work_under_another_start_up() {
    let build = tempfile::TempDir::new().unwrap();
    crate::toolchains::make(build.path(), "0x02FF4000");
    let play = |input: &str| {
        let options = format!("--frames 30 --input {input}");
        let shown = Run::of(&build.path().join("field.nds"), &options).screenshot();
        // In the five bits that a capture keeps.
        [shown.top, shown.bottom].map(|screen| {
            Vec::from_iter(screen.iter().map(|pixel| pixel.map(|channel| channel >> 3)))
        })
    };
    let differing =
        |one: &[[u8; 3]], other: &[[u8; 3]]| one.iter().zip(other).filter(|(a, b)| a != b).count();

    let [top, bottom] = play("0:a");
    assert!(play("8-30:select") == [top.clone(), top.clone()]);
    assert!(play("8-14:select,18-22:r") == [top.clone(), bottom]);
    assert!(differing(&play("8-30:r")[0], &top) < 200);
    // The sky, in half of its red and its blue.
    assert!(matches!(
        (top[0], play("8-30:l")[0][0]),
        ([4, _, 12], [2, _, 6])
    ));
    let [sharp, blurred] = ["8-30:left", "8-30:left+b"].map(|keys| colors(&play(keys)[0]));
    assert!(blurred > 2 * sharp, "{blurred}, {sharp}");
}
