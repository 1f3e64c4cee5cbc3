//! Materials, reduced to what the DS can show, and the images that they name.

use std::path::PathBuf;
use std::sync::Arc;

use nds_gx::gx::Wrap;

use super::property::Properties;
use crate::mesh::vector::Vector;

/// Colours are sRGB, from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Material {
    pub name: String,
    pub color: Vector,
    pub emission: Vector,
    pub alpha: f64,
    /// Nothing of it shows, so its triangles are dropped after reading.
    pub cut_out: bool,
    pub double_sided: bool,
    pub unlit: bool,
    pub texture: Option<TextureUse>,
    pub properties: Properties,
}

impl Material {
    /// White, opaque and untextured.
    pub fn plain(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            color: Vector::ONE,
            emission: Vector::ZERO,
            alpha: 1.0,
            cut_out: false,
            double_sided: false,
            unlit: false,
            texture: None,
            properties: Properties::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextureUse {
    /// An index into the model's images.
    pub image: usize,
    pub wrap: [Wrap; 2],
    pub alpha: AlphaUse,
}

/// What a material makes of its image's alpha, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum AlphaUse {
    Ignore,
    /// Texels below this alpha are holes, and the rest are opaque.
    Cut(u8),
    Blend,
}

impl AlphaUse {
    pub fn apply(self, alpha: u8) -> u8 {
        match self {
            Self::Cut(least) if alpha < least => 0,
            Self::Ignore | Self::Cut(_) => u8::MAX,
            Self::Blend => alpha,
        }
    }
}

/// An image that is not decoded yet, since a plain list may never need it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ImageSource {
    File(PathBuf),
    Embedded {
        name: String,
        bytes: Arc<[u8]>,
    },
    /// The warning that says so is among the scene's.
    Missing {
        name: String,
        warning: String,
    },
    /// An image, or else white, whose alpha is multiplied by a channel of another.
    Masked {
        color: Option<PathBuf>,
        mask: PathBuf,
        channel: MaskChannel,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MaskChannel {
    /// Alpha if the image has any, and otherwise brightness.
    Auto,
    Brightness,
    /// Red, green, blue or alpha.
    Index(usize),
}

/// From linear light, as in glTF's colours, to what images and the DS's screen use.
pub(crate) fn to_srgb(linear: Vector) -> Vector {
    linear.map(|value| match value {
        ..0.003_130_8 => 12.92 * value.max(0.0),
        1.0.. => 1.0,
        _ => 1.055 * value.powf(1.0 / 2.4) - 0.055,
    })
}
