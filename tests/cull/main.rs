//! The culler, against exact geometry and against the reference.

#[path = "../common/mod.rs"]
mod common;

mod bounds;
mod cases;
mod oracle;
mod scenes;
mod volume;
