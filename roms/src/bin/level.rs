//! Times the benchmark's frames in the level that is its payload, from that level's own cameras.

#![no_std]
#![no_main]

#[path = "bench/measure.rs"]
#[expect(dead_code, reason = "the benchmark ROM uses the rest")]
mod measure;
#[path = "bench/level/workloads.rs"]
mod workloads;

use nds_gx::prelude::*;
use nds_gx::rt;

nds_gx::entry!(run);

fn run(ds: System) -> ! {
    let mut bench = measure::Bench::new(ds);
    workloads::frames(&mut bench, rt::payload(), &|data, view| {
        let index = view as usize % data.cameras().len().max(1);
        data.cameras().nth(index).expect("the level has cameras").1
    });
    rt::exit(0)
}
