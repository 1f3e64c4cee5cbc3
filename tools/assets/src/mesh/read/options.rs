//! The options that bear on reading a model.

use std::path::PathBuf;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadOptions {
    pub search_folders: Vec<PathBuf>,
    pub mtl_colors: ColorSpace,
}

/// What the numbers of an MTL file's colours mean. The format does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "gamma")]
pub enum ColorSpace {
    /// Linear if the file's opening comments name Blender, and otherwise sRGB.
    #[default]
    Auto,
    /// Amounts of light, as in glTF.
    Linear,
    /// Values for the screen, as in an image.
    Srgb,
}
