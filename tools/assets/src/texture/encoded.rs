//! What every format's encoder gives.

use super::color::Levels;
use super::image::Image;

/// A texture before its bits are packed.
pub struct Encoded {
    /// In the hardware's order.
    pub texels: Vec<u16>,
    /// For the 4x4 format, each block's mode and palette offset.
    pub descriptors: Vec<u16>,
    pub palette: Vec<Levels>,
    pub transparent_zero: bool,
    /// What the screen makes of it.
    pub shown: Image,
}

impl Encoded {
    pub fn new((texels, shown): (Vec<u16>, Image), palette: Vec<Levels>) -> Self {
        Self {
            texels,
            descriptors: Vec::new(),
            palette,
            transparent_zero: false,
            shown,
        }
    }
}
