//! The files of the benchmark ROM.

use nds_gx::level::LevelData;
use nds_gx::mesh::MeshData;

use crate::models::{Gltf, halls, ring};
use crate::{EXACT, level_of, mesh_of, section_start};

/// Only the collision data must be the same: how the models are drawn is not measured.
fn assert_current(name: &str, fresh: &[u32], bytes: usize, opens: impl Fn(&[u32]) -> bool) {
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
        opens(&stored)
            && stored[section_start(&stored)..]
                .starts_with(&fresh[section_start(fresh)..][..bytes / 4]),
        "{path} is out of date: run again with NDSGX_ACCEPT=1"
    );
}

#[test]
fn the_benchmark_has_the_current_ring() {
    let mesh = mesh_of(&Gltf::of(ring()), EXACT);
    let report = mesh.report().collision().unwrap();
    assert_eq!(report.triangles, 1024);
    assert_current("ring.ndsmesh", mesh.words(), report.bytes, |words| {
        MeshData::parse(words).is_ok()
    });
}

#[test]
fn the_benchmark_has_the_current_halls() {
    let level = level_of(&halls(8));
    let report = level.report().collision().unwrap();
    assert_eq!((report.meshes, report.instances), (4, 1089));
    assert_current("halls.ndslevel", level.words(), report.bytes, |words| {
        LevelData::parse(words).is_ok()
    });
}
