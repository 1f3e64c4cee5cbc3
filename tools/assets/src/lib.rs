//! Converts models and images to Nintendo DS meshes and textures, from build.rs or a tool.

pub mod mesh;
pub mod output;
mod script;
pub mod texture;

/// Compiles and runs the code in the manual's pages about assets.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../../docs/assets.md")]
    mod assets {}
    #[doc = include_str!("../../../docs/textures.md")]
    mod textures {}
}
