//! The Nintendo DS 3D engine for `no_std` Rust.

#![no_std]
#![deny(unsafe_code)]

#[cfg(reference)]
extern crate alloc;
#[cfg(any(host, test))]
extern crate std;

pub mod cull;
pub mod ground;
pub mod gx;
pub mod input;
pub mod math;
pub mod mesh;
pub mod prelude;
#[cfg(reference)]
pub mod reference;
pub mod texture;
