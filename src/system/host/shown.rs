//! What the screens show in one frame.

use std::vec::Vec;

use crate::reference::files::encode_png;
use crate::reference::{Image, Reference};

/// The pictures on both screens, as a player sees them. Every pixel is opaque.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screens {
    /// The upper screen.
    pub top: Image,
    /// The touch screen.
    pub bottom: Image,
}

impl Screens {
    /// Four bytes for each of 256×384 pixels, the top screen first.
    pub fn to_rgba8(&self) -> Vec<u8> {
        [self.top.to_rgba8(), self.bottom.to_rgba8()].concat()
    }

    /// The same pixels as a PNG file.
    pub fn to_png(&self) -> Vec<u8> {
        encode_png(2 * Image::HEIGHT, &self.to_rgba8())
    }
}

/// A displayed frame, as the engine reports it to whatever runs the program.
pub(super) struct Shown<'a> {
    /// How many frames have been displayed, this one included.
    pub frames: u32,
    pub reference: &'a Reference,
    /// Every command since start-up in the packed format, if they are being kept.
    pub commands: &'a [u32],
    pub compose: &'a dyn Fn() -> Screens,
}

impl Shown<'_> {
    /// Renders both screens. A frame for which this is not called costs no pixels.
    pub fn screens(&self) -> Screens {
        (self.compose)()
    }
}
