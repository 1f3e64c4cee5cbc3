//! OBJ and glTF models to DS meshes, or to plain display lists.
//!
//! [`build`] does it all from build.rs. In steps:
//!
//! ```no_run
//! use nds_gx_assets::mesh::{Model, Options, convert};
//!
//! let mesh = convert(&Model::open("art/house.glb")?, &Options::new())?;
//! println!("{}", mesh.report());
//! nds_gx_assets::output::write("house.ndsmesh", &mesh.to_bytes())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod animation;
mod build;
pub(crate) mod collision;
pub(crate) mod error;
mod file;
mod list;
pub(crate) mod model;
pub(crate) mod optimize;
mod optimized;
pub(crate) mod options;
pub(crate) mod parts;
pub(crate) mod read;
mod report;
pub(crate) mod scene;
pub(crate) mod simplify;
#[cfg(test)]
mod tests;
pub(crate) mod textures;
pub(crate) mod vector;

pub use self::animation::report::AnimationReport;
pub use self::build::{build, build_as, build_model};
pub use self::collision::{CollisionOptions, CollisionReport};
pub use self::error::{Error, Place};
pub use self::file::{Converted, convert};
pub use self::list::{ConvertedList, convert_to_list};
pub use self::model::{MAX_FACE_CORNERS, MAX_MODEL_BYTES, MAX_TRIANGLES, Model};
pub use self::options::{ColorSpace, Options, Shading, Sides};
pub use self::report::Report;

/// The extension of mesh files.
pub const EXTENSION: &str = "ndsmesh";

fn to_bytes(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}
