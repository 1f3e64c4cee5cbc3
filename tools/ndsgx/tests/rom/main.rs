//! The tool as its users run it, and the library in emulators.

#[path = "../../../../tests/common/mod.rs"]
mod common;
mod harness;
