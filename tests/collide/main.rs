//! Collision with plain shapes and the ground, and the walking body. The tests of converted
//! meshes and levels are nds-gx-assets'.

#[path = "../common/mod.rs"]
mod common;

mod camera;
mod ground;
mod limits;
mod riding;
mod rubble;
mod scenery;
mod shapes;
mod walking;
mod wander;
