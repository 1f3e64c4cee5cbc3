//! An image on its way to being a texture.

use nds_gx::gx::TextureSize;

use super::resize::resize;
use super::{Image, Options, color};

pub type Size = (u32, u32);

const MIN_SIDE: u32 = TextureSize::S8.texels();
const MAX_SIDE: u32 = TextureSize::S1024.texels();

/// An image with its alpha settled, which must come before any resizing.
pub struct Source {
    pub(super) image: Image,
    /// The size of the image as it was given.
    pub(super) original: Size,
    /// The largest size to try, which the hardware can take.
    pub(super) valid: Size,
}

impl Source {
    pub fn new(mut image: Image, options: &Options) -> Self {
        for pixel in image.pixels_mut() {
            if options
                .transparent
                .is_some_and(|key| color::matches_key(*pixel, key))
            {
                *pixel = color::CLEAR;
            } else if options.opaque {
                pixel[3] = u8::MAX;
            }
        }
        image.snap_15_bit_art();
        let original = (image.width(), image.height());
        let (width, height) = options.size.unwrap_or(original);
        let valid = (nearest_side(width), nearest_side(height));
        Self {
            image,
            original,
            valid,
        }
    }

    /// Rounds the sides of pixel art up rather than to the nearest, so that no pixel is lost.
    pub fn keeping_pixels(mut self, options: &Options) -> Self {
        let (width, height) = self.original;
        if options.size.is_none()
            && self.valid != self.original
            && width.max(height) <= MAX_SIDE
            && self.image.is_pixel_art()
        {
            let round_up = |side: u32| side.next_power_of_two().max(MIN_SIDE);
            self.valid = (round_up(width), round_up(height));
        }
        self
    }

    /// Lets go of the pixels that no texture can hold, so that many sources fit in memory.
    pub fn reduced(mut self) -> Self {
        if self.original.0.max(self.original.1) > MAX_SIDE {
            self.image = resize(&self.image, self.valid.0, self.valid.1);
        }
        self
    }
}

/// Halves the largest images while all together take too much memory. So many could not be in
/// VRAM at anything like their size.
pub fn limit_memory(sources: &mut [Source]) {
    const MAX_PIXELS: usize = 32 << 20;
    let pixels = |source: &Source| source.image.pixels().len();
    while sources.iter().map(pixels).sum::<usize>() > MAX_PIXELS
        && let Some(largest) = sources.iter_mut().max_by_key(|source| pixels(source))
        && let sides = [largest.image.width(), largest.image.height()].map(nearest_side)
        && let Some((width, height)) = halved(sides.into())
    {
        largest.image = resize(&largest.image, width, height);
    }
}

/// The valid side that is nearest by ratio.
fn nearest_side(side: u32) -> u32 {
    let side = side.clamp(MIN_SIDE, MAX_SIDE);
    let above = side.next_power_of_two();
    if 2 * side * side >= above * above {
        above
    } else {
        above / 2
    }
}

pub(super) fn halved((width, height): Size) -> Option<Size> {
    let half = ((width / 2).max(MIN_SIDE), (height / 2).max(MIN_SIDE));
    (half != (width, height)).then_some(half)
}
