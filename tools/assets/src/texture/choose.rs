//! The choice of a format.

use std::collections::BTreeSet;

use nds_gx::gx::TextureFormat;
use nds_gx::texture::texel_words;

use super::encode::encode;
use super::{Converted, FORMATS, Image, Options, quality};

/// PSNR is a mean, and blind to a small detail in quite the wrong colour. This is not.
const MAX_WORST_ERROR: u8 = 64;
/// With so few colours, each was picked by someone: none may be lost.
const PIXEL_ART_COLORS: usize = 16;

/// Converts an image of a valid size, or gives `None` if no format that keeps it fits.
///
/// Failing those, a format that fits is taken all the same if it beats `psnr_to_beat`.
pub fn convert(
    image: &Image,
    options: &Options,
    psnr_to_beat: impl FnOnce() -> f64,
) -> Option<Converted> {
    let attempt = |format, dither| {
        Converted::new(
            image,
            format,
            encode(image, format, options.max_colors, dither),
        )
    };
    if let Some(format) = options.format {
        return fits(image, format, options).then(|| attempt(format, options.dither));
    }
    // Direct colour keeps any other picture, but no format has both many colours and fine alpha.
    let nothing_better_exists =
        || image.is_translucent() && fits(image, TextureFormat::A3I5, options);
    let plain = match smallest_that_keeps(image, options, |format| attempt(format, false)) {
        Ok(kept) => kept,
        Err(rejected) => rejected
            .into_iter()
            .max_by(|a, b| a.psnr().total_cmp(&b.psnr()))
            .filter(|closest| nothing_better_exists() || closest.psnr() > psnr_to_beat())?,
    };
    Some(if options.dither {
        attempt(plain.data().format(), true)
    } else {
        plain
    })
}

/// The error holds every format that fits.
fn smallest_that_keeps(
    image: &Image,
    options: &Options,
    attempt: impl Fn(TextureFormat) -> Converted,
) -> Result<Converted, Vec<Converted>> {
    let translucent = image.is_translucent();
    let pixel_art = !has_more_colors_than(image, PIXEL_ART_COLORS);
    let keeps = |result: &Converted| {
        let close = result.psnr() >= options.min_psnr && result.worst_error() <= MAX_WORST_ERROR;
        result.is_lossless() || close && !pixel_art
    };
    let (mut kept, mut rejected) = (Vec::<Converted>::new(), Vec::new());
    for (_, format) in FORMATS {
        // These make a polygon translucent, which changes how it is sorted and drawn.
        let needless = !translucent && matches!(format, TextureFormat::A3I5 | TextureFormat::A5I3);
        let beaten = kept
            .iter()
            .any(|kept| kept.total_bytes() <= bytes(image, format));
        if !needless && !beaten && fits(image, format, options) {
            let result = attempt(format);
            if keeps(&result) {
                &mut kept
            } else {
                &mut rejected
            }
            .push(result);
        }
    }
    kept.into_iter()
        .min_by_key(Converted::total_bytes)
        .ok_or(rejected)
}

fn has_more_colors_than(image: &Image, count: usize) -> bool {
    let mut colors = BTreeSet::new();
    image.pixels().iter().any(|&pixel| {
        colors.insert(quality::best_possible(pixel));
        colors.len() > count
    })
}

/// The texture memory that the image takes in a format.
pub fn bytes(image: &Image, format: TextureFormat) -> u32 {
    4 * texel_words(format, image.width(), image.height()) as u32
}

/// The most that one texture of the format may take.
pub fn limit(format: TextureFormat, options: &Options) -> u32 {
    options
        .max_bytes
        .min(nds_gx::texture::max_texture_bytes(format))
}

fn fits(image: &Image, format: TextureFormat, options: &Options) -> bool {
    bytes(image, format) <= limit(format, options)
}
