//! What happens to the 3D picture on its way to the screens: fades, 2D layers and display capture.
//!
//! | To | Use | VRAM banks |
//! |---|---|---|
//! | Fade a screen, or slide the 3D picture sideways | [`Video`] | None |
//! | Put a bitmap behind or in front of the 3D picture | [`BitmapLayer`] | One |
//! | Show 3D on both screens | [`DualScreen`] | C and D |
//! | Draw 4,096 polygons | [`TwoPass`] | Two |
//! | Leave trails behind what moves | [`MotionBlur`] | One |
//! | Draw into a texture | [`RenderTexture`], with a [`FrameBuffer`] | Two |
//! | Copy the picture to memory | [`screenshot`] | One, for two frames |
//!
//! ```
//! use nds_gx::display::{Bank, DualScreen, Fade, Lcd, Video};
//! use nds_gx::{hw::Banks, prelude::*};
//!
//! # let mut ds = System::simulated();
//! // Textures have every bank at first.
//! ds.gpu.set_banks(Banks::ALL.without(Bank::C).without(Bank::D));
//! let screens = DualScreen::new(&mut ds.gpu)?;
//! ds.gpu.set_fade(Lcd::Bottom, Fade::to_black(4));
//!
//! screens.draw(&mut ds.gpu, Lcd::Top, |frame| { /* the view */ });
//! screens.draw(&mut ds.gpu, Lcd::Bottom, |frame| { /* the map */ });
//! # Ok::<(), nds_gx::display::DisplayError>(())
//! ```
//!
//! Every change takes effect in V-blank, together with the next frame that is handed over. A type
//! keeps its banks until its `release` is called; dropping it leaves the screens as they are.

mod bank;
mod buffer;
mod canvas;
mod claim;
mod dual;
mod effects;
mod error;
#[cfg(feature = "embedded-graphics")]
mod graphics;
mod layer;
mod pass;
mod screenshot;
pub(crate) mod setup;
mod target;
mod two_pass;
mod video;

pub use bank::{Bank, Lcd};
pub use buffer::{FrameBuffer, MotionBlur};
pub use canvas::Canvas;
pub use dual::DualScreen;
pub use effects::{Blend, CaptureSize, Fade, Placement};
pub use error::DisplayError;
pub use layer::BitmapLayer;
pub use pass::Pass;
pub use screenshot::{Picture, screenshot};
pub use target::RenderTexture;
pub use two_pass::TwoPass;
pub use video::Video;
