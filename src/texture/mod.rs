//! Textures: their data, an allocator for VRAM, and uploads in the blanking window.
//!
//! A [`TextureData`] is a picture in main memory. [`Vram::load`] and [`Uploads::push`] turn it
//! into a [`Texture`], which owns its memory. All of it works on any [`Gpu`](crate::gx::Gpu).
//!
//! ```
//! use nds_gx::prelude::*;
//! use nds_gx::texture::{LoadError, pack_colors, pack_indices};
//!
//! const STRIPES: TextureData = TextureData::new(
//!     TextureFormat::Palette4,
//!     8,
//!     8,
//!     &pack_indices::<4>(TextureFormat::Palette4, [[0, 0, 1, 1]; 16].as_flattened()),
//!     &pack_colors::<1>(&[Rgb15::RED, Rgb15::WHITE]),
//! );
//!
//! fn show(gpu: &mut impl Gpu) -> Result<(), LoadError> {
//!     let vram = Vram::new();
//!     let stripes = vram.load(gpu, STRIPES)?;
//!     gpu.draw(|frame| frame.set_texture(&stripes));
//!     Ok(())
//! }
//! ```

mod blocks;
mod data;
mod error;
mod handles;
mod job;
mod owned;
mod pack;
mod queue;
mod spans;
mod upload;
mod vram;

#[doc(hidden)]
pub use self::data::expect_valid as __expect_valid;
pub use self::data::{TextureData, max_texture_bytes, texel_words};
pub use self::error::{DataError, LoadError};
pub use self::handles::{Palette, Reservation, Texture};
pub use self::owned::OwnedUploads;
pub use self::pack::{pack_colors, pack_indices};
pub use self::upload::Uploads;
pub use self::vram::Vram;

/// The size of a slot of texture memory, which one VRAM bank fills.
pub const SLOT_BYTES: u32 = 128 << 10;
