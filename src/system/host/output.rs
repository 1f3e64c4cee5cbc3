//! What a program leaves behind when it ends on a PC.

use std::eprintln;
use std::path::Path;
use std::vec::Vec;

use super::Engine;
use crate::gx::SCREEN_HEIGHT;
use crate::hw::Lcd;
use crate::reference::files::{encode_png, write_all};
use crate::reference::{FileError, Pixel};

impl Engine {
    pub(super) fn save(&self) -> Result<(), FileError> {
        for finding in self.reference.findings() {
            eprintln!("warning: {finding}");
        }
        if let Some(folder) = &self.options.scene {
            self.reference.save_scene(folder)?;
            eprintln!("Wrote {}", folder.display());
        }
        if let (Some(path), Some(words)) = (&self.options.data, &self.trace.0) {
            let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
            write(path, bytes)?;
        }
        write(
            &self.options.screenshot,
            encode_png(2 * SCREEN_HEIGHT, &self.both_screens()),
        )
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

fn write(path: &Path, bytes: Vec<u8>) -> Result<(), FileError> {
    write_all(&[(path.into(), bytes)])?;
    eprintln!("Wrote {}", path.display());
    Ok(())
}
