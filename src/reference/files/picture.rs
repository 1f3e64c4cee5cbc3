//! Images as PNG files.

use std::io::Cursor;
use std::path::Path;
use std::vec;
use std::vec::Vec;

use png::{ColorType, Transformations};

use super::{FileError, disk};
use crate::reference::{Image, Pixel};

/// Several times what a screenshot takes uncompressed at 16 bits a channel.
const MAX_PNG_BYTES: usize = 4 << 20;

/// A PNG file of `height` rows as wide as the screen.
pub(crate) fn encode_png(height: usize, rgba: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, Image::WIDTH as u32, height as u32);
    encoder.set_color(ColorType::Rgba);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(rgba)?;
        writer.finish()
    });
    written.expect("the size is right, and writing to memory cannot fail");
    file
}

impl Image {
    /// The image as a PNG file, with the channels of [`to_rgba8`](Self::to_rgba8).
    pub fn to_png(&self) -> Vec<u8> {
        encode_png(Self::HEIGHT, &self.to_rgba8())
    }

    /// Writes a PNG file, and creates its folder if need be.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. An older file is then left as it was.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        disk::write_all(&[(path.as_ref().into(), self.to_png())])
    }

    /// Reads a PNG file of any colour type, and keeps the high bits of each channel.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no PNG, or is not 256×192.
    pub fn load_png(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        let invalid = |error| FileError::new(path, format_args!("not a valid PNG file: {error}"));
        let mut decoder = png::Decoder::new(Cursor::new(disk::read(path, MAX_PNG_BYTES)?));
        decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
        let mut reader = decoder.read_info().map_err(invalid)?;

        let (width, height) = reader.info().size();
        if (width as usize, height as usize) != (Self::WIDTH, Self::HEIGHT) {
            return Err(FileError::new(
                path,
                format_args!("the picture is {width}×{height}, not 256×192"),
            ));
        }
        let channels = reader.output_color_type().0.samples();
        let mut samples = vec![0; Self::WIDTH * Self::HEIGHT * channels];
        reader.next_frame(&mut samples).map_err(invalid)?;
        Ok(Self::new(
            samples.chunks_exact(channels).map(narrow).collect(),
        ))
    }
}

/// From grey and alpha, or from red, green, blue and alpha.
fn narrow(samples: &[u8]) -> Pixel {
    let last = samples.len() - 1;
    let color = |channel: usize| samples[channel.min(last - 1)] >> 2;
    Pixel {
        red: color(0),
        green: color(1),
        blue: color(2),
        alpha: samples[last] >> 3,
    }
}
