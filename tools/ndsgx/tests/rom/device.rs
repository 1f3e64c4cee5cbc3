//! The start-up code and the hardware back end, through the cases of roms/src/bin/device.

use std::fs;
use std::sync::LazyLock;

use object::{Object, ObjectSection};

use crate::harness::{Rom, Run, colors};

static ROM: LazyLock<Rom> = LazyLock::new(|| Rom::build("device"));

const TO_THE_END: &str = "--until-exit --frames 600";

pub fn case(name: &str) -> Rom {
    ROM.with_payload(name.as_bytes())
}

#[track_caller]
fn failure(name: &str, expected: &str) -> Run {
    let run = case(name).try_run("--frames 100");
    assert!(!run.succeeded);
    assert!(run.messages.contains(expected), "{}", run.messages);
    run
}

/// Cases that make their own assertions on the device.
macro_rules! passes {
    ($($test:ident: $case:literal,)*) => {$(
        #[test]
        #[ignore = "needs the DS toolchain: run `cargo gx test`"]
        fn $test() {
            case($case).run(TO_THE_END);
        }
    )*};
}

passes! {
    statics_code_and_stack_are_where_they_belong: "memory",
    values_of_every_length_are_copied_and_cleared: "copies",
    the_clock_and_the_frames_agree: "clock",
    handlers_run_and_leave_the_divider_as_it_was: "interrupts",
    lists_of_every_length_arrive_whole: "every_length",
    a_transfer_returns_at_once_on_every_channel: "transfer",
    dma_refuses_tcm_and_active_channels: "refusals",
    uploads_keep_to_the_blanking_window: "window",
    uploads_follow_the_chosen_banks: "banks",
    the_hardware_tests_meet_their_conditions: "results",
    error_flags_stay_until_they_are_cleared: "flags",
    a_late_swap_waits_for_its_own_window: "slow_frame",
    the_dot_limit_spares_polygons_already_sent: "dot_limit",
    loads_finish_under_slow_handlers: "slow_handlers",
    waits_end_while_interrupts_are_off: "interrupts_off",
    a_long_wait_with_progress_is_no_lock_up: "long_list",
    a_program_brings_its_own_critical_sections: "critical_sections",
    a_program_brings_its_own_allocator: "allocation",
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_library_brings_a_heap_and_critical_sections() {
    let rom = Rom::build_with("device", &["--features", "heap"]);
    rom.with_payload(b"critical_sections").run(TO_THE_END);
    rom.with_payload(b"allocation").run(TO_THE_END);
    let full = rom.with_payload(b"out_of_memory").try_run(TO_THE_END);
    let expected = "memory allocation of 5000000 bytes failed";
    assert!(full.messages.contains(expected), "{}", full.messages);
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn every_wait_for_a_locked_engine_panics() {
    for wait in ["frame", "count", "test", "transfer"] {
        failure(&format!("locked_{wait}"), "the 3D engine has locked up");
    }
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_stylus_is_read_from_both_controllers() {
    let elf = fs::read(ROM.elf()).unwrap();
    let elf = object::File::parse(&*elf).unwrap();
    let program = elf.section_by_name(".arm7").unwrap().data().unwrap();
    let routines = ["start_touch", "sample_touch", "pen", "exchange"];
    let offsets = routines.map(|name| ROM.symbol(&format!("arm7_{name}")).to_le_bytes());
    for name in [b"ds_pen\0\0", b"dsi_pen\0"] {
        let payload = [name, offsets.as_flattened(), program].concat();
        ROM.with_payload(&payload).run(TO_THE_END);
    }
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_triangle_fits_in_eight_kilobytes() {
    let bytes = Rom::build("triangle").arm9_bytes();
    assert!(bytes <= 8000, "{bytes}");
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn a_panic_is_reported_and_shown() {
    let run = failure("panic", "2049 polygons → too many");
    assert!(
        run.messages
            .contains("panicked at roms/src/bin/device/faults.rs:")
    );
    // Text on black, although the program had filled the bitmap.
    // DeSmuME runs on past the frame of the panic.
    let shown = case("panic").run("--frames 20 --emulator desmume");
    let screen = shown.screenshot().bottom;
    assert_eq!((colors(&screen), screen[256 * 191]), (2, [0; 3]));

    // The same, on the screen where the second 2D engine showed a faded 3D picture.
    let shown = case("panic_on_both_screens").run("--frames 20 --emulator desmume");
    let screen = shown.screenshot().top;
    assert_eq!((colors(&screen), screen[256 * 191]), (2, [0; 3]));

    failure("panic_in_panic", "first");
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn exceptions_name_the_instruction() {
    let address = ROM.symbol("the_fault");
    let expected = format!("undefined instruction at {address:#010x}");
    failure("undefined_instruction", &expected);
    failure("data_abort", "bad address or stack overflow at 0x02001234");
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn logs_arrive_whole_and_in_order() {
    let log = case("logs").run(TO_THE_END).log;
    let lines: Vec<_> = log.lines().collect();
    assert!(
        lines[0].starts_with("WARN the colour is Rgb15"),
        "{}",
        lines[0]
    );
    for number in 0..2000 {
        assert_eq!(lines[1 + number], format!("INFO line {number}"));
    }
    assert_eq!(lines[2001..], [format!("plain {:600}text", "")]);
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn settings_change_with_the_frame_that_they_were_set_for() {
    let run = case("settings").run("--frames 16 --capture 10-15");
    let levels = [10, 11, 12, 13, 14, 15].map(|frame| {
        let screen = run.frame(frame).top;
        let ([_, _, clear], [triangle, _, _]) = (screen[0], screen[256 * 96 + 128]);
        assert_eq!(clear, triangle);
        clear >> 3
    });
    assert!(
        levels.windows(2).all(|pair| pair[1] == pair[0] + 1),
        "{levels:?}"
    );
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn start_up_undoes_what_a_loader_left() {
    let [clean, dirty] = ["clean_start", "dirty_start"].map(|name| case(name).run(TO_THE_END));
    let screens = clean.screenshot();
    assert_eq!([colors(&screens.top), colors(&screens.bottom)], [2, 2]);
    assert!(screens == dirty.screenshot());
}
