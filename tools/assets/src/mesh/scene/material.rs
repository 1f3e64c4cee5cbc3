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
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ImageSource {
    File(PathBuf),
    Embedded { name: String, bytes: Arc<[u8]> },
}
