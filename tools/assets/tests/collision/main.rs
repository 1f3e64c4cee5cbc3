//! Collision with converted meshes and levels.

#![cfg(feature = "level")]

#[path = "../../../../tests/common/mod.rs"]
mod common;
#[path = "../../../../tests/collide/wander.rs"]
mod wander;

mod benchmark;
mod damage;
mod levels;
mod meshes;
mod models;
mod names;
mod oracle;
mod shared;
mod surface;

use nds_gx::level::{Level, LevelData};
use nds_gx::reference::Reference;
use nds_gx::texture::Vram;
use nds_gx_assets::mesh::CollisionOptions;
use nds_gx_assets::{level, mesh};

use models::Gltf;

const EXACT: CollisionOptions = CollisionOptions::new().with_error(0.0);

fn mesh_with(model: &Gltf, options: &mesh::Options) -> Result<mesh::Converted, mesh::Error> {
    let folder = tempfile::tempdir().unwrap();
    mesh::convert(&mesh::Model::open(model.write(folder.path()))?, options)
}

fn mesh_of(model: &Gltf, options: CollisionOptions) -> mesh::Converted {
    mesh_with(model, &mesh::Options::new().with_collision(options)).unwrap()
}

fn level_with(model: &Gltf, options: &level::Options) -> level::Converted {
    let folder = tempfile::tempdir().unwrap();
    level::Source::open(model.write(folder.path()), options)
        .unwrap()
        .convert()
        .unwrap()
}

fn level_of(model: &Gltf) -> level::Converted {
    level_with(
        model,
        &level::Options::new().with_collision(CollisionOptions::new()),
    )
}

fn load(data: LevelData<'_>) -> Level<'_> {
    data.load(Box::leak(Box::new(Vram::new())), &mut Reference::new())
        .unwrap()
}

fn faces_of(level: &Level) -> Vec<oracle::Face> {
    level
        .collision()
        .triangles()
        .map(|(triangle, object, tag)| (triangle, object.index(), tag))
        .collect()
}

/// Where a file's collision data starts.
fn section_start(words: &[u32]) -> usize {
    words
        .iter()
        .position(|&word| word == u32::from_le_bytes(*b"GXCO"))
        .unwrap()
}
