//! Collision on the ARM9, in melonDS.

#[allow(dead_code)]
#[path = "../../../assets/tests/collision/models.rs"]
mod models;
#[path = "../../../../roms/src/bin/bench/collide/random.rs"]
mod random;
#[path = "../../../../roms/src/bin/collision/results.rs"]
mod results;

use std::path::Path;

use nds_gx::reference::Reference;

use crate::common::shared;
use crate::harness::{Rom, ndsgx, succeed, words};

const RUN: &str = "--until-exit --frames 3000";

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_ds_collides_with_the_hosts_bits() {
    let sent = words(&Rom::build("collision").run(RUN).data());
    let (on_the_ds, _) = sent.as_chunks::<9>();
    assert_eq!(on_the_ds.len(), results::ROUNDS);
    let mut rounds = on_the_ds.iter().enumerate();
    results::rounds(&mut Reference::new(), |on_the_host| {
        let (number, on_the_ds) = rounds.next().unwrap();
        assert_eq!(*on_the_ds, on_the_host, "round {number}");
    });
    for kind in 0..9 {
        let met = on_the_ds.iter().filter(|round| round[kind] != 0).count();
        assert!(met > 300, "only {met} rounds have a result of kind {kind}");
    }
}

/// Converts a model as a user would, and times the benchmark's workloads on it.
fn ticks(rom: &Rom, command: &str, model: &Path, option: &str) -> impl Fn(&str) -> f64 + use<> {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join(format!("model.nds{command}"));
    succeed(
        ndsgx()
            .arg(command)
            .arg(model)
            .arg(option)
            .arg("-o")
            .arg(&out),
    );
    let log = rom.with_payload(&std::fs::read(out).unwrap()).run(RUN).log;
    println!("{}\n{log}", model.display());
    move |name| {
        let prefix = format!("bench {name} ");
        log.lines()
            .find_map(|line| line.strip_prefix(&prefix)?.parse().ok())
            .unwrap()
    }
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn ten_times_the_area_costs_little_more() {
    let (rom, folder) = (Rom::build("collision"), tempfile::tempdir().unwrap());
    let [small, large] = [8, 26].map(|side| {
        ticks(
            &rom,
            "level",
            &models::halls(side).write(folder.path()),
            "--collision",
        )
    });
    for name in ["collide_walk", "collide_floor", "collide_camera"] {
        assert!(large(name) <= 1.5 * small(name), "{name}");
    }
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn a_sphere_against_the_teapot_is_within_its_budget() {
    if let Some(teapot) = shared("models/nitro-engine/teapot.obj") {
        let ticks = ticks(
            &Rom::build("collision"),
            "mesh",
            &teapot,
            "--collision-error=0",
        );
        assert!(ticks("collide_sphere") <= 7900.0 && ticks("percent_touching") >= 30.0);
    }
}
