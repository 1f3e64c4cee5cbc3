//! Whole levels, from glTF or OBJ to the files that [`nds_gx::level`] draws.
//!
//! [`build`] does it all from build.rs. In steps:
//!
//! ```no_run
//! use nds_gx_assets::level::{Options, Source};
//!
//! let level = Source::open("art/keep.glb", &Options::new())?.convert()?;
//! println!("{}", level.report());
//! nds_gx_assets::output::write("keep.ndslevel", &level.to_bytes())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod appraise;
mod build;
mod bvh;
mod collision;
mod cut;
mod encode;
mod faces;
mod file;
mod joints;
mod kit;
mod names;
mod occluders;
mod options;
mod palette;
mod random;
mod rays;
mod report;
mod shapes;
mod sharing;
mod source;
mod tree;

pub use self::build::{build, build_as};
pub use self::file::Converted;
pub use self::options::Options;
pub use self::report::Report;
pub use self::source::{Progress, Source};
pub use crate::mesh::{CollisionOptions, Error};

/// The extension of level files.
pub const EXTENSION: &str = "ndslevel";
