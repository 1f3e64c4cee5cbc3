//! PNG files: icons in, screenshots out.

use std::io::Cursor;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::files;

#[derive(Clone, Default)]
pub struct Picture {
    pub width: usize,
    /// RGBA, row by row.
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// Reads a PNG file that must have the given width and height.
    pub fn read(path: &Path, size: (usize, usize)) -> Result<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(files::read(path)?));
        let to_alpha8 = png::Transformations::ALPHA | png::Transformations::STRIP_16;
        decoder.set_transformations(to_alpha8);
        let mut reader = decoder.read_info()?;
        let (width, height) = (reader.info().width as usize, reader.info().height as usize);
        ensure!(
            (width, height) == size,
            "it is {width}×{height} pixels, not {}×{}",
            size.0,
            size.1
        );
        let mut bytes = vec![0; width * height * 4];
        let frame = reader.next_frame(&mut bytes)?;
        let pixels = bytes[..frame.buffer_size()].chunks(frame.color_type.samples());
        let pixels = pixels.map(|pixel| match *pixel {
            [gray, alpha] => [gray, gray, gray, alpha],
            _ => [pixel[0], pixel[1], pixel[2], pixel[3]],
        });
        let pixels = pixels.collect();
        Ok(Self { width, pixels })
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        ensure!(!self.pixels.is_empty(), "the emulator has shown no frame");
        let mut bytes = Vec::new();
        let height = self.pixels.len() / self.width;
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        files::write(path, &bytes)
    }
}
