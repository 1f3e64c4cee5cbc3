//! Bounding boxes in 12 bytes, and a hierarchy of them.

mod build;
mod cube;
mod error;
mod hierarchy;
mod layout;
mod planes;
mod search;
mod walk;

pub use build::PackedHierarchyBuf;
pub use cube::{CubeGrid, PackedCube};
pub use error::PackedHierarchyError;
pub use hierarchy::PackedHierarchy;
pub(super) use layout::{GROUP, Group};
pub(super) use planes::GridPlane;
pub(super) use walk::Batch;
