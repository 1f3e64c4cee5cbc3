//! Whole levels, drawn within polygon RAM: what is hidden is skipped, and what is far is simplified.
//!
//! The crate `nds-gx-assets` makes level files from glTF and OBJ, and so does `ndsgx level`.
//! [`LevelData`] is such a file; with its textures in VRAM, it is a [`Level`]. `docs/levels.md` is
//! the guide.
//!
//! ```
//! # use nds_gx::prelude::*;
//! # use nds_gx::level::{LevelData, LevelError};
//! # fn play(gpu: &mut impl Gpu, data: LevelData, camera: Camera) -> Result<(), LevelError> {
//! // let data = include_level!("keep");
//! let vram = Vram::new();
//! let level = data.load(&vram, gpu)?;
//! gpu.draw(|frame| {
//!     frame.set_camera(&camera);
//!     frame.set_light(LightId::L0, normal!(-1, -2, -1), Rgb15::WHITE);
//!     level.draw(frame, &camera);
//! });
//! # Ok(())
//! # }
//! ```

mod budget;
mod check;
mod collision;
mod data;
mod depth;
mod distant;
mod draw;
mod error;
mod facing;
mod frontier;
mod grid;
mod guests;
mod layout;
mod load;
mod look;
mod object;
mod occluders;
mod options;
mod painter;
mod projector;
mod record;
mod room;
mod shadow;
mod sight;
mod tables;
mod ticks;
mod view;
mod walk;

pub use collision::LevelCollision;
pub use data::LevelData;
pub use error::LevelError;
pub use load::Level;
pub use object::{Object, ObjectId, Property};
pub use options::{DrawOptions, Drawn};
pub use view::View;

/// The layout of level files, for `nds-gx-assets`, which is released in step with this crate. It
/// is not part of the API.
#[cfg(reference)]
#[doc(hidden)]
pub mod write {
    pub use super::grid::{Grid, GridBox};
    pub use super::layout::*;
    pub use super::record::{Record, bytes_of};
}

/// The level that `nds_gx_assets::level::build` made in build.rs, as a constant [`LevelData`].
///
/// `name` is the model's file name without its extension. A file of another version does not
/// compile.
#[macro_export]
macro_rules! include_level {
    ($name:literal) => {
        const {
            $crate::level::LevelData::__from_build_script($crate::include_words!(concat!(
                env!(
                    "OUT_DIR",
                    "`include_level!` needs a build.rs that converts the level"
                ),
                "/",
                $name,
                ".ndslevel"
            )))
        }
    };
}
