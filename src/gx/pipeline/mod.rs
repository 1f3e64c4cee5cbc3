//! What the geometry engine does with positions and polygons, from the matrices to polygon RAM.
//!
//! The reference and the culler both run this code, which is why the culler agrees with the
//! hardware to the bit. It needs no heap and is meant to run on the ARM9 too.

// Some of this serves only the reference, which most DS builds leave out.
#![cfg_attr(not(reference), allow(dead_code, unused_imports))]

mod assembly;
mod clip;
mod facing;
mod matrices;
mod position;
mod storage;
mod vertex;
mod viewport;

pub(crate) use assembly::Assembler;
pub(crate) use clip::{MAX_CLIPPED_VERTICES, Outline, is_inside};
pub use facing::Facing;
pub(crate) use matrices::{BAD_SLOT, Matrices, Pair, Single, StackError};
pub(crate) use position::{next_position, to_clip_space};
pub(crate) use storage::{Dropped, Pipeline};
pub(crate) use vertex::{Origin, Shading, Varyings, Vertex};
pub(crate) use viewport::{STORED_W_MASK, ScreenMapping};
