//! Converts models and images to Nintendo DS meshes and textures, from build.rs or a tool.

pub mod mesh;
pub mod output;
mod script;
pub mod texture;
