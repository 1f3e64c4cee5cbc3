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
pub mod hw;
pub mod input;
pub mod math;
pub mod mesh;
pub mod prelude;
#[cfg(reference)]
pub mod reference;
#[cfg(rt)]
pub mod rt;
#[cfg(any(rt, host))]
pub mod system;
pub mod texture;
