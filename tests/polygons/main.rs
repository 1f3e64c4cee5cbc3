//! The culler's polygons, cones and segments.

#[path = "../common/mod.rs"]
mod common;

mod cases;
mod clipping;
mod cones;
mod segments;
