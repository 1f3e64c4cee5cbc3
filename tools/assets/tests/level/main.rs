//! Levels, converted and then drawn by the reference.

#[path = "../../../../tests/common/mod.rs"]
mod common;

mod budget;
mod conversion;
mod distance;
mod document;
mod maze;
mod objects;
mod occlusion;
mod shared;
mod stroll;
mod studio;
mod tiles;
