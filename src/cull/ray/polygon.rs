//! Triangles and quads.

use super::exact::{self, Exact, ZERO, between, cross, dot};
use super::{Hit, Plane, Segment, Shape};
use crate::math::Vec3;

/// A triangle with its edges, solid from both sides. With its corners in line, it is the
/// segment or the point that they cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Triangle(pub [Vec3; 3]);

/// A quad, with its corners in order round it. It is its two [`triangles`](Self::triangles).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Quad(pub [Vec3; 4]);

impl Triangle {
    /// Whether `point` is exactly on the triangle. For a point that is only near its plane, use
    /// [`covers`](Self::covers).
    pub fn contains(&self, point: Vec3) -> bool {
        match Plane::through(self.0) {
            Some(plane) => plane.height(point) == 0 && self.surrounds_in_plane(point),
            None => self.edges().iter().any(|edge| is_on(edge, point)),
        }
    }

    /// Whether `point` is in the triangle when both are seen along `direction`: with
    /// [`Vec3::Y`], whether it is over or under a floor. Seen edge-on, a triangle covers nothing.
    pub fn covers(&self, point: Vec3, direction: Vec3) -> bool {
        self.surrounds(point, &between(Vec3::ZERO, direction))
    }

    fn surrounds_in_plane(&self, point: Vec3) -> bool {
        let mut direction = ZERO;
        direction[exact::main_axis(&exact::normal(self.0))] = 1;
        self.surrounds(point, &direction)
    }

    /// Whether a line passes all three edges on the same side.
    fn surrounds(&self, point: Vec3, direction: &Exact) -> bool {
        let sides = self
            .edges()
            .map(|edge| dot(direction, &exact::normal([point, edge.start, edge.end])));
        // Edge-on, the sides sum to zero: they are mixed, or all zero.
        sides.iter().any(|&side| side > 0) != sides.iter().any(|&side| side < 0)
    }

    fn edges(&self) -> [Segment; 3] {
        let [a, b, c] = self.0;
        [Segment::new(a, b), Segment::new(b, c), Segment::new(c, a)]
    }

    /// For a segment in the triangle's plane, or a triangle without one.
    fn flat_progress(&self, segment: &Segment) -> Option<u32> {
        if self.contains(segment.start) {
            return Some(0);
        }
        self.edges()
            .iter()
            .filter_map(|edge| progress_to_edge(segment, edge))
            .min()
    }
}

impl Shape for Triangle {
    fn first_hit(&self, segment: &Segment) -> Option<Hit> {
        let heights = Plane::through(self.0)
            .map(|plane| [segment.start, segment.end].map(|end| plane.height(end)));
        let progress = match heights {
            None | Some([0, 0]) => self.flat_progress(segment)?,
            Some([start, end]) if start.signum() == end.signum() => return None,
            Some(_) if !self.surrounds(segment.start, &between(segment.start, segment.end)) => {
                return None;
            }
            Some([start, end]) => exact::progress(start, start - end)?,
        };
        Some(segment.hit_at(progress))
    }
}

impl Quad {
    /// The halves on either side of the diagonal from corner 0 to corner 2. If they would face
    /// opposite ways, as in a quad that is concave at corner 1 or 3, the other diagonal is used.
    pub fn triangles(&self) -> [Triangle; 2] {
        let [a, b, c, d] = self.0;
        let (first, second) = (exact::normal([a, b, c]), exact::normal([a, c, d]));
        let axis = exact::main_axis(&first);
        if first[axis].signum() * second[axis].signum() < 0 {
            [Triangle([b, c, d]), Triangle([b, d, a])]
        } else {
            [Triangle([a, b, c]), Triangle([a, c, d])]
        }
    }

    /// Whether either triangle [`contains`](Triangle::contains) `point`.
    pub fn contains(&self, point: Vec3) -> bool {
        self.triangles().iter().any(|half| half.contains(point))
    }

    /// Whether either triangle [`covers`](Triangle::covers) `point`.
    pub fn covers(&self, point: Vec3, direction: Vec3) -> bool {
        self.triangles()
            .iter()
            .any(|half| half.covers(point, direction))
    }
}

impl Shape for Quad {
    fn first_hit(&self, segment: &Segment) -> Option<Hit> {
        self.triangles().first_hit(segment)
    }
}

fn is_on(segment: &Segment, point: Vec3) -> bool {
    let (to_start, to_end) = (between(point, segment.start), between(point, segment.end));
    cross(&to_start, &to_end) == ZERO && dot(&to_start, &to_end) <= 0
}

/// How far along `segment`, whose start is not on `edge`, the two first meet.
fn progress_to_edge(segment: &Segment, edge: &Segment) -> Option<u32> {
    let (direction, along_edge) = (
        between(segment.start, segment.end),
        between(edge.start, edge.end),
    );
    let across = cross(&direction, &along_edge);
    if across == ZERO {
        // In parallel, the segment can only run into one of the edge's ends.
        let ends = [edge.start, edge.end]
            .into_iter()
            .filter(|&end| is_on(segment, end));
        let length = dot(&direction, &direction);
        return ends
            .filter_map(|end| {
                exact::progress(dot(&between(segment.start, end), &direction), length)
            })
            .min();
    }
    let to_edge = between(segment.start, edge.start);
    if dot(&to_edge, &across) != 0 {
        return None;
    }
    let axis = exact::main_axis(&across);
    let _within_edge = exact::progress(cross(&to_edge, &direction)[axis], across[axis])?;
    exact::progress(cross(&to_edge, &along_edge)[axis], across[axis])
}
