//! Texels and palettes that a program computes, at compile time or later.

use crate::gx::{Rgb15, TextureFormat};

/// Packs colours two to a word: a palette, or opaque texels of the direct format.
///
/// # Panics
///
/// Unless `WORDS` is half the number of colours, rounded up. In a constant, that is a compile error.
#[track_caller]
pub const fn pack_colors<const WORDS: usize>(colors: &[Rgb15]) -> [u32; WORDS] {
    const OPAQUE: u32 = 1 << 15;
    assert!(
        WORDS == colors.len().div_ceil(2),
        "two colours take one word"
    );
    let mut words = [0; WORDS];
    let mut index = 0;
    while index < colors.len() {
        words[index / 2] |= (OPAQUE | colors[index].to_bits() as u32) << (index % 2 * 16);
        index += 1;
    }
    words
}

/// Packs texels, given a byte each in rows from the top, as a paletted format stores them.
///
/// In the A3I5 and A5I3 formats, a byte has the alpha above the palette index.
///
/// # Panics
///
/// If the format is compressed or has no palette, an index is too large for it, or `WORDS` is not
/// [`texel_words`](super::texel_words). In a constant, that is a compile error.
#[track_caller]
pub const fn pack_indices<const WORDS: usize>(
    format: TextureFormat,
    indices: &[u8],
) -> [u32; WORDS] {
    let paletted = !matches!(
        format,
        TextureFormat::None | TextureFormat::Compressed | TextureFormat::Direct
    );
    assert!(paletted, "this format's texels are not palette indices");
    let bits = format.bits_per_texel() as usize;
    assert!(
        32 * WORDS == indices.len() * bits,
        "the texels take another number of words"
    );
    let mut words = [0; WORDS];
    let (mut rest, mut bit) = (indices, 0);
    while let [index, others @ ..] = rest {
        assert!(
            *index as u32 >> bits == 0,
            "a palette index is too large for the format"
        );
        words[bit / 32] |= (*index as u32) << (bit % 32);
        (rest, bit) = (others, bit + bits);
    }
    words
}
