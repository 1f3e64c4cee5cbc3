//! An image in one given format.

use nds_gx::gx::TextureFormat;

use super::cluster::Sample;
use super::color::{self, CLEAR, Levels, MAX_LEVEL};
use super::encoded::Encoded;
use super::quantize::{Matcher, quantize};
use super::{Image, compress, dither};

/// The alpha levels of the A3I5 format.
const THREE_BIT_ALPHAS: [u8; 8] = [0, 4, 9, 13, 18, 22, 27, 31];

/// Encodes an image of a size that the hardware takes. `max_colors` is at least 4.
pub fn encode(
    image: &Image,
    format: TextureFormat,
    max_colors: Option<usize>,
    dither: bool,
) -> Encoded {
    let colors = |reach: usize| max_colors.map_or(reach, |limit| limit.min(reach));
    match format {
        TextureFormat::Palette4 => paletted(image, colors(4), dither),
        TextureFormat::Palette16 => paletted(image, colors(16), dither),
        TextureFormat::Palette256 => paletted(image, colors(256), dither),
        TextureFormat::A3I5 => translucent(image, colors(32), &THREE_BIT_ALPHAS, dither),
        TextureFormat::A5I3 => {
            translucent(image, colors(8), &Vec::from_iter(0..=MAX_LEVEL), dither)
        }
        TextureFormat::Compressed => compress::compress(image, max_colors, dither),
        TextureFormat::Direct => direct(image, dither),
        TextureFormat::None => unreachable!("the options were checked"),
    }
}

fn direct(image: &Image, dither: bool) -> Encoded {
    const SOLID: u16 = 1 << 15;
    let mapped = dither::map(image, dither, |wanted| {
        if !color::is_solid(wanted.pixel) {
            return (0, CLEAR);
        }
        let color = color::nearest(wanted.color);
        (
            SOLID | color::to_bits(color),
            color::shown(color, MAX_LEVEL),
        )
    });
    Encoded::new(mapped, Vec::new())
}

fn paletted(image: &Image, max_colors: usize, dither: bool) -> Encoded {
    let solid = image
        .pixels()
        .iter()
        .filter(|&&pixel| color::is_solid(pixel));
    let transparent_zero = solid.clone().count() < image.pixels().len();
    let first = u8::from(transparent_zero);
    let samples = solid.map(|&pixel| Sample {
        point: color::point(pixel),
        weight: 1.0,
    });
    let mut palette = quantize(samples, max_colors - usize::from(first));
    let matcher = Matcher::new(&palette);
    let mapped = dither::map(image, dither, |wanted| {
        if !color::is_solid(wanted.pixel) {
            return (0, CLEAR);
        }
        let entry = matcher.entry(wanted.color);
        (
            (first + entry).into(),
            color::shown(palette[usize::from(entry)], MAX_LEVEL),
        )
    });
    if transparent_zero {
        palette.insert(0, Levels::default());
    }
    Encoded {
        transparent_zero,
        ..Encoded::new(mapped, palette)
    }
}

/// A byte a texel: the index of one of `alphas` above the index of a colour.
fn translucent(image: &Image, max_colors: usize, alphas: &[u8], dither: bool) -> Encoded {
    let alpha_for = |wanted: f32| {
        let miss = |&i: &usize| {
            (f32::from(color::repeat_bits(alphas[i])) - wanted)
                .abs()
                .to_bits()
        };
        (0..alphas.len()).min_by_key(miss).unwrap_or_default()
    };
    let alpha_index: [usize; 256] = std::array::from_fn(|alpha| alpha_for(alpha as f32));
    let visible = image
        .pixels()
        .iter()
        .filter(|pixel| alpha_index[usize::from(pixel[3])] != 0);
    // A colour's error shows in proportion to its alpha.
    let samples = visible.map(|&pixel| Sample {
        point: color::point(pixel),
        weight: (f32::from(pixel[3]) / 255.0).powi(2),
    });
    let mut palette = quantize(samples, max_colors);
    if palette.is_empty() {
        palette.push(Levels::default());
    }
    let matcher = Matcher::new(&palette);
    let mapped = dither::map(image, dither, |wanted| {
        // Dithering must not speckle what is wholly clear or wholly opaque.
        let alpha = match wanted.pixel[3] {
            whole @ (0 | 255) => whole,
            _ => wanted.alpha.round() as u8,
        };
        let alpha = alpha_index[usize::from(alpha)];
        let entry = usize::from(if alpha == 0 {
            0
        } else {
            matcher.entry(wanted.color)
        });
        let texel = alpha * (256 / alphas.len()) + entry;
        (texel as u16, color::shown(palette[entry], alphas[alpha]))
    });
    Encoded::new(mapped, palette)
}
