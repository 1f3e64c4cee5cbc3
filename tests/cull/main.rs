//! The culler, against exact geometry and against the reference.

#[path = "../common/mod.rs"]
mod common;

mod bounds;
mod cases;
mod city;
mod oracle;
mod packed;
mod promise;
mod scenes;
mod volume;
