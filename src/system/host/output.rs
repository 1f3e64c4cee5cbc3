//! What a program leaves behind when it ends on a PC.

use core::error::Error;
use std::boxed::Box;
use std::path::Path;
use std::vec::Vec;
use std::{eprintln, format, fs};

use super::Engine;
use crate::gx::{SCREEN_HEIGHT, SCREEN_WIDTH};
use crate::hw::Lcd;
use crate::reference::Pixel;

impl Engine {
    pub(super) fn save(&self) -> Result<(), Box<dyn Error>> {
        for finding in self.reference.findings() {
            eprintln!("warning: {finding}");
        }
        if let Some(folder) = &self.options.scene {
            self.reference.save_scene(folder)?;
            eprintln!("Wrote {}", folder.display());
        }
        if let (Some(path), Some(words)) = (&self.options.data, &self.trace.0) {
            let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
            write(path, &bytes)?;
        }
        let mut file = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut file, SCREEN_WIDTH as u32, 2 * SCREEN_HEIGHT as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder
            .write_header()?
            .write_image_data(&self.both_screens())?;
        write(&self.options.screenshot, &file)
    }

    /// RGBA, the top screen first. Nothing is behind the 3D picture, so its alpha only matters
    /// where it is 0, and the black backdrop shows.
    fn both_screens(&self) -> Vec<u8> {
        let shown = |pixel: Pixel| Pixel {
            alpha: 31,
            ..if pixel.alpha == 0 {
                Pixel::default()
            } else {
                pixel
            }
        };
        let mut screens = [
            self.reference.render().pixels().to_vec(),
            self.second_screen.pixels().collect(),
        ];
        if self.lcd == Lcd::Bottom {
            screens.reverse();
        }
        let pixels = screens.into_iter().flatten();
        pixels.flat_map(|pixel| shown(pixel).to_rgba8()).collect()
    }
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), Box<dyn Error>> {
    fs::write(path, bytes).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    eprintln!("Wrote {}", path.display());
    Ok(())
}
