//! The software reference, against recorded scenes and the hardware's rules.

#[path = "../common/mod.rs"]
mod common;
mod scenes;
