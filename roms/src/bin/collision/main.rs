//! Sends the host the results of seeded collision queries and walks. With a mesh or a level as its
//! payload, it times the benchmark's workloads on that instead.

#![no_std]
#![no_main]

#[path = "../bench/measure.rs"]
mod measure;
#[path = "../bench/collide/random.rs"]
mod random;
mod results;
#[path = "../bench/collide/workloads.rs"]
mod workloads;

use measure::{Bench, report};

use nds_gx::prelude::*;
use nds_gx::rt;

nds_gx::entry!(run);

fn run(ds: System) -> ! {
    let mut bench = Bench::new(ds);
    if rt::payload().is_empty() {
        results::rounds(&mut bench.gpu, |round| rt::send(&round));
    } else if let Ok(mesh) = MeshData::parse(rt::payload()) {
        let shares = workloads::queries(&mut bench, &mesh.collision().unwrap());
        report("percent_touching", shares.touching as u32, 1);
        report("percent_hitting", shares.hitting as u32, 1);
    } else {
        workloads::walk(&mut bench, rt::payload());
    }
    rt::exit(0)
}
