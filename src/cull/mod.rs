//! Culling that never changes the picture.
//!
//! Nothing that the hardware would store is dropped, its rounding included. All of it is integer
//! arithmetic, without a heap. `docs/culling.md` is the guide, and derives the margin.
//!
//! | To | Use |
//! |---|---|
//! | bound an object | [`RangeCube`], [`Sphere`] |
//! | test a few objects | [`ViewVolume`], and [`ExactVolume`] or [`TwoProjections`] |
//! | cull a world | [`Hierarchy`], [`VisibleSet`] |
//! | spend less on what is far | [`DetailLevels`], [`PolygonBudget`] |
//! | skip what faces away | [`NormalCone`], [`Viewpoint`] |
//! | know what the hardware will store | [`Clipper`], [`RamCounter`] |
//! | shoot and pick | [`Segment`] |

mod budget;
mod clipper;
mod cone;
mod containment;
mod counter;
mod cube;
mod detail;
mod error;
mod exact;
mod hierarchy;
mod kernel;
mod list;
mod margin;
mod order;
mod oriented;
mod plane;
mod projections;
mod ray;
mod shadow;
mod sphere;
mod viewpoint;
mod volume;

pub use budget::PolygonBudget;
pub use clipper::{ClippedPolygon, ClippedVertex, Clipper, Corner, ScreenPoint};
pub use cone::NormalCone;
pub use containment::Containment;
pub use counter::RamCounter;
pub use cube::RangeCube;
pub use detail::DetailLevels;
pub use error::{MAX_OBJECTS, TooManyObjects};
pub use exact::ExactVolume;
pub use hierarchy::{Hierarchy, Node, OwnedHierarchy};
pub use list::ListBoundsError;
pub use margin::CLIP_MARGIN;
pub use order::{Visible, VisibleSet};
pub use projections::TwoProjections;
pub use ray::{Hit, Plane, Quad, Segment, Shape, Triangle};
pub use sphere::Sphere;
pub use viewpoint::Viewpoint;
pub use volume::ViewVolume;

pub use crate::gx::pipeline::Facing;
