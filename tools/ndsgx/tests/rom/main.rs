//! The tool as its users run it, and the library in emulators.

// Tests start in the order of their names, and this one takes longest.
#[cfg(unix)]
mod a_new_user;
mod adventure;
mod agreement;
mod animation;
mod arithmetic;
#[cfg(target_os = "linux")]
mod browser;
mod collision;
#[path = "../../../../tests/common/mod.rs"]
mod common;
mod culling;
#[cfg(target_os = "linux")]
mod debugger;
#[cfg(target_os = "linux")]
mod desktop;
mod device;
mod examples;
mod ground;
mod harness;
mod level;
mod models;
mod pack;
mod render;
mod run;
mod scenes;
mod screens;
#[cfg(unix)]
mod setup;
#[cfg(unix)]
mod stand_ins;
mod textures;
#[cfg(unix)]
mod toolchains;
#[cfg(target_os = "linux")]
mod window;
