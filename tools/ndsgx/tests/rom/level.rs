//! `ndsgx level`, and level files in `render`, `inspect` and `view`.

#[path = "../../../assets/tests/level/document.rs"]
mod document;
#[path = "../../../assets/tests/level/maze.rs"]
mod maze;

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::common;
use crate::harness::{Rom, colors, fail, messages, ndsgx, succeed};

fn run_in(folder: &Path, arguments: &str) -> Command {
    let mut command = ndsgx();
    command.current_dir(folder).args(arguments.split(' '));
    command
}

/// The JSON file that a command writes when given `--json`.
fn json_of(folder: &Path, arguments: &str) -> Value {
    succeed(&mut run_in(folder, &format!("{arguments} --json out.json")));
    serde_json::from_slice(&fs::read(folder.join("out.json")).unwrap()).unwrap()
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn a_level_is_converted_once_and_drawn_alike_by_the_reference_and_the_ds() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    maze::maze().write(folder);
    let run = |arguments: &str| run_in(folder, arguments);
    assert!(succeed(&mut run("level level.gltf")).contains("3 cameras"));
    assert!(messages(&mut run("level level.gltf")).contains("up to date"));
    assert!(fail(&mut run("level level.gltf --out level.gltf")).contains("replace the input"));
    assert!(fail(&mut run("render level.ndslevel --camera roof")).contains("inside, along, above"));
    assert!(fail(&mut run("render level.gltf --full-detail")).contains("`ndsgx level`"));

    let whole = json_of(
        folder,
        "render level.ndslevel --camera above --full-detail --no-occlusion",
    );
    assert!(whole["polygons"].as_u64() > Some(2048));
    let summary = succeed(&mut run(
        "inspect level.ndslevel --camera along --html page.html --check",
    ));
    assert!(summary.contains("No findings") && folder.join("page.html").exists());

    // The DS chooses with ARM code, and the PC with its portable twin.
    for camera in ["inside", "along", "above"] {
        let [drawn, measured] = ["render", "view"].map(|command| {
            json_of(
                folder,
                &format!("{command} level.ndslevel --camera {camera}"),
            )
        });
        assert_eq!(measured["polygons_worst"], drawn["polygons"], "{camera}");
    }
    let all = json_of(folder, "view level.ndslevel");
    assert_eq!([&all["samples"], &all["overflows"]], [3, 0]);

    let viewer = Rom::made_by(&mut run("view level.ndslevel --no-run"));
    let [still, flown] = ["--frames 40", "--frames 60 --input 30-55:up+left"]
        .map(|options| viewer.run(options).screenshot().top);
    assert!(colors(&still) > 5 && still != flown);
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_shared_levels_take_at_most_half_a_frame() {
    for name in ["keep", "town"] {
        let Some(model) = common::shared(&format!("levels/{name}.glb")) else {
            return;
        };
        let scratch = tempfile::tempdir().unwrap();
        succeed(run_in(scratch.path(), "level --out it.ndslevel").arg(model));
        let cost = json_of(scratch.path(), "view it.ndslevel");
        assert_eq!([&cost["samples"], &cost["overflows"]], [32, 0]);
        assert!(
            cost["ticks_worst"]
                .as_u64()
                .is_some_and(|ticks| ticks <= 280_000),
            "{name}: {cost}"
        );
    }
}
