//! The ground, its footprint, its camera and its fogs.

#[path = "../common/mod.rs"]
mod common;

mod art;
mod atlas;
mod cached;
mod camera;
mod fog;
mod footprint;
mod map;
mod mesh;
mod picture;
mod ray;
mod scenario;
mod subdivision;
