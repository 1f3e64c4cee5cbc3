//! The software reference, against recorded scenes and the hardware's rules.

#[path = "../common/mod.rs"]
mod common;
mod console;
mod diagnostics;
mod draw;
mod exercise;
mod files;
mod geometry;
mod pixels;
mod robustness;
mod scenes;
