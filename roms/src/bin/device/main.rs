//! Tests of the start-up code and the hardware back end. The payload names the case to run; a case
//! that returns has passed.

#![no_std]
#![no_main]

mod engine;
mod faults;
mod lists;
mod runtime;
mod uploads;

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
    faults: panic panic_in_panic undefined_instruction data_abort;
    lists: every_length transfer refusals;
    runtime: memory copies clock interrupts logs;
    uploads: window banks;
};

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let wanted = rt::payload().iter().flat_map(|word| word.to_le_bytes());
    let wanted = wanted.take_while(|&byte| byte != 0);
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
