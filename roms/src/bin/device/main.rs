//! Tests of the start-up code and the hardware back end. The payload names the case to run; a case
//! that returns has passed. A `+` after the name adds a handler that outlasts every V-blank.

#![no_std]
#![no_main]

mod engine;
mod faults;
mod lists;
mod runtime;
mod screens;
mod sharing;
mod touch;
mod uploads;
mod waits;

use nds_gx::prelude::*;
use nds_gx::rt;

macro_rules! cases {
    ($($module:ident: $($case:ident)*;)*) => {
        &[$($((stringify!($case), $module::$case),)*)*]
    };
}

type Case = (&'static str, fn(&mut System));

const CASES: &[Case] = cases! {
    engine: results flags slow_frame dot_limit settings clean_start dirty_start;
    faults: panic panic_in_panic panic_on_both_screens undefined_instruction data_abort;
    lists: every_length transfer refusals;
    runtime: memory copies clock interrupts logs;
    screens: fades layers dual_screen two_pass motion_blur render_texture screenshots;
    sharing: critical_sections allocation out_of_memory;
    touch: ds_pen dsi_pen;
    uploads: window banks;
    waits: slow_handlers interrupts_off long_list;
    waits: locked_frame locked_count locked_test locked_transfer;
};

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let bytes = || rt::payload().iter().flat_map(|word| word.to_le_bytes());
    let wanted = bytes().take_while(|byte| !b"\0+".contains(byte));
    if bytes().nth(wanted.clone().count()) == Some(b'+') {
        waits::set_slow_handler(rt::Interrupt::VBlank, 200_000);
    }
    let found = CASES.iter().find(|case| case.0.bytes().eq(wanted.clone()));
    found.expect("the payload names a case").1(&mut ds);
    rt::exit(0)
}

/// Fills the middle of the screen when every matrix is the identity.
const TRIANGLE: [Position; 3] = [
    position!(0, 1, 0),
    position!(-1, -1, 0),
    position!(1, -1, 0),
];

fn triangles(frame: &mut Frame<impl Sink>, count: u32) {
    frame.triangles(PolygonAttr::OPAQUE, |triangles| {
        (0..count).for_each(|_| triangles.push(TRIANGLE));
    });
}
