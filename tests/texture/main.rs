//! Texture data, the VRAM allocator and the upload queue.

#[path = "../common/mod.rs"]
mod common;

mod allocator;
mod console;
mod data;
mod owned;
mod uploads;

use nds_gx::gx::TextureFormat;
use nds_gx::texture::{TextureData, texel_words};

const KIB: u32 = 1024;

/// A texture with a 16-colour palette, both taken from the start of `words`.
fn texture(format: TextureFormat, width: u32, height: u32, words: &[u32]) -> TextureData<'_> {
    let texels = &words[..texel_words(format, width, height)];
    TextureData::new(format, width, height, texels, &words[..8])
}

/// Enough random words for any texture, with some to spare.
fn noise() -> Vec<u32> {
    let mut rng = common::Rng::new(7);
    (0..140_000).map(|_| rng.u32()).collect()
}
