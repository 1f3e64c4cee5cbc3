//! Converts models and images to Nintendo DS meshes and textures, from build.rs or a tool.

// The scene has fields that only some of the features use.
#![cfg_attr(
    not(all(feature = "font", feature = "level")),
    allow(dead_code, unused_imports)
)]

#[cfg(feature = "font")]
pub mod font;
#[cfg(feature = "level")]
pub mod level;
pub mod mesh;
pub mod output;
mod script;
pub mod texture;

/// Compiles and runs the code in the manual's pages about assets.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../../docs/assets.md")]
    mod assets {}
    #[doc = include_str!("../../../docs/animation.md")]
    mod animation {}
    #[doc = include_str!("../../../docs/collision.md")]
    mod collision {}
    #[doc = include_str!("../../../docs/detail.md")]
    mod detail {}
    #[doc = include_str!("../../../docs/levels.md")]
    mod levels {}
    #[doc = include_str!("../../../docs/text.md")]
    mod text {}
    #[doc = include_str!("../../../docs/textures.md")]
    mod textures {}
}
