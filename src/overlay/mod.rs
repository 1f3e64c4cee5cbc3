//! Sprites, text and effects, all drawn by the 3D engine.
//!
//! ```
//! use nds_gx::overlay::Font;
//! use nds_gx::prelude::*;
//!
//! fn draw_score(frame: &mut Frame<impl Sink>, font: &Font, coins: u32) {
//!     frame.overlay(|overlay| {
//!         overlay.rect((4, 4, 72, 14), (Rgb15::BLACK, Alpha::new(16)));
//!         overlay.text(font, (8, 6), format_args!("{coins} coins"));
//!     });
//! }
//! ```
//!
//! | To draw | Call | With |
//! |---|---|---|
//! | in pixels, in front of the scene | [`Frame::overlay`] | [`Overlay`], [`Sprite`], [`Panel`], [`Font`] |
//! | in pixels, behind it | [`Frame::backdrop`] | the same |
//! | pictures that face the camera | [`Frame::billboards`] | [`Billboards`] |
//! | sparks and smoke | [`Particles::draw`] | [`ParticleStyle`] |
//! | the sky | [`Frame::sky`] | [`Sky`] |
//! | blob shadows and shadow volumes | [`Frame::shadows`] | [`Shadows`] |
//!
//! Each of these leaves the camera and the viewport as they were, and the frame with no texture
//! and the colour white. All but the sky make [`Gpu::draw`](crate::gx::Gpu::draw) keep the frame's
//! translucent polygons in the order sent. `docs/overlays.md` and `docs/text.md` are the guides.

mod brush;
mod fill;
mod ids;
mod paint;
mod screen;
mod sprite;
mod text;
mod world;

pub use self::paint::Paint;
pub use self::screen::{Overlay, Panel, Rect};
pub use self::sprite::Sprite;
#[allow(unused_imports)]
pub(crate) use self::text::ascii;
#[doc(hidden)]
pub use self::text::layout as __font_layout;
pub use self::text::{Align, Font, FontData, FontError, Text, TextStyle};
pub use self::world::{Billboards, ParticleStyle, Particles, Shadows, Size, Sky};
#[cfg(doc)]
use crate::gx::Frame;
