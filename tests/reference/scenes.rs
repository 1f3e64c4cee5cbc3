//! The `melonds` model against the results of melonDS 1.1.

use std::fs;
use std::path::{Path, PathBuf};

use nds_gx::reference::{Image, Model, Scene};

use crate::common::shared;

/// The folders in `parent`, by name.
pub fn folders(parent: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(parent)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut folders: Vec<_> = entries.filter(|path| path.is_dir()).collect();
    folders.sort();
    folders
}

/// One synthetic scene of each kind.
pub fn bundled() -> Vec<PathBuf> {
    folders(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference/scenes"))
}

/// How a scene differs from its expected files, if it does.
fn mismatch(folder: &Path) -> Option<String> {
    let gpu = Scene::load(folder).unwrap().play(Model::MelonDs);
    let (frame, name) = (gpu.last_frame(), folder.display());

    if let Ok(expected) = fs::read_to_string(folder.join("polygons.txt")) {
        let stored = frame.polygons().iter().map(ToString::to_string);
        if let Some((is, expected)) = stored
            .zip(expected.lines())
            .find(|(is, expected)| is != expected)
        {
            return Some(format!("{name}: stores\n{is}\ninstead of\n{expected}"));
        }
    }
    let (json, expected) = (
        frame.to_json(),
        fs::read_to_string(folder.join("expected.json")).unwrap(),
    );
    if json.trim_end() != expected.trim_end() {
        return Some(format!("{name}: gives\n{json}instead of\n{expected}"));
    }
    let (image, expected) = (
        gpu.render(),
        Image::load_png(folder.join("expected.png")).unwrap(),
    );
    let wrong: Vec<_> = image.differences(&expected).collect();
    wrong
        .first()
        .map(|first| format!("{name}: {} pixels differ, from {first:?}", wrong.len()))
}

fn assert_all_match(folders: &[PathBuf], count: usize) {
    let mismatches: Vec<_> = folders
        .iter()
        .filter_map(|folder| mismatch(folder))
        .collect();
    assert!(mismatches.is_empty(), "{}", mismatches.join("\n"));
    assert!(folders.len() >= count, "only {} scenes", folders.len());
}

#[test]
fn the_bundled_scenes_match_melonds() {
    assert_all_match(&bundled(), 37);
}

#[test]
fn all_shared_scenes_match_melonds() {
    let Some(scenes) = shared("scenes") else {
        return;
    };
    assert_all_match(&folders(&scenes), 152);
}
