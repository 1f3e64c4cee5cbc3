//! The files of the benchmark ROM.

use nds_gx::mesh::MeshData;

use crate::models::{Gltf, halls, ring};
use crate::{EXACT, level_of, mesh_of, section_start};

fn assert_current(name: &str, fresh: &[u32], is_current: impl Fn(&[u32]) -> bool) {
    let path = format!(
        "{}/../../roms/src/bin/bench/collide/{name}",
        env!("CARGO_MANIFEST_DIR")
    );
    if std::env::var_os("NDSGX_ACCEPT").is_some() {
        let bytes: Vec<_> = fresh.iter().flat_map(|word| word.to_le_bytes()).collect();
        nds_gx_assets::output::write(&path, &bytes).unwrap();
    }
    let stored: Vec<_> = std::fs::read(&path)
        .unwrap()
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u32::from_le_bytes)
        .collect();
    assert!(
        is_current(&stored),
        "{path} is out of date: run again with NDSGX_ACCEPT=1"
    );
}

#[test]
fn the_benchmark_has_the_current_ring() {
    let mesh = mesh_of(&Gltf::of(ring()), EXACT);
    let report = mesh.report().collision().unwrap();
    assert_eq!(report.triangles, 1024);
    // Only its collision data is measured.
    let collision = &mesh.words()[section_start(mesh.words())..][..report.bytes / 4];
    assert_current("ring.ndsmesh", mesh.words(), |words| {
        MeshData::parse(words).is_ok() && words[section_start(words)..].starts_with(collision)
    });
}

#[test]
fn the_benchmark_has_the_current_halls() {
    let level = level_of(&halls(8));
    let report = level.report().collision().unwrap();
    assert_eq!((report.meshes, report.instances), (4, 1089));
    assert_current("halls.ndslevel", level.words(), |words| {
        words == level.words()
    });
}
