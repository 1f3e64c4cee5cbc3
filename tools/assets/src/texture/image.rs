//! Pictures in memory.

use std::collections::HashSet;
use std::fmt;

use super::color::{self, Rgba};
use super::{Error, ErrorKind};

/// A picture with eight bits each of red, green, blue and straight alpha.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    width: u32,
    height: u32,
    pixels: Vec<Rgba>,
}

impl Image {
    /// The longest side of an image, in pixels.
    pub const MAX_SIDE: u32 = 8192;
    /// The largest image file, in bytes.
    pub const MAX_FILE_BYTES: u64 = 256 << 20;

    /// Wraps RGBA pixels, given in rows from the top.
    ///
    /// # Errors
    ///
    /// A side is 0 or over [`MAX_SIDE`](Self::MAX_SIDE), or there are not `width * height` pixels.
    pub fn from_pixels(width: u32, height: u32, pixels: Vec<[u8; 4]>) -> Result<Self, Error> {
        Self::check_size(width, height)?;
        if pixels.len() != (width * height) as usize {
            let message = format!("{} pixels do not make {width}x{height}", pixels.len());
            return Err(Error::new(ErrorKind::Image, message));
        }
        Ok(Self {
            width,
            height,
            pixels,
        })
    }

    pub(super) fn check_size(width: u32, height: u32) -> Result<(), Error> {
        let sides = 1..=Self::MAX_SIDE;
        if sides.contains(&width) && sides.contains(&height) {
            return Ok(());
        }
        let limit = Self::MAX_SIDE;
        let message = format!(
            "the image is {width}x{height}, and sides of 1 to {limit} pixels are read; \
             scale it in an image editor"
        );
        Err(Error::new(ErrorKind::Image, message))
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The RGBA pixels, in rows from the top.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// The pixels, for editing.
    pub fn pixels_mut(&mut self) -> &mut [[u8; 4]] {
        &mut self.pixels
    }

    /// The bytes of a PNG file of this picture.
    pub fn to_png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgba);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(self.pixels.as_flattened()))
            .expect("an image has a valid size, and a vector takes any write");
        bytes
    }

    /// Whether any pixel is neither opaque nor clear, in five bits of alpha.
    pub(super) fn is_translucent(&self) -> bool {
        let partial = 1..color::MAX_LEVEL;
        let mut alphas = self.pixels.iter().map(|pixel| color::alpha_level(pixel[3]));
        alphas.any(|alpha| partial.contains(&alpha))
    }

    /// Whether it has few enough colours for a palette, so that a new one would be out of place.
    pub(super) fn is_pixel_art(&self) -> bool {
        let mut colors = HashSet::new();
        let mut visible = self
            .pixels
            .chunk_by(PartialEq::eq)
            .filter(|run| run[0][3] != 0);
        visible.all(|run| !colors.insert(run[0]) || colors.len() <= 256)
    }

    /// Art drawn in 15-bit colour means its levels, however its editor widened them to eight
    /// bits. Replaces such colours by the screen's, so that they convert without error.
    pub(super) fn snap_15_bit_art(&mut self) {
        let widenings: [fn(u8) -> u8; 4] = [
            color::repeat_bits,
            |level| level << 3,
            |level| ((u16::from(level) * 255 + 15) / 31) as u8,
            |level| (u16::from(level) * 255 / 31) as u8,
        ];
        let mut used = [false; 256];
        for pixel in self.pixels.iter().filter(|pixel| pixel[3] != 0) {
            for &value in &pixel[..3] {
                used[usize::from(value)] = true;
            }
        }
        let values = || (0..=u8::MAX).filter(|&value| used[usize::from(value)]);
        if widenings
            .iter()
            .any(|widen| values().all(|value| widen(value >> 3) == value))
        {
            for value in self.pixels.iter_mut().flat_map(|pixel| &mut pixel[..3]) {
                *value = color::shown_level(*value >> 3);
            }
        }
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({}x{})", self.width, self.height)
    }
}
