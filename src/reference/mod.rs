//! The 3D engine in software, exact to the bit, for testing drawing code without a console.
//!
//! [`Reference`] is a [`Gpu`](crate::gx::Gpu) like the hardware. Draw a frame with it, then look
//! at the picture, the stored polygons, the budget, or what would have gone wrong on a console.
//!
//! ```
//! use nds_gx::gx::{Gpu, PolygonAttr, Rgb15};
//! use nds_gx::position;
//! use nds_gx::reference::Reference;
//!
//! let mut gpu = Reference::new();
//! gpu.draw(|frame| {
//!     frame.set_color(Rgb15::RED);
//!     frame.triangles(PolygonAttr::OPAQUE, |triangles| {
//!         triangles.push([position!(-1, -1, 0), position!(1, -1, 0), position!(0, 1, 0)]);
//!     });
//! });
//!
//! assert_eq!(gpu.findings(), []);
//! assert_eq!(gpu.last_frame().budget().stored.polygons, 1);
//! assert_eq!(gpu.render().pixel(128, 96), Rgb15::RED.into());
//! ```
//!
//! The feature `reference` needs only `alloc`. The feature `host` adds PNG files, scene folders
//! and assertions.

mod budget;
mod diagnostics;
mod engine;
#[cfg(host)]
pub(crate) mod files;
mod geometry;
mod image;
mod labels;
mod marks;
mod model;
mod polygon;
mod probe;
mod raster;
mod readback;
mod scene;
mod stored;
mod vram;

pub use budget::Budget;
pub use diagnostics::{Finding, Location, Problem};
pub use engine::Reference;
#[cfg(host)]
pub use files::FileError;
pub use image::{Image, Pixel};
pub use labels::Label;
pub use model::Model;
pub use polygon::{Polygon, ScreenVertex};
pub use raster::{Buffers, Fragment};
pub use scene::Scene;
pub use stored::{StoredFrame, TestResult};
