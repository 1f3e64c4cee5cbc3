//! The culler, against exact geometry and against the reference.

#[path = "../common/mod.rs"]
mod common;

mod bounds;
mod cases;
mod city;
mod oracle;
mod promise;
mod scenes;
mod volume;
