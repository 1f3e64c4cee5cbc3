//! How fast the reference draws: `cargo bench -p nds-gx-benches`.

#[path = "../../tests/common/mod.rs"]
mod common;

use std::hint::black_box;

use criterion::Criterion;
use nds_gx::gx::{DisplayList, Opcode, Recorder, Sink};
use nds_gx::reference::{Image, Model, Scene};

/// From power-on to the picture: every frame's commands, their checks, and the last frame's pixels.
fn draw(scene: &Scene) -> Image {
    black_box(scene).play(Model::Console).render()
}

/// The scene's commands ten times over.
fn ten_times(scene: &Scene) -> Scene {
    let packed = scene.commands().packed().repeat(10);
    Scene::new(DisplayList::from_packed(&packed).unwrap(), scene.settings())
}

/// The same without the swaps in between, so that one frame gets them all.
fn ten_times_in_one_frame(scene: &Scene) -> Scene {
    let mut recorder = Recorder::new(Vec::new());
    for command in ten_times(scene).commands().raw_commands() {
        if let Some(opcode) = command
            .opcode()
            .filter(|&opcode| opcode != Opcode::SwapBuffers)
        {
            recorder.write(opcode, command.params());
        }
    }
    recorder.write(Opcode::SwapBuffers, &[0]);
    Scene::new(recorder.list().unwrap(), scene.settings())
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut measure = |name: &str, scene: &Scene| {
        criterion.bench_function(name, |bencher| bencher.iter(|| draw(scene)));
    };

    if let Some(folder) = common::shared("scenes/real-blocksds-display-list-teapot") {
        let teapot = Scene::load(folder).unwrap();
        measure("teapot", &teapot);
        measure("teapot_ten_frames", &ten_times(&teapot));
        measure("teapot_ten_in_one_frame", &ten_times_in_one_frame(&teapot));
    }
    let everything = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../tests/reference/scenes/everything"
    );
    measure("everything", &Scene::load(everything).unwrap());
    criterion.final_summary();
}
