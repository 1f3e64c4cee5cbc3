//! The tests of a query against one piece, and the choice among their answers.
//!
//! Each test depends on nothing but its piece, and answers are in a total order, so neither the
//! order of the pieces nor the ones that a tree leaves out can change a result.
//!
//! A test works relative to the query's own position. With sizes and motions within
//! [`MAX_SIZE`](super::MAX_SIZE), its coordinates have 29 bits, and products of two fit 64.

mod boxes;
mod legs;
mod nearest;
mod overlap;
mod ray;
mod shape;
mod source;
mod sweep;

pub(super) use boxes::overlap_box;

pub(super) use overlap::{deepest, each_overlap};
pub(super) use ray::{Ray, RayHit, cast_ray};
pub(super) use shape::{Shape, Touch};
pub(super) use source::{Source, keep_least, visit};
pub(super) use sweep::{Impact, Sweep, sweep};
