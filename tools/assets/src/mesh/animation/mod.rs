//! Skeletons, weights and clips, for `nds_gx::animation`.
//!
//! In order: [`select`] chooses nodes and clips, [`skeleton`] chooses joints, and [`rig`] gives
//! the optimiser each vertex's matrix, with [`weights`] rounded. [`batches`] packs the optimised
//! clusters. Then [`section`] reduces the [`keys`], and finds the [`extent`] of the poses.

pub(crate) mod batches;
mod curve;
mod extent;
mod keys;
mod limits;
mod options;
mod poses;
pub(crate) mod report;
pub(crate) mod rig;
pub(crate) mod seams;
pub(crate) mod section;
pub(crate) mod select;
pub(crate) mod settings;
mod skeleton;
mod units;
mod weights;
