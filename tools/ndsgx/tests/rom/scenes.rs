//! The shared scenes, sent by DMA in melonDS.

use std::{fs, thread};

use serde_json::Value;

use crate::common::shared;
use crate::harness::Rom;

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn every_scene_stores_the_expected_polygons_and_vertices() {
    let Some(folder) = shared("scenes") else {
        return;
    };
    let entries = fs::read_dir(folder).unwrap();
    let scenes: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(scenes.len() >= 152);

    let threads = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| {
        for share in scenes.chunks(scenes.len().div_ceil(threads)) {
            scope.spawn(move || share.iter().for_each(|scene| check(scene)));
        }
    });
}

fn check(scene: &std::path::Path) {
    let json = fs::read(scene.join("expected.json")).unwrap();
    let json: Value = serde_json::from_slice(&json).unwrap();
    let expected = format!(
        "polygons {} vertices {}\n",
        json["polygons"], json["vertices"]
    );
    let run = Rom::pack(scene).run("--until-exit --frames 300");
    assert_eq!(run.log, expected, "{}", scene.display());
}
