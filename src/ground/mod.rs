//! Tiled ground, flat or with hills, finite or endless, that draws only what the camera sees.
//!
//! A [`Map`] says what lies where, and answers queries for height and rays. A [`Ground`] draws
//! it, with tiles from an [`Atlas`] and quads sized by a [`Detail`] table. A [`FirstPerson`]
//! camera flies over it. For hills, a [`CachedGround`] draws the same in under half the time.
//!
//! [`Footprint`], [`subdivide`], [`DepthCue`] and [`PaletteFog`] work without a ground too, as
//! does [`Fog::linear`](crate::gx::Fog::linear).

mod atlas;
mod cached;
mod chunks;
mod corners;
mod cue;
mod detail;
mod error;
mod first_person;
mod footprint;
mod lattice;
mod levels;
mod map;
mod mesher;
mod orientation;
mod outline;
mod quad_list;
mod ray;
mod relief;
mod seam;
mod shading;
mod shadow;
mod skin;
mod subdivide;
mod surface;
mod terrain;
pub(crate) mod window;
mod world;

pub use atlas::Atlas;
pub use cached::CachedGround;
pub use chunks::GroundChunk;
pub use cue::{DepthCue, PaletteFog};
pub use detail::Detail;
pub use error::GroundError;
pub use first_person::FirstPerson;
pub use footprint::{AxisPlane, Footprint, FootprintRow};
pub use map::Map;
pub use subdivide::{Midpoint, QuadCorner, subdivide};
pub use surface::Surface;
pub use terrain::{Ground, GroundStats};
pub use world::{WorldPoint, WorldView};
