//! The pictures of overlays, text and effects.

mod billboards;
#[path = "../common/mod.rs"]
mod common;
mod examples;
mod layers;
mod particles;
mod shadows;
mod shapes;
mod sky;
mod sprites;
mod stage;
mod text;
