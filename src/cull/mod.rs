//! Culling that never changes the picture.
//!
//! Nothing that the hardware would store is dropped, its rounding included. All of it is integer
//! arithmetic, without a heap. `docs/culling.md` is the guide.
//!
//! | To | Use |
//! |---|---|
//! | bound an object | [`RangeCube`], which is a bounding box (AABB); [`Sphere`] |
//! | test one object against the view frustum | [`ViewVolume::is_visible_at`], with [`ModelBounds`] |
//! | test many | [`ViewVolume::cull_packed`], with [`PackedCube`] |
//! | cull a world, and order it | [`PackedHierarchy`], [`DistanceBuckets`] |
//! | do so with exact boxes and distances | [`Hierarchy`], [`VisibleSet`] |
//! | test more tightly | [`ExactVolume`], [`TwoProjections`] |
//! | spend less on what is far | [`DetailLevels`], [`PolygonBudget`] |
//! | skip what faces away | [`NormalCone`], [`Viewpoint`] |
//! | know what the hardware will store | [`Clipper`], [`RamCounter`] |
//! | shoot and pick | [`Segment`] |

mod best;
mod buckets;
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
mod median;
mod object;
mod order;
mod oriented;
mod packed;
mod plane;
mod projections;
mod ray;
mod scaled_planes;
mod shadow;
mod sphere;
mod viewpoint;
mod volume;

pub use buckets::{DistanceBuckets, NearToFar};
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
pub use object::ModelBounds;
pub use order::{Visible, VisibleSet};
pub use packed::{CubeGrid, PackedCube, PackedHierarchy, PackedHierarchyBuf, PackedHierarchyError};
pub use projections::TwoProjections;
pub use ray::{Hit, Plane, Quad, Segment, Shape, Triangle};
pub use sphere::Sphere;
pub use viewpoint::Viewpoint;
pub use volume::ViewVolume;

pub use crate::gx::pipeline::Facing;
