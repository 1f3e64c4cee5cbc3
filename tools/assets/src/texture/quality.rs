//! How far a converted picture is from its source.

use super::Image;
use super::color::{self, Rgba};

/// The error of a conversion, on the 0 to 255 scale.
///
/// Each pixel is compared over black and over white, so a wrong alpha counts and a hidden colour
/// does not. For opaque pictures that is the plain RGB difference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quality {
    /// The peak signal-to-noise ratio, in decibels.
    pub psnr: f64,
    /// The largest error in any channel of any pixel.
    pub worst: u8,
    /// Whether nothing was lost beyond the rounding to five bits a channel.
    pub lossless: bool,
}

impl Quality {
    pub fn measure(source: &Image, shown: &Image) -> Self {
        let (mut squares, mut worst, mut lossless) = (0.0, 0.0f64, true);
        for (&source, &shown) in source.pixels().iter().zip(shown.pixels()) {
            lossless = lossless && shown == best_possible(source);
            let (source_alpha, shown_alpha) = (f64::from(source[3]), f64::from(shown[3]));
            for channel in 0..3 {
                let over_black = (f64::from(source[channel]) * source_alpha
                    - f64::from(shown[channel]) * shown_alpha)
                    / 255.0;
                let over_white = over_black - (source_alpha - shown_alpha);
                squares += over_black * over_black + over_white * over_white;
                worst = worst.max(over_black.abs()).max(over_white.abs());
            }
        }
        let mean_square = squares / (6 * source.pixels().len()) as f64;
        Self {
            psnr: 10.0 * (255.0 * 255.0 / mean_square).log10(),
            worst: worst.round() as u8,
            lossless,
        }
    }
}

/// The pixel in five bits a channel.
pub fn best_possible(pixel: Rgba) -> Rgba {
    color::shown(
        color::nearest(color::point(pixel)),
        color::alpha_level(pixel[3]),
    )
}
