//! The inner loops: hand-tuned ARM code on the DS, and its twin in plain Rust elsewhere.

#[cfg(nds)]
mod arm;
#[cfg(not(nds))]
mod portable;

#[cfg(nds)]
pub(super) use arm::*;
#[cfg(not(nds))]
pub(super) use portable::*;
