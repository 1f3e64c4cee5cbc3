//! The result of a conversion.

use std::fmt;

use nds_gx::gx::TextureFormat;
use nds_gx::texture::TextureData;

use super::encoded::Encoded;
use super::quality::Quality;
use super::{Image, color, format_name};

/// A converted texture. It displays as a one-line report.
#[derive(Clone)]
pub struct Converted {
    words: Vec<u32>,
    preview: Image,
    pub(super) quality: Quality,
    pub(super) note: Option<String>,
    pub(super) resized: Option<Resized>,
}

#[derive(Clone, Copy)]
pub(super) struct Resized {
    pub from: (u32, u32),
    /// Whether pixels were averaged, rather than repeated.
    pub blended: bool,
}

impl Converted {
    pub(super) fn new(source: &Image, format: TextureFormat, encoded: Encoded) -> Self {
        let mut texels = pack(&encoded.texels, format.bits_per_texel());
        texels.extend(pack(&encoded.descriptors, 16));
        let palette: Vec<_> = encoded.palette.into_iter().map(color::to_bits).collect();
        let palette = pack(&palette, 16);
        let data = TextureData::new(format, source.width(), source.height(), &texels, &palette)
            .with_transparent_zero(encoded.transparent_zero);
        Self {
            words: data.file_words().collect(),
            quality: Quality::measure(source, &encoded.shown),
            preview: encoded.shown,
            note: None,
            resized: None,
        }
    }

    /// The texture file, as [`TextureData::parse`] takes it.
    pub fn words(&self) -> &[u32] {
        &self.words
    }

    /// The texture file, as it is stored.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.words
            .iter()
            .flat_map(|word| word.to_le_bytes())
            .collect()
    }

    /// The texture, ready to load.
    pub fn data(&self) -> TextureData<'_> {
        TextureData::parse(&self.words).expect("the words were written from a `TextureData`")
    }

    /// The width in texels, after any resizing.
    pub fn width(&self) -> u32 {
        self.preview.width()
    }

    /// The height in texels, after any resizing.
    pub fn height(&self) -> u32 {
        self.preview.height()
    }

    /// The picture as the console shows it.
    pub fn preview(&self) -> &Image {
        &self.preview
    }

    /// The peak signal-to-noise ratio against the (resized) image, in decibels.
    ///
    /// Rounding 24-bit colour to 15 bits alone gives about 40.
    pub fn psnr(&self) -> f64 {
        self.quality.psnr
    }

    /// The largest error in any channel of any texel, out of 255.
    pub fn worst_error(&self) -> u8 {
        self.quality.worst
    }

    /// Whether every texel is its pixel of the (resized) image, rounded to five bits a channel.
    pub fn is_lossless(&self) -> bool {
        self.quality.lossless
    }

    /// If fitting resized the image, a sentence that says so and why.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// The size of the image, if it was enlarged by repeating pixels.
    pub(crate) fn enlarged_from(&self) -> Option<[u32; 2]> {
        let resized = self.resized.filter(|resized| !resized.blended)?;
        Some(resized.from.into())
    }

    pub(super) fn total_bytes(&self) -> u32 {
        self.data().texture_bytes() + self.data().palette_bytes()
    }
}

/// Values of `bits` each in words, the first in the lowest bits.
fn pack(values: &[u16], bits: u32) -> Vec<u32> {
    let word = |values: &[u16]| {
        values
            .iter()
            .rfold(0, |word, &value| word << bits | u32::from(value))
    };
    values.chunks((32 / bits) as usize).map(word).collect()
}

impl fmt::Display for Converted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let data = self.data();
        write!(
            f,
            "{}x{} {}, ",
            self.width(),
            self.height(),
            format_name(data.format())
        )?;
        write!(
            f,
            "{} bytes + {} of palette, ",
            data.texture_bytes(),
            data.palette_bytes()
        )?;
        if let Some(Resized {
            from: (width, height),
            blended: true,
        }) = self.resized
            && self.quality.lossless
        {
            return write!(f, "blended from {width}x{height}, with no further loss");
        }
        match self.quality {
            Quality { worst: 0, .. } => write!(f, "lossless"),
            Quality {
                lossless: true,
                psnr,
                ..
            } => write!(f, "lossless in 15-bit colour ({psnr:.1} dB)"),
            Quality { psnr, worst, .. } => write!(f, "PSNR {psnr:.1} dB, worst error {worst}/255"),
        }
    }
}

impl fmt::Debug for Converted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Converted({self})")
    }
}
