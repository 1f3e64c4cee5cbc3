//! BMP, GIF, PCX and TGA files.

use std::io::{self, Cursor, Read};

use image::codecs::bmp::BmpDecoder;
use image::codecs::gif::GifDecoder;
use image::codecs::tga::TgaDecoder;
use image::{ImageDecoder, ImageError, ImageResult};

use super::samples::{damaged, to_rgba};
use crate::texture::{Error, ErrorKind, Image};

pub fn bmp(bytes: &[u8]) -> Result<Image, Error> {
    decode("BMP", BmpDecoder::new(Cursor::new(bytes))).map(without_unused_alpha)
}

/// The first frame.
pub fn gif(bytes: &[u8]) -> Result<Image, Error> {
    decode("GIF", GifDecoder::new(Cursor::new(bytes)))
}

pub fn tga(bytes: &[u8]) -> Result<Image, Error> {
    const ALPHA_BITS: u8 = 0x0F;
    let (header, rest) = bytes
        .split_first_chunk::<18>()
        .ok_or_else(|| damaged("TGA", "it has only part of a header"))?;
    // Writers often miscount the bits of alpha. In colour, the depth alone settles them.
    let (mut header, is_gray) = (*header, matches!(header[2], 3 | 11));
    if !is_gray {
        header[17] &= !ALPHA_BITS;
    }
    decode("TGA", TgaDecoder::new(header.as_slice().chain(rest))).map(without_unused_alpha)
}

pub fn pcx(bytes: &[u8]) -> Result<Image, Error> {
    let damaged = |cause: io::Error| damaged("PCX", cause);
    let mut reader = pcx::Reader::from_mem(bytes).map_err(damaged)?;
    let (width, height) = (reader.width().into(), reader.height().into());
    Image::check_size(width, height)?;
    let mut palette = [[0; 3]; 256];
    (reader.get_palette(palette.as_flattened_mut())).map_err(damaged)?;
    let (mut indices, mut row) = (vec![0; width as usize], vec![[0; 3]; width as usize]);
    let mut pixels = Vec::new();
    // By rows, since `read_rgb_pixels` passes over a file that is cut short.
    for _ in 0..height {
        if reader.is_paletted() {
            reader.next_row_paletted(&mut indices).map_err(damaged)?;
            row = Vec::from_iter(indices.iter().map(|&index| palette[usize::from(index)]));
        } else {
            (reader.next_row_rgb(row.as_flattened_mut())).map_err(damaged)?;
        }
        pixels.extend(row.iter().map(|color| to_rgba(color)));
    }
    Image::from_pixels(width, height, pixels)
}

fn decode(format: &str, decoder: ImageResult<impl ImageDecoder>) -> Result<Image, Error> {
    let explain = |error| match error {
        ImageError::Unsupported(kind) => Error::new(
            ErrorKind::Image,
            format!("this kind of {format} is not read ({kind}); save it as PNG"),
        ),
        other => damaged(format, other),
    };
    let decoder = decoder.map_err(explain)?;
    let (width, height) = decoder.dimensions();
    Image::check_size(width, height)?;
    let channels = usize::from(decoder.color_type().channel_count());
    let mut samples = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut samples).map_err(explain)?;
    let pixels = samples.chunks_exact(channels).map(to_rgba);
    Image::from_pixels(width, height, pixels.collect())
}

/// Many programs fill the fourth byte of each pixel with 0, and mean no alpha by it.
fn without_unused_alpha(mut image: Image) -> Image {
    if image.pixels().iter().all(|pixel| pixel[3] == 0) {
        for pixel in image.pixels_mut() {
            pixel[3] = u8::MAX;
        }
    }
    image
}
