//! The converter's collision data, read in place. `docs/notes/collision.md` has the format.
//!
//! Nothing is checked beforehand. Every index is checked as it is used, and a walk of a tree is
//! bounded, so damaged data gives wrong answers and nothing worse.

mod geometry;
mod instances;
mod layout;
mod mesh;
mod placement;
mod probe;
mod tags;
mod tree;
#[cfg(reference)]
pub mod write;

pub(crate) use instances::Instances;
pub use mesh::{CollisionMesh, PlacedMesh};
pub use tags::Tags;
