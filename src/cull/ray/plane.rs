//! Planes.

use core::cmp::Ordering;

use super::exact::{self, Exact};
use super::{Hit, Segment, Shape};
use crate::math::Vec3;

/// An endless plane, held exactly. A segment that lies in it meets it at its start.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Plane {
    point: Vec3,
    normal: Exact,
}

impl Plane {
    /// The plane through `point` that faces along `normal`, or `None` if that is zero.
    pub fn new(point: Vec3, normal: Vec3) -> Option<Self> {
        Self::facing(point, exact::between(Vec3::ZERO, normal))
    }

    /// The plane through three points, which run anticlockwise on its front, or `None` if they
    /// are in line.
    pub fn through(points: [Vec3; 3]) -> Option<Self> {
        Self::facing(points[0], exact::normal(points))
    }

    /// `Greater` for a point in front of the plane, `Equal` for one on it, `Less` for one behind.
    pub fn side(&self, point: Vec3) -> Ordering {
        self.height(point).cmp(&0)
    }

    /// The distance to `point`, times the length of the normal.
    pub(super) fn height(&self, point: Vec3) -> i128 {
        exact::dot(&self.normal, &exact::between(self.point, point))
    }

    fn facing(point: Vec3, normal: Exact) -> Option<Self> {
        (normal != exact::ZERO).then_some(Self { point, normal })
    }
}

impl Shape for Plane {
    fn first_hit(&self, segment: &Segment) -> Option<Hit> {
        let progress = match (self.height(segment.start), self.height(segment.end)) {
            (0, _) => 0,
            (start, end) if start == end => return None,
            (start, end) => exact::progress(start, start - end)?,
        };
        Some(segment.hit_at(progress))
    }
}
