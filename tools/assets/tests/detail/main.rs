//! Mesh files and levels of detail, checked against what the reference draws.

#[path = "../../../../tests/common/mod.rs"]
mod common;

mod budget;
mod damage;
mod levels;
mod pictures;
mod released;
mod shapes;
mod state;
mod textures;
mod tiles;

use nds_gx::prelude::*;
use nds_gx::reference::Reference;

fn words_of(bytes: &[u8]) -> Vec<u32> {
    bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u32::from_le_bytes)
        .collect()
}

fn released_file(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/tests/released/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn camera_at(eye: Vec3, target: Vec3) -> Camera {
    Camera::perspective(Angle::from_degrees(50), fx!(0.25), fx!(100)).looking_at(eye, target)
}

/// Draws a frame with one light, from the camera's upper left.
fn stage(gpu: &mut Reference, camera: &Camera, draw: impl FnOnce(&mut Frame<Reference>)) {
    gpu.draw(|frame| {
        frame.set_view(&Mat4x3::IDENTITY);
        frame.set_light(LightId::L0, normal!(2, -3, -3), Rgb15::WHITE);
        frame.set_camera(camera);
        draw(frame);
    });
}
