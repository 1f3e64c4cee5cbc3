//! The benchmarks that `ndsgx bench` runs. docs/benchmarks.md has the method and the figures.

#![no_std]
#![no_main]

mod animation;
mod arena;
mod city;
mod collide;
mod cull;
mod ground;
mod level;
mod lists;
mod math;
mod measure;
mod mesh;
mod overlay;
mod textures;
mod vertices;

use measure::Bench;
use nds_gx::prelude::*;

/// Each module's `run` reports one area's figures.
const AREAS: &[fn(&mut Bench)] = &[
    vertices::run,
    math::run,
    lists::run,
    mesh::run,
    cull::run,
    city::run,
    ground::run,
    textures::run,
    animation::run,
    collide::run,
    level::run,
    overlay::run,
];

nds_gx::entry!(run);

fn run(ds: System) -> ! {
    let mut bench = Bench::new(ds);
    // Inlined here, every area's locals would lie on the stack at once, and push it out of DTCM.
    for area in core::hint::black_box(AREAS) {
        area(&mut bench);
    }
    nds_gx::rt::exit(0)
}
