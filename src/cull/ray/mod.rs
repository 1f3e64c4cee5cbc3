//! Segments against shapes, by exact signs. `docs/polygons.md` defines the touching cases.

mod cube;
mod exact;
mod pick;
mod plane;
mod polygon;

pub use plane::Plane;
pub use polygon::{Quad, Triangle};

use crate::math::{Fixed, Vec3};

/// The points from `start` to `end`, both included: a ray with a length.
///
/// ```
/// use nds_gx::cull::{RangeCube, Segment};
/// use nds_gx::vec3;
///
/// let shot = Segment::new(vec3!(0, 1, 0), vec3!(0, 1, -16));
/// let wall = RangeCube::new(vec3!(-5, 0, -5), vec3!(5, 3, -4));
/// assert_eq!(shot.hit(&wall).unwrap().point(), vec3!(0, 1, -4));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "Ray")]
pub struct Segment {
    /// Where it starts.
    pub start: Vec3,
    /// Where it ends. If that is at its start, the segment is a point.
    pub end: Vec3,
}

impl Segment {
    /// The segment from `start` to `end`.
    #[inline]
    pub const fn new(start: Vec3, end: Vec3) -> Self {
        Self { start, end }
    }

    /// Where the segment first meets `shape`. Whether it does is exact, and touching counts.
    #[inline]
    pub fn hit(&self, shape: &impl Shape) -> Option<Hit> {
        shape.first_hit(self)
    }

    /// The hit at `progress` 2³¹ths of the way.
    fn hit_at(&self, progress: u32) -> Hit {
        let along = |start: Fixed, end: Fixed| {
            let step = ((end.wide() - start.wide()) * i64::from(progress) + (1 << 30)) >> 31;
            Fixed::narrow(start.wide() + step)
        };
        let Self { start, end } = *self;
        let point = Vec3::new(
            along(start.x, end.x),
            along(start.y, end.y),
            along(start.z, end.z),
        );
        Hit {
            progress,
            point: point.to_bits(),
        }
    }
}

/// Something that a [`Segment`] can meet.
pub trait Shape {
    /// Where `segment` first meets this shape.
    fn first_hit(&self, segment: &Segment) -> Option<Hit>;
}

impl<S: Shape + ?Sized> Shape for &S {
    #[inline]
    fn first_hit(&self, segment: &Segment) -> Option<Hit> {
        S::first_hit(self, segment)
    }
}

/// The nearest hit on any of the shapes.
impl<S: Shape> Shape for [S] {
    fn first_hit(&self, segment: &Segment) -> Option<Hit> {
        segment.pick(self).map(|(_, hit)| hit)
    }
}

/// Where a [`Segment`] meets a shape. Hits of one segment are ordered from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Hit {
    /// In 2³¹ths of the segment, rounded down: two steps of the longest segment there can be.
    progress: u32,
    point: [i32; 3],
}

impl Hit {
    /// The point, rounded.
    #[inline]
    pub const fn point(self) -> Vec3 {
        Vec3::from_bits(self.point)
    }

    /// How far along the segment it is, from 0 to 1, rounded down.
    #[inline]
    pub const fn fraction(self) -> Fixed {
        Fixed::from_bits((self.progress >> 19) as i32)
    }
}
