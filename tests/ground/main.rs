//! The ground, its footprint, its camera and its fogs.

#[path = "../common/mod.rs"]
mod common;

mod art;
mod camera;
mod footprint;
mod map;
mod mesh;
mod scenario;
mod subdivision;
