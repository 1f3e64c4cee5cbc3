//! Clipping against the six planes of the view volume, with the hardware's order and rounding.

use super::{Dropped, Origin, Varyings, Vertex};
use crate::math::divider::div64_32;

/// The most vertices that clipping makes of a convex quad.
///
/// Crossed or concave quads can yield more. What the hardware then does is unknown; here the
/// surplus is left out.
pub(crate) const MAX_CLIPPED_VERTICES: usize = 10;

const W: usize = 3;

/// One of the planes c = w and c = −w.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Plane {
    axis: usize,
    negative: bool,
}

impl Plane {
    /// The axes in the order of clipping: z, y, x.
    const AXES: [usize; 3] = [2, 1, 0];
    const FAR: Self = Self::both(2)[0];

    const fn both(axis: usize) -> [Self; 2] {
        [
            Self {
                axis,
                negative: false,
            },
            Self {
                axis,
                negative: true,
            },
        ]
    }

    #[inline]
    fn signed(self, value: i32) -> i32 {
        if self.negative {
            value.wrapping_neg()
        } else {
            value
        }
    }

    #[inline]
    fn excludes(self, position: &[i32; 4]) -> bool {
        if self.negative {
            position[self.axis] < position[W].wrapping_neg()
        } else {
            position[self.axis] > position[W]
        }
    }

    /// Shared vertices are already stored, so no plane can remove them.
    #[inline]
    fn removes<V>(self, vertex: &Vertex<V>) -> bool {
        vertex.origin != Origin::Shared && self.excludes(&vertex.position)
    }

    fn crossing<V: Varyings>(self, outside: &Vertex<V>, inside: &Vertex<V>) -> Vertex<V> {
        let distance = |p: &[i32; 4]| p[W].wrapping_sub(self.signed(p[self.axis]));
        let numerator = distance(&outside.position);
        let denominator = numerator.wrapping_sub(distance(&inside.position));
        let crossing = Crossing {
            numerator,
            denominator,
        };

        let mut position = outside.position;
        for (axis, coordinate) in position.iter_mut().enumerate() {
            if axis != self.axis {
                *coordinate = crossing.mix(*coordinate, inside.position[axis]);
            }
        }
        position[self.axis] = self.signed(position[W]);

        let varyings = outside.varyings.towards(&inside.varyings, crossing);
        Vertex {
            origin: Origin::Clipped,
            ..Vertex::new(position, varyings)
        }
    }
}

/// How far along an edge, from its outside end, a plane lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    numerator: i32,
    denominator: i32,
}

impl Crossing {
    /// The value at the plane of a quantity that runs from `outside` to `inside`.
    #[inline]
    pub fn mix(self, outside: i32, inside: i32) -> i32 {
        let product = i64::from(inside.wrapping_sub(outside)) * i64::from(self.numerator);
        // The denominator is 0 only after coordinates have wrapped, which has no defined result.
        if product == 0 || self.denominator == 0 {
            return outside;
        }
        outside.wrapping_add(div64_32(product, self.denominator) as i32)
    }
}

/// Whether a point is inside the view volume or on its surface.
#[inline]
pub(crate) fn is_inside(position: &[i32; 4]) -> bool {
    let [x, y, z, w] = *position;
    let minus_w = w.wrapping_neg();
    x.max(y).max(z) <= w && x.min(y).min(z) >= minus_w
}

/// A polygon's cyclic list of vertices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline<V> {
    pub vertices: heapless::Vec<Vertex<V>, MAX_CLIPPED_VERTICES>,
    /// Where the same cycle starts on a console, which puts the crossing before a removed
    /// first vertex last instead of first.
    pub console_start: usize,
}

impl<V: Varyings> Outline<V> {
    /// Replaces the outline by a triangle or quad.
    #[inline]
    pub fn set(&mut self, polygon: &[Vertex<V>]) {
        self.vertices.clear();
        self.console_start = 0;
        for vertex in polygon {
            self.push(*vertex);
        }
    }

    /// Cuts away what lies outside the view volume.
    ///
    /// Unless `clip_far` is set, a polygon that reaches past the far plane is dropped whole.
    #[inline]
    pub fn clip(&mut self, clip_far: bool) -> Result<(), Dropped> {
        if self
            .vertices
            .iter()
            .all(|vertex| is_inside(&vertex.position))
        {
            return Ok(());
        }
        self.clip_by_planes(clip_far)
    }

    fn clip_by_planes(&mut self, clip_far: bool) -> Result<(), Dropped> {
        if !clip_far && self.removed_by(Plane::FAR) != 0 {
            return Err(Dropped::Clipping);
        }
        for axis in Plane::AXES {
            for plane in Plane::both(axis) {
                match self.removed_by(plane) {
                    0 => {}
                    all if all == self.vertices.len() => return Err(Dropped::Clipping),
                    _ => *self = self.cut(plane),
                }
            }
            for vertex in &mut self.vertices {
                vertex.varyings.finish_axis();
            }
        }
        Ok(())
    }

    fn removed_by(&self, plane: Plane) -> usize {
        self.vertices
            .iter()
            .filter(|vertex| plane.removes(vertex))
            .count()
    }

    fn cut(&self, plane: Plane) -> Self {
        let mut kept = Self::default();
        let (vertices, last) = (&self.vertices, self.vertices.len() - 1);
        for (index, vertex) in vertices.iter().enumerate() {
            let previous = &vertices[if index == 0 { last } else { index - 1 }];
            let next = &vertices[if index == last { 0 } else { index + 1 }];
            let removed = plane.removes(vertex);

            if removed && !plane.excludes(&previous.position) {
                kept.push(plane.crossing(vertex, previous));
            }
            if index == self.console_start {
                kept.console_start = kept.vertices.len();
            }
            if !removed {
                kept.push(*vertex);
            } else if !plane.excludes(&next.position) {
                kept.push(plane.crossing(vertex, next));
            }
        }
        if kept.console_start == kept.vertices.len() {
            kept.console_start = 0;
        }
        kept
    }

    #[inline]
    fn push(&mut self, vertex: Vertex<V>) {
        // See `MAX_CLIPPED_VERTICES` for a full list.
        let _ = self.vertices.push(vertex);
    }
}
