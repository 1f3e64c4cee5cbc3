//! A model as its files describe it, whatever their format.

use std::fmt;
use std::path::{Path, PathBuf};

use nds_gx::gx::Wrap;

use super::error::{Error, Warnings};
use super::read;
use super::vector::Vector;

/// The most triangles that a model may have; a face of n corners counts as n − 2.
pub const MAX_TRIANGLES: usize = 500_000;

/// The most corners that one face may have.
pub const MAX_FACE_CORNERS: usize = 4096;

/// The most bytes that a model's files may hold together, image files apart.
pub const MAX_MODEL_BYTES: u64 = 128 << 20;

/// A model read from OBJ or glTF: triangles in the scene's space, and their materials.
#[derive(Clone)]
pub struct Model {
    pub(crate) path: PathBuf,
    pub(crate) triangles: Vec<Triangle>,
    pub(crate) materials: Vec<Material>,
    pub(crate) images: Vec<ImageSource>,
    pub(crate) sources: Vec<PathBuf>,
    pub(crate) warnings: Warnings,
}

impl Model {
    /// Reads an `.obj`, `.gltf` or `.glb` file, and the files that it names.
    ///
    /// # Errors
    ///
    /// If a file is malformed, needs a glTF extension that is not supported, or is past
    /// [`MAX_TRIANGLES`], [`MAX_FACE_CORNERS`] or [`MAX_MODEL_BYTES`]. A missing MTL file or
    /// texture is only one of the [`warnings`](Self::warnings).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        read::model(path.as_ref())
    }

    /// Whether the name ends as those of the files that [`open`](Self::open) reads.
    pub fn is_model_path(path: impl AsRef<Path>) -> bool {
        read::Format::of(path.as_ref()).is_some()
    }

    /// What was missing or left out.
    pub fn warnings(&self) -> &[String] {
        self.warnings.as_slice()
    }

    /// The files that the model is made of, and the folders of those that were missing: what to
    /// watch for changes.
    pub fn sources(&self) -> &[PathBuf] {
        &self.sources
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("path", &self.path)
            .field("triangles", &self.triangles.len())
            .field("materials", &self.materials)
            .finish_non_exhaustive()
    }
}

/// Anticlockwise, seen from the front.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Triangle {
    pub corners: [Corner; 3],
    pub material: usize,
    /// The same for all triangles that were cut from one face of the file.
    pub face: usize,
}

impl Triangle {
    pub fn positions(&self) -> [Vector; 3] {
        self.corners.map(|corner| corner.position)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Corner {
    pub position: Vector,
    /// Of length 1. While reading, zero stands for a missing one.
    pub normal: Vector,
    /// From the image's top left corner, in units of its sides.
    pub uv: Option<[f64; 2]>,
    /// sRGB, from 0 to 1.
    pub color: Vector,
}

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
    Embedded { name: String, bytes: Vec<u8> },
}
