//! The tool as its users run it, and the library in emulators.

mod agreement;
mod arithmetic;
#[path = "../../../../tests/common/mod.rs"]
mod common;
mod culling;
mod device;
mod examples;
mod ground;
mod harness;
mod models;
#[cfg(unix)]
mod outside;
mod pack;
mod render;
mod run;
mod scenes;
#[cfg(unix)]
mod setup;
#[cfg(unix)]
mod stand_ins;
mod textures;
#[cfg(unix)]
mod toolchains;
