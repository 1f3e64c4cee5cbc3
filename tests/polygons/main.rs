//! The culler's polygons, cones and segments.

#[path = "../common/mod.rs"]
mod common;

mod segments;
