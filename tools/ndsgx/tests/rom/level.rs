//! `ndsgx level`, and level files in `render`, `inspect` and `view`.

#[path = "../../../assets/tests/level/document.rs"]
mod document;
#[path = "../../../assets/tests/level/maze.rs"]
mod maze;

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::common;
use crate::harness::{Rom, colors, fail, messages, ndsgx, succeed, words};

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

/// The mean and the worst ticks from a model's 32 cameras.
fn ticks_in(model: &Path) -> [u64; 2] {
    let scratch = tempfile::tempdir().unwrap();
    succeed(run_in(scratch.path(), "level --out it.ndslevel").arg(model));
    let cost = json_of(scratch.path(), "view it.ndslevel");
    println!("{}: {cost}", model.display());
    assert_eq!([&cost["samples"], &cost["overflows"]], [32, 0]);
    let ticks = ["ticks_mean", "ticks_worst"].map(|name| cost[name].as_u64().unwrap());
    assert!(ticks[1] <= 280_000);
    ticks
}

/// A GLB file with nine more copies of its objects round it, `pitch` apart.
fn ten_times(glb: &[u8], pitch: f64) -> Vec<u8> {
    let (text, rest) = glb[20..].split_at(words(&glb[12..16])[0] as usize);
    let mut json: Value = serde_json::from_slice(text).unwrap();
    let nodes = json["nodes"].as_array_mut().unwrap();
    let mut objects = nodes.clone();
    objects.retain(|node| node["mesh"].is_number());
    for place in (0..10).filter(|&place| place != 4) {
        let [x, z] = [place / 3, place % 3].map(|cell| pitch * f64::from(cell - 1));
        nodes.extend(objects.iter().cloned().map(|mut node| {
            let own = |axis: usize| node["translation"][axis].as_f64().unwrap_or(0.0);
            node["translation"] = json!([own(0) + x, own(1), own(2) + z]);
            node
        }));
    }
    json["scenes"][0]["nodes"] = (0..nodes.len()).collect();
    let mut text = json.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let [all, own] = [20 + text.len() + rest.len(), text.len()].map(|n| (n as u32).to_le_bytes());
    [&glb[..8], &all, &own, &glb[16..20], &text, rest].concat()
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_shared_levels_take_at_most_half_a_frame_even_at_ten_times_the_area() {
    let Some(folder) = common::shared("levels") else {
        return;
    };
    ticks_in(&folder.join("town.glb"));
    let (keep, scratch) = (folder.join("keep.glb"), tempfile::tempdir().unwrap());
    let larger = scratch.path().join("larger.glb");
    fs::write(&larger, ten_times(&fs::read(&keep).unwrap(), 100.0)).unwrap();
    for (one, ten) in ticks_in(&keep).into_iter().zip(ticks_in(&larger)) {
        assert!(2 * ten <= 3 * one, "{ten} against {one}");
    }
}
