//! Images to textures, checked against what the reference draws.

#[path = "../../../../tests/common/mod.rs"]
mod common;

mod choice;
mod files;
mod formats;
mod script;
mod sizes;

use nds_gx_assets::texture::Image;

/// An image from the red, green, blue and alpha of each column and row.
fn paint(width: u32, height: u32, mut pixel: impl FnMut(u32, u32) -> [u32; 4]) -> Image {
    let pixels = (0..width * height)
        .map(|i| pixel(i % width, i / width).map(|value| value.try_into().unwrap()));
    Image::from_pixels(width, height, pixels.collect()).unwrap()
}

/// Smooth shapes in thousands of colours, like a photograph.
fn clouds(width: u32, height: u32) -> Image {
    paint(width, height, |x, y| {
        let (x, y) = (f64::from(x), f64::from(y));
        let light = 128.0 + 50.0 * (x / 5.0 + (y / 9.0).sin()).sin() + 30.0 * (y / 7.0).cos();
        let tint = |phase: f64| (light + 40.0 * (x / 70.0 + y / 50.0 * phase + phase).sin()) as u32;
        [tint(0.0), tint(1.0), tint(2.0), 255]
    })
}

/// Unrelated opaque colours, which only the direct format keeps.
fn noise(width: u32, height: u32) -> Image {
    let mut rng = common::Rng::new(1);
    paint(width, height, |_, _| {
        [rng.u32() % 256, rng.u32() % 256, rng.u32() % 256, 255]
    })
}
