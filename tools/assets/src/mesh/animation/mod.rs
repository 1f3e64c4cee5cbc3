//! Skeletons, weights and clips, for `nds_gx::animation`.
//!
//! In order: [`select`] chooses nodes and clips, [`skeleton`] chooses joints, and [`rig`] gives
//! the optimiser each vertex's matrix, with [`weights`] rounded. Then [`section`] plans the
//! [`slots`], reduces the [`keys`], and finds the [`extent`] of the poses.

mod curve;
mod extent;
mod keys;
mod limits;
mod options;
mod poses;
pub(crate) mod report;
pub(crate) mod rig;
pub(crate) mod section;
pub(crate) mod segments;
pub(crate) mod select;
pub(crate) mod settings;
mod skeleton;
mod slots;
mod units;
mod weights;
