//! A BMFont's picture, and the ways in which it can hold glyphs.

use std::path::{Path, PathBuf};

use super::description::Cell;
use crate::font::Options;
use crate::font::typeface::{CLEAR, Glyph, check_length, ink};
use crate::texture::Image;

pub(super) struct Page {
    pub path: PathBuf,
    image: Image,
    /// With no transparency, a page is light on black.
    is_opaque: bool,
}

impl Page {
    /// Opens the page `name` of the font at `font`.
    pub fn open(font: &Path, name: &str, options: &Options) -> Result<Self, String> {
        let name = name.replace('\\', "/");
        let mut path = font.with_file_name(&name);
        // Some exporters write the path that the page had on the artist's machine.
        if let Some((_, bare)) = name.rsplit_once('/')
            && !path.exists()
            && font.with_file_name(bare).exists()
        {
            path = font.with_file_name(bare);
        }
        let mut image = Image::open(&path).map_err(|error| format!("its page {error}"))?;
        for pixel in image.pixels_mut() {
            if options
                .transparent
                .is_some_and(|key| pixel.starts_with(&key))
            {
                *pixel = CLEAR;
            }
        }
        let is_opaque = image.pixels().iter().all(|pixel| pixel[3] == u8::MAX);
        Ok(Self {
            path,
            image,
            is_opaque,
        })
    }

    pub fn cut(&self, cell: &Cell, has_encoded_outline: bool) -> Result<Glyph, String> {
        let ([left, top], [width, height]) = (cell.corner, cell.size);
        check_length("its width", width, 0)?;
        check_length("its height", height, 0)?;
        let (columns, rows) = (self.image.width() as i32, self.image.height() as i32);
        let is_inside = (0..=columns - width).contains(&left) && (0..=rows - height).contains(&top);
        if !is_inside && width * height != 0 {
            return Err(format!(
                "{width}x{height} at ({left}, {top}) leaves its page of {columns}x{rows}"
            ));
        }
        Ok(Glyph::from_fn(
            cell.size,
            cell.offset,
            cell.advance,
            |x, y| {
                let pixel = self.image.pixels()[((top + y) * columns + left + x) as usize];
                match self.level(pixel, cell.channels) {
                    Some(level) if has_encoded_outline => with_outline(level),
                    Some(level) => ink(level),
                    None => pixel,
                }
            },
        ))
    }

    /// How much of a pixel the glyph covers, if the page holds that and not its colour.
    fn level(&self, [red, green, blue, alpha]: [u8; 4], channels: i32) -> Option<u8> {
        match channels {
            1 => Some(blue),
            2 => Some(green),
            4 => Some(red),
            _ if self.is_opaque => Some(red.max(green).max(blue)),
            8 => Some(alpha),
            _ => None,
        }
    }
}

/// The lower half of the levels is a black outline's opacity, and the upper half the white in it.
fn with_outline(level: u8) -> [u8; 4] {
    match level.checked_sub(128) {
        Some(white) => [2 * white + 1, 2 * white + 1, 2 * white + 1, u8::MAX],
        None => [0, 0, 0, 2 * level],
    }
}
