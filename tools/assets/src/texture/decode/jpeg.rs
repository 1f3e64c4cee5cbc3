//! JPEG files.

use std::fmt::Display;

use jpeg_decoder::PixelFormat;

use super::samples::{damaged, to_rgba};
use crate::texture::color::Rgba;
use crate::texture::{Error, ErrorKind, Image};

pub fn decode(bytes: &[u8]) -> Result<Image, Error> {
    let mut decoder = jpeg_decoder::Decoder::new(bytes);
    decoder.read_info().map_err(jpeg_error)?;
    let info = decoder
        .info()
        .ok_or_else(|| damaged("JPEG", "it has no frame"))?;
    let (width, height) = (info.width.into(), info.height.into());
    Image::check_size(width, height)?;
    let convert = match info.pixel_format {
        PixelFormat::L8 | PixelFormat::RGB24 => to_rgba,
        PixelFormat::CMYK32 => inks_to_rgba,
        PixelFormat::L16 => return Err(rare_jpeg("more than 8 bits a sample")),
    };
    let samples = decoder.decode().map_err(jpeg_error)?;
    let pixels = samples.chunks_exact(info.pixel_format.pixel_bytes());
    Image::from_pixels(width, height, pixels.map(convert).collect())
}

fn jpeg_error(error: jpeg_decoder::Error) -> Error {
    match error {
        jpeg_decoder::Error::Unsupported(feature) => rare_jpeg(format!("{feature:?}")),
        other => damaged("JPEG", other),
    }
}

fn rare_jpeg(feature: impl Display) -> Error {
    let message = format!("this kind of JPEG is not read ({feature}); save it as PNG");
    Error::new(ErrorKind::Image, message)
}

/// Cyan, magenta, yellow and black, without a printer's profile.
fn inks_to_rgba(inks: &[u8]) -> Rgba {
    let light = |ink: u8| (u16::from(255 - ink) * u16::from(255 - inks[3]) / 255) as u8;
    [light(inks[0]), light(inks[1]), light(inks[2]), 255]
}
