//! Resizing by area.
//!
//! A new pixel is the mean of what it covers and of nothing else, so the cells of an atlas do not
//! bleed into each other and a texture that tiled still does. Pixel art is enlarged without any
//! averaging, so it gains no colour.

use super::Image;
use super::color::{self, Rgba};

/// Linear light times alpha, and alpha: the form in which pixels can be averaged.
type Light = [f32; 4];

/// Whether [`resize`] only repeats pixels, as it does to enlarge pixel art.
pub fn repeats_pixels(image: &Image, width: u32, height: u32) -> bool {
    width >= image.width() && height >= image.height() && image.is_pixel_art()
}

/// `image` at a size that is no smaller, with each new pixel a copy of the one under its centre.
pub fn enlarge(image: Image, width: u32, height: u32) -> Image {
    if (width, height) == (image.width(), image.height()) {
        return image;
    }
    let rows: Vec<_> = image.pixels().chunks(image.width() as usize).collect();
    let pixels = (0..height).flat_map(|y| {
        let row = rows[under_center(y, image.height(), height)];
        (0..width).map(move |x| row[under_center(x, row.len() as u32, width)])
    });
    Image::from_pixels(width, height, pixels.collect()).expect("the size is that of some image")
}

fn under_center(index: u32, old: u32, new: u32) -> usize {
    ((2 * index + 1) * old / (2 * new)) as usize
}

/// `image` at another size, which must be within [`Image::MAX_SIDE`].
pub fn resize(image: &Image, width: u32, height: u32) -> Image {
    if (width, height) == (image.width(), image.height()) || repeats_pixels(image, width, height) {
        return enlarge(image.clone(), width, height);
    }
    if (width > image.width() || height > image.height()) && image.is_pixel_art() {
        // One side grows and the other shrinks. Only the latter need blend.
        let (wide, high) = (width.max(image.width()), height.max(image.height()));
        return average(&enlarge(image.clone(), wide, high), width, height);
    }
    average(image, width, height)
}

/// `image` at another size, with each new pixel the mean of those that it covers.
pub fn average(image: &Image, width: u32, height: u32) -> Image {
    let linear: [f32; 256] = std::array::from_fn(|value| to_linear(value as f32 / 255.0));
    let rows: Vec<_> = image.pixels().chunks(image.width() as usize).collect();
    let columns = coverage(image.width(), width);
    let mut pixels = Vec::with_capacity((width * height) as usize);
    for covered_rows in coverage(image.height(), height) {
        pixels.extend(columns.iter().map(|covered_columns| {
            let mut sum: Light = [0.0; 4];
            for &(y, row_share) in &covered_rows {
                for &(x, column_share) in covered_columns {
                    let [red, green, blue, alpha] = rows[y][x];
                    let weight = row_share * column_share * f32::from(alpha);
                    sum[0] += weight * linear[usize::from(red)];
                    sum[1] += weight * linear[usize::from(green)];
                    sum[2] += weight * linear[usize::from(blue)];
                    sum[3] += weight;
                }
            }
            to_pixel(sum)
        }));
    }
    if !image.is_translucent() {
        // A soft edge would turn a cut-out into a translucent texture, which draws differently.
        for pixel in &mut pixels {
            pixel[3] = if color::is_solid(*pixel) { 255 } else { 0 };
        }
    }
    Image::from_pixels(width, height, pixels).expect("texture sizes are valid image sizes")
}

/// For each new pixel of an axis, the old ones that it covers and their shares of it.
fn coverage(old: u32, new: u32) -> Vec<Vec<(usize, f32)>> {
    // In units of 1/(old * new) of the axis, every boundary is a whole number.
    let covered = |index: u32| {
        let (start, end) = (index * old, (index + 1) * old);
        let share = |source: u32| {
            let overlap = end.min((source + 1) * new) - start.max(source * new);
            (source as usize, overlap as f32 / old as f32)
        };
        (start / new..end.div_ceil(new)).map(share).collect()
    };
    (0..new).map(covered).collect()
}

fn to_pixel([red, green, blue, alpha]: Light) -> Rgba {
    if alpha == 0.0 {
        return color::CLEAR;
    }
    let [red, green, blue] = [red, green, blue].map(|light| to_srgb(light / alpha) * 255.0);
    [red, green, blue, alpha].map(|value| value.round() as u8)
}

fn to_linear(value: f32) -> f32 {
    if value <= 0.04045 {
        value / 12.92
    } else {
        ((value + 0.055) / 1.055).powf(2.4)
    }
}

fn to_srgb(light: f32) -> f32 {
    if light <= 0.003_130_8 {
        light * 12.92
    } else {
        1.055 * light.powf(1.0 / 2.4) - 0.055
    }
}
