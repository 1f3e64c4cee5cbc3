//! Queries against a ring of 1,024 triangles, and a walk in halls of over 1,000 objects.

mod random;
mod workloads;

use nds_gx::prelude::*;

use crate::measure::Bench;

// A test of nds-gx-assets keeps both files current.
pub static HALLS: &[u32] = nds_gx::include_words!("halls.ndslevel");

pub fn run(bench: &mut Bench) {
    let ring = MeshData::parse(nds_gx::include_words!("ring.ndsmesh")).unwrap();
    let shares = workloads::queries(bench, &ring.collision().unwrap());
    assert!((35..=45).contains(&shares.touching) && (45..=55).contains(&shares.hitting));

    workloads::walk(bench, HALLS);
}
