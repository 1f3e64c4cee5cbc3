//! Drawing on a bitmap layer.

use core::fmt;
use core::ops::Range;

use super::setup::{OPAQUE, PixelCell};
use super::{DisplayError, Video};
use crate::gx::{Rgb15, TextureFormat};
use crate::texture::TextureData;

const SIDE: i32 = 256;

/// The pixels of a [`BitmapLayer`](super::BitmapLayer), with (0, 0) at the top left.
///
/// A colour is an [`Rgb15`], or `None` for transparent. What falls outside is left out. Drawing
/// shows at once, so overwrite what has changed rather than clear each frame, which flickers.
pub struct Canvas<'a, G: Video> {
    pixels: &'a [G::Pixel],
}

impl<'a, G: Video> Canvas<'a, G> {
    /// Pixels in a row.
    pub const WIDTH: i32 = SIDE;
    /// Rows of pixels. The screen shows 192 of them.
    pub const HEIGHT: i32 = SIDE;

    pub(super) fn new(pixels: &'a [G::Pixel]) -> Self {
        Self { pixels }
    }

    /// The colour of a pixel, unless it is transparent or outside.
    pub fn pixel(&self, x: i32, y: i32) -> Option<Rgb15> {
        decode(self.cell(x, y)?.get())
    }

    /// Sets one pixel.
    #[inline]
    pub fn set_pixel(&mut self, x: i32, y: i32, color: impl Into<Option<Rgb15>>) {
        if let Some(cell) = self.cell(x, y) {
            cell.set(encode(color.into()));
        }
    }

    /// Sets every pixel.
    pub fn fill(&mut self, color: impl Into<Option<Rgb15>>) {
        self.fill_rectangle(0..SIDE, 0..SIDE, color);
    }

    /// Sets the pixels in columns `x` of rows `y`.
    pub fn fill_rectangle(
        &mut self,
        x: Range<i32>,
        y: Range<i32>,
        color: impl Into<Option<Rgb15>>,
    ) {
        let color = color.into();
        self.paint(x, y, |_, _| color);
    }

    /// Sets each pixel in columns `x` of rows `y` to what `color` gives for its place.
    pub fn paint<C: Into<Option<Rgb15>>>(
        &mut self,
        x: Range<i32>,
        y: Range<i32>,
        mut color: impl FnMut(i32, i32) -> C,
    ) {
        let (columns, rows) = (inside(x), inside(y));
        for (y, row) in self
            .pixels
            .chunks(SIDE as usize)
            .enumerate()
            .take(rows.end)
            .skip(rows.start)
        {
            for (x, cell) in columns.clone().zip(&row[columns.start..]) {
                cell.set(encode(color(x as i32, y as i32).into()));
            }
        }
    }

    /// Copies a texture, with its transparent texels, so that its top left is at (`x`, `y`). That
    /// is the way to show an image file: convert it as any texture, and include it.
    ///
    /// # Errors
    ///
    /// The texture is compressed, or has more than one bit of alpha.
    pub fn copy_texture(
        &mut self,
        x: i32,
        y: i32,
        texture: &TextureData<'_>,
    ) -> Result<(), DisplayError> {
        use TextureFormat::{Direct, Palette4, Palette16, Palette256};
        let format = texture.format();
        if !matches!(format, Direct | Palette4 | Palette16 | Palette256) {
            return Err(DisplayError::Format(format));
        }
        let (width, height) = (texture.width() as i32, texture.height() as i32);
        let (columns, rows) = (x..x.saturating_add(width), y..y.saturating_add(height));
        self.paint(columns, rows, |column, row| {
            let index = (row - y) * width + (column - x);
            match field(texture.texels(), index as u32, format.bits_per_texel())? {
                texel if format == Direct => decode(texel),
                0 if texture.params().transparent_zero() => None,
                texel => field(texture.palette(), texel.into(), 16).map(Rgb15::from_bits),
            }
        });
        Ok(())
    }

    #[inline]
    fn cell(&self, x: i32, y: i32) -> Option<&G::Pixel> {
        let (x, y) = (u8::try_from(x).ok()?, u8::try_from(y).ok()?);
        self.pixels.get(usize::from(u16::from_le_bytes([x, y])))
    }
}

impl<G: Video> fmt::Debug for Canvas<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Canvas").finish_non_exhaustive()
    }
}

fn inside(range: Range<i32>) -> Range<usize> {
    range.start.clamp(0, SIDE) as usize..range.end.clamp(0, SIDE) as usize
}

/// One of the numbers of `bits` bits that are packed into `words`.
#[inline]
fn field(words: &[u32], index: u32, bits: u32) -> Option<u16> {
    let position = index * bits;
    let word = words.get(position as usize / 32)?;
    Some((word >> (position % 32) & ((1 << bits) - 1)) as u16)
}

#[inline]
fn encode(color: Option<Rgb15>) -> u16 {
    color.map_or(0, |color| color.to_bits() | OPAQUE)
}

#[inline]
fn decode(bits: u16) -> Option<Rgb15> {
    (bits & OPAQUE != 0).then_some(Rgb15::from_bits(bits))
}
