//! Characters that move: skeletons, clips, and a player for them.
//!
//! The converter keeps a model's skeleton and animations in its mesh file. [`AnimatedData`] is
//! such a file; with its textures in VRAM, it is an [`AnimatedMesh`], which any number of
//! characters share. Each character has a [`Player`], which gives the [`Pose`] to draw.
//! `docs/animation.md` is the guide.
//!
//! ```
//! # use nds_gx::prelude::*;
//! use nds_gx::animation::{AnimatedData, Player};
//! # fn play(gpu: &mut impl Gpu, data: AnimatedData, camera: Camera) -> Result<(), nds_gx::mesh::MeshError> {
//! // let data = include_animated!("knight");
//! let vram = Vram::new();
//! let knight = data.load(&vram, gpu)?;
//! let mut player = Player::new(data.clip("Walk"));
//! loop {
//!     player.advance();
//!     gpu.draw(|frame| {
//!         frame.set_camera(&camera);
//!         frame.set_light(LightId::L0, normal!(-1, -2, -1), Rgb15::WHITE);
//!         knight.draw(frame, &camera, &player.pose(), &Transform::at(vec3!(0, 0, -3)));
//!     });
//! }
//! # }
//! ```

mod channel;
mod check;
mod data;
mod draw;
mod error;
mod handles;
mod keys;
mod layout;
mod list;
mod load;
mod lookup;
mod matrices;
mod names;
mod palette;
mod player;
mod pose;
mod posing;
mod shift;
mod visibility;
#[cfg(reference)]
#[doc(hidden)]
pub mod write;

pub use data::AnimatedData;
pub use error::{AnimationError, UnknownName};
pub use handles::{Clip, Joint, Nodes};
pub use layout::{MAX_JOINTS, MAX_NODES};
pub use load::AnimatedMesh;
pub use names::{Name, Names};
pub use player::Player;
pub use pose::Pose;
pub use shift::{FlipBook, Scroll};

/// The animated mesh that `nds_gx_assets::mesh::build` made in build.rs, as a constant
/// [`AnimatedData`].
///
/// `name` is the model's file name without its extension. A model without animation does not
/// compile.
#[macro_export]
macro_rules! include_animated {
    ($name:literal) => {
        const { $crate::animation::AnimatedData::__from_build_script($crate::include_mesh!($name)) }
    };
}
