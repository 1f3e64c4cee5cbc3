//! Converted models, used in place and culled as they are drawn.
//!
//! The crate `nds-gx-assets` makes mesh files from OBJ and glTF, and so does `ndsgx mesh`.
//! [`MeshData`] is such a file; with its textures in VRAM, it is a [`Mesh`]. `docs/assets.md` is
//! the guide, and `docs/detail.md` covers levels of detail.
//!
//! ```
//! # use nds_gx::prelude::*;
//! # use nds_gx::{mesh::MeshData, texture::{LoadError, Vram}};
//! # fn play(gpu: &mut impl Gpu, data: MeshData, camera: Camera) -> Result<(), nds_gx::mesh::MeshError> {
//! // let data = include_mesh!("house");
//! let vram = Vram::new();
//! let house = data.load(&vram, gpu)?;
//! gpu.draw(|frame| {
//!     frame.set_camera(&camera);
//!     frame.set_light(LightId::L0, normal!(-1, -2, -1), Rgb15::WHITE);
//!     house.draw(frame, &camera, &Transform::at(vec3!(0, 0, -3)));
//! });
//! # Ok(())
//! # }
//! ```

mod bounds;
mod check;
mod data;
mod detail;
mod draw;
mod ending;
mod error;
mod layout;
mod load;
mod part;
mod placement;
mod runs;
mod textures;
mod view;
#[cfg(reference)]
#[doc(hidden)]
pub mod write;

pub use data::MeshData;
pub use detail::Detail;
pub use error::MeshError;
pub use load::Mesh;
pub use part::{Cluster, Part};
pub use textures::Textures;
pub use view::View;
pub(crate) use {ending::reset_state, placement::Placement};

/// The most textures that a [`Mesh`] holds itself. One with more borrows them from [`Textures`].
pub const MAX_TEXTURES: usize = 16;

/// The mesh that `nds_gx_assets::mesh::build` made in build.rs, as a constant [`MeshData`].
///
/// `name` is the model's file name without its extension. A file of another version does not
/// compile.
#[macro_export]
macro_rules! include_mesh {
    ($name:literal) => {
        const {
            $crate::mesh::MeshData::__from_build_script($crate::include_words!(concat!(
                env!(
                    "OUT_DIR",
                    "`include_mesh!` needs a build.rs that converts the model"
                ),
                "/",
                $name,
                ".ndsmesh"
            )))
        }
    };
}
