//! Decodes the images that a model names.

use std::path::Path;

use crate::mesh::scene::{AlphaUse, ImageSource, MaskChannel};
use crate::texture::{self, Image};

impl ImageSource {
    pub fn name(&self) -> String {
        match self {
            Self::File(path)
            | Self::Masked {
                color: Some(path), ..
            }
            | Self::Masked { mask: path, .. } => {
                path.file_name().unwrap_or_default().display().to_string()
            }
            Self::Embedded { name, .. } | Self::Missing { name, .. } => name.clone(),
        }
    }

    pub fn decode(&self, alpha_use: AlphaUse) -> Result<Image, String> {
        let mut image = match self {
            Self::File(path) => open(path)?,
            Self::Embedded { name, bytes } => {
                Image::decode(bytes).map_err(|error| format!("texture `{name}`: {error}"))?
            }
            Self::Missing { name, .. } => return Err(format!("texture `{name}` is missing")),
            Self::Masked {
                color,
                mask,
                channel,
            } => masked(
                color.as_deref().map(open).transpose()?,
                open(mask)?,
                *channel,
            ),
        };
        for pixel in image.pixels_mut() {
            pixel[3] = alpha_use.apply(pixel[3]);
        }
        Ok(image)
    }
}

fn open(path: &Path) -> Result<Image, String> {
    Image::open(path).map_err(|error| error.to_string())
}

fn masked(color: Option<Image>, mut mask: Image, channel: MaskChannel) -> Image {
    let has_alpha = mask.pixels().iter().any(|pixel| pixel[3] != u8::MAX);
    for pixel in mask.pixels_mut() {
        let [red, green, blue, _] = pixel.map(u16::from);
        let alpha = match channel {
            MaskChannel::Index(index) => pixel[index],
            MaskChannel::Auto if has_alpha => pixel[3],
            MaskChannel::Auto | MaskChannel::Brightness => {
                ((3 * red + 6 * green + blue) / 10) as u8
            }
        };
        *pixel = [u8::MAX, u8::MAX, u8::MAX, alpha];
    }
    let Some(color) = color else {
        return mask;
    };
    // At the size of the finer, so that a flat colour keeps its detailed mask.
    let (width, height) = (
        color.width().max(mask.width()),
        color.height().max(mask.height()),
    );
    let [mut color, mask] = [color, mask].map(|image| texture::enlarge(image, width, height));
    for (pixel, mask) in color.pixels_mut().iter_mut().zip(mask.pixels()) {
        // The least, since a mask is often a copy of the image's own alpha.
        pixel[3] = pixel[3].min(mask[3]);
    }
    color
}
