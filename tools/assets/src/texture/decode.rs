//! PNG and JPEG files.

use std::fmt::Display;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use jpeg_decoder::PixelFormat;

use super::color::Rgba;
use super::{Error, ErrorKind, Image};

/// The starts of files that get mistaken for PNG or JPEG.
const OTHER_FILES: [(&[u8], &str); 9] = [
    (b"BM", "a BMP file"),
    (b"GIF8", "a GIF file"),
    (b"RIFF", "a WebP or other RIFF file"),
    (b"II*\0", "a TIFF file"),
    (b"MM\0*", "a TIFF file"),
    (b"8BPS", "a Photoshop file"),
    (b"DDS ", "a DDS file"),
    (b"\xABKTX", "a KTX file"),
    (b"gimp xcf", "a GIMP file"),
];

/// The bytes of a file, unless it is too long.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |error| Error::new(ErrorKind::Io, format!("cannot read it: {error}"));
    let check_length = |length: u64| {
        if length <= Image::MAX_FILE_BYTES {
            return Ok(());
        }
        let limit = Image::MAX_FILE_BYTES >> 20;
        let message = format!("the file is over the limit of {limit} MiB");
        Err(Error::new(ErrorKind::Image, message))
    };
    let file = File::open(path).map_err(unreadable)?;
    check_length(file.metadata().map_err(unreadable)?.len())?;
    // A pipe has no length to go by.
    let mut limited = file.take(Image::MAX_FILE_BYTES + 1);
    let mut bytes = Vec::new();
    limited.read_to_end(&mut bytes).map_err(unreadable)?;
    check_length(bytes.len() as u64)?;
    Ok(bytes)
}

/// Decodes by content: files are often named after the wrong format.
pub fn decode(bytes: &[u8]) -> Result<Image, Error> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => decode_png(bytes),
        [0xFF, 0xD8, ..] => decode_jpeg(bytes),
        _ => Err(Error::new(ErrorKind::Image, describe_other(bytes))),
    }
}

fn describe_other(bytes: &[u8]) -> String {
    if bytes.is_empty() {
        return "the file is empty".into();
    }
    if bytes.starts_with(b"version https://git-lfs") {
        return "this is a Git LFS pointer, not the image; run `git lfs pull`".into();
    }
    match OTHER_FILES
        .iter()
        .find(|(start, _)| bytes.starts_with(start))
    {
        Some((_, name)) => format!("this is {name}; save it as PNG or JPEG"),
        None => "this is not a PNG or JPEG file; save it as one".into(),
    }
}

fn damaged(format: &str, cause: impl Display) -> Error {
    let message = format!("the {format} file is damaged or cut short: {cause}");
    Error::new(ErrorKind::Image, message)
}

fn decode_png(bytes: &[u8]) -> Result<Image, Error> {
    let damaged = |cause| damaged("PNG", cause);
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    Image::check_size(width, height)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let channels = reader.output_color_type().0.samples();
    let mut samples = vec![0; (width * height) as usize * channels];
    reader.next_frame(&mut samples).map_err(damaged)?;
    let pixels = samples.chunks_exact(channels).map(to_rgba);
    Image::from_pixels(width, height, pixels.collect())
}

fn to_rgba(samples: &[u8]) -> Rgba {
    match *samples {
        [gray] => [gray, gray, gray, 255],
        [gray, alpha] => [gray, gray, gray, alpha],
        [red, green, blue] => [red, green, blue, 255],
        [red, green, blue, alpha] => [red, green, blue, alpha],
        _ => unreachable!("a pixel has one to four samples"),
    }
}

fn decode_jpeg(bytes: &[u8]) -> Result<Image, Error> {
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
