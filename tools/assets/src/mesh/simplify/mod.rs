//! Makes coarser versions of a mesh, and measures how wrong each one looks.
//!
//! Every change is judged by what it does to small, lit pictures of the mesh, so silhouettes,
//! colours, shading and hidden faces all count in one unit: the area that looks wrong.
//!
//! [`dense`] first thins a very fine mesh. [`surface`] welds the triangles, and [`seams`] puts a
//! [`hold`] on the edges of tiles. [`views`] chooses directions and poses, which [`raster`] draws on
//! a [`canvas`]. [`reduce`] makes the cheapest [`collapse`]s, [`pairs`] joins what is left into
//! quads, and [`ranking`] picks the stages that are worth keeping as [`levels`].
//! [`versions`] applies a model's options, and an artist's [`names`].

mod appearance;
mod canvas;
mod collapse;
mod dense;
mod hold;
mod levels;
mod names;
mod pairs;
mod ranking;
mod raster;
mod reduce;
mod rig;
mod seams;
mod settings;
mod surface;
mod versions;
mod views;

#[cfg(feature = "level")]
pub(crate) use self::{appearance::Appearance, levels::chain, settings::Settings};
pub(crate) use self::{names::split_level_name, versions::versions};
