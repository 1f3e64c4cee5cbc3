//! The culler and the `city` example in melonDS.

#[path = "../../../../roms/src/bin/culling/verdicts.rs"]
mod verdicts;

use crate::harness::{Rom, Run, colors, words};

/// The ROM itself panics if it culls a box that BOX_TEST calls visible.
#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_arm_code_gives_the_hosts_verdicts_and_keeps_what_box_test_sees() {
    let sent = words(
        &Rom::build("culling")
            .run("--until-exit --frames 3000")
            .data(),
    );
    let (rounds, [rejected, accepted]) = sent.split_last_chunk().unwrap();
    assert!(*rejected > 10_000 && *accepted > 10_000);

    let (rounds, _) = rounds.as_chunks();
    assert_eq!(rounds.len(), verdicts::ROUNDS as usize);
    for (number, on_the_ds) in (0..).zip(rounds) {
        assert_eq!(*on_the_ds, verdicts::round(number), "round {number}");
    }
    let visible: u32 = rounds.iter().map(|round| round[0]).sum();
    assert!(
        (10_000..60_000).contains(&visible),
        "{visible} were visible"
    );
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_city_looks_the_same_without_culling() {
    // At each stop: pause, turn culling off and on again, then fly elsewhere.
    let stops = [100, 300, 500, 700];
    let script = stops.map(|stop| {
        let at = |first: u32, last: u32, keys| format!("{}-{}:{keys}", stop + first, stop + last);
        let steps = [
            at(0, 1, "start"),
            at(10, 11, "a"),
            at(31, 40, "a"),
            at(50, 51, "start"),
        ];
        format!(
            "{},{}",
            steps.join(","),
            at(60, 110, "right+r") + "," + &at(60, 190, "up")
        )
    });
    let captures = stops.map(|stop| format!("{},{}", stop + 8, stop + 30));
    let options = format!(
        "--frames 740 --input {} --capture {}",
        script.join(","),
        captures.join(",")
    );
    let run = Rom::build("city").run(&options);

    for stop in stops {
        let (culled, unculled) = (run.frame(stop + 8), run.frame(stop + 30));
        assert!(colors(&culled.top) > 500);
        assert!(culled.top == unculled.top, "the pictures differ at {stop}");
        let lit = |map: &[[u8; 3]]| {
            map.iter()
                .filter(|[red, _, blue]| *red > 240 && *blue < 128)
                .count()
        };
        assert!(
            lit(&unculled.bottom) > 4 * lit(&culled.bottom),
            "culling stayed on at {stop}"
        );
    }
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_city_holds_60_frames_a_second_while_it_is_touched() {
    const START: u32 = 100;
    // A whole lap of the tour.
    const FRAMES: u32 = 4096;
    let rom = Rom::build("city");
    let heartbeats = |run: &Run| words(&run.ram_from(0x0200_0020)[..4])[0];
    let before = rom.run(&format!("--frames {START}"));
    let touches = "300-500:touch@200x90,501-700:touch@40x20,701-900:touch@128x170";
    let after = rom.run(&format!(
        "--frames {} --input {touches} --capture 899 --strict",
        START + FRAMES
    ));
    assert_eq!(heartbeats(&after) - heartbeats(&before), FRAMES);

    let is_outline = |&[red, green, blue]: &[u8; 3]| red < 128 && green > 240 && blue > 240;
    assert!(
        after
            .frame(899)
            .bottom
            .iter()
            .filter(|pixel| is_outline(pixel))
            .count()
            > 20
    );
    assert!(!before.screenshot().top.iter().any(is_outline));
}
