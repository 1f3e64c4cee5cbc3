//! Animated models, converted and then played by the DS's own code.

#[path = "../../../../tests/common/mod.rs"]
mod common;
#[path = "../../../ndsgx/src/animation/obj.rs"]
mod obj;

mod accuracy;
mod choosing;
mod damage;
mod drawing;
mod glb;
mod oracle;
mod playing;
mod rigs;
mod surface;
mod villager;

use nds_gx::animation::AnimatedMesh;
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::mesh::{self, Converted, Model, Options};

use glb::Glb;

fn try_convert(model: &Glb, options: &Options) -> Result<Converted, mesh::Error> {
    let model = Model::from_bytes("model.glb", model.to_bytes(), options)?;
    mesh::convert(&model, options)
}

#[track_caller]
fn convert(model: &Glb, options: &Options) -> Converted {
    try_convert(model, options).unwrap()
}

/// For a mesh without textures.
#[track_caller]
fn load(file: &Converted) -> AnimatedMesh<'_> {
    file.animated_data().unwrap().with_textures(&[]).unwrap()
}

fn camera_at(eye: Vec3, target: Vec3) -> Camera {
    Camera::perspective(Angle::from_degrees(50), fx!(0.25), fx!(60)).looking_at(eye, target)
}

/// Draws a frame with one light.
fn stage(gpu: &mut Reference, camera: &Camera, draw: impl FnOnce(&mut Frame<Reference>)) {
    gpu.draw(|frame| {
        frame.set_camera(camera);
        frame.set_light(LightId::L0, normal!(2, -3, -3), Rgb15::WHITE);
        draw(frame);
    });
}
