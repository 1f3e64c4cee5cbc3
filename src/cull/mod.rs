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

mod budget;
mod containment;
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
mod shadow;
mod sphere;
mod volume;

pub use budget::PolygonBudget;
pub use containment::Containment;
pub use cube::RangeCube;
pub use detail::DetailLevels;
pub use error::{MAX_OBJECTS, TooManyObjects};
pub use exact::ExactVolume;
pub use hierarchy::{Hierarchy, Node, OwnedHierarchy};
pub use list::ListBoundsError;
pub use margin::CLIP_MARGIN;
pub use order::{Visible, VisibleSet};
pub use projections::TwoProjections;
pub use sphere::Sphere;
pub use volume::ViewVolume;
