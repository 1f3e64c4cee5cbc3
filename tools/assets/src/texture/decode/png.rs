//! PNG files.

use std::io::Cursor;

use super::samples::{damaged, to_rgba};
use crate::texture::{Error, Image};

pub fn decode(bytes: &[u8]) -> Result<Image, Error> {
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
