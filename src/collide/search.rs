//! How a query and a collider meet: the query names a region, and is offered what lies in it.

use core::fmt;

use super::Capsule;
use super::unit::{Share, reach, saturating_add, saturating_sub, steps};
use crate::cull::{RangeCube, Triangle};
use crate::math::{Fixed, Vec3};

/// The most that a shape, a triangle or a placed mesh may measure along each axis: 16,384 units.
///
/// It may lie anywhere in [`Fixed`]'s range, and rays and sweeps may have any length.
pub const MAX_SIZE: Fixed = Fixed::from_int(16_384);

/// More than any test rounds by, so that what a region leaves out could not have been its answer.
pub(super) const MARGIN: Fixed = steps(4);

/// A box that moves in a straight line. It shrinks as the query finds better answers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Region {
    pub center: Vec3,
    pub half_size: Vec3,
    /// At most [`MAX_SIZE`] along each axis.
    pub motion: Vec3,
    /// The share of the motion that still matters.
    pub limit: Share,
    pub low: Vec3,
    pub high: Vec3,
    /// Counts the times that it has shrunk.
    pub revision: u32,
}

impl Region {
    /// What the box from `low` to `high` comes near as it moves.
    #[inline]
    pub fn new(low: Vec3, high: Vec3, radius: Fixed, motion: Vec3) -> Self {
        let half = Share(Share::ALL.0 / 2).of(high - low);
        let mut region = Self {
            center: low + half,
            half_size: half + Vec3::splat(radius + MARGIN),
            motion,
            limit: Share::ALL,
            low,
            high,
            revision: 0,
        };
        region.fit(motion);
        region
    }

    pub fn shorten(&mut self, limit: Share) {
        self.limit = limit;
        self.fit(limit.of(self.motion));
    }

    pub fn shrink(&mut self, by: Fixed) {
        self.half_size -= Vec3::splat(by);
        self.shorten(self.limit);
    }

    fn fit(&mut self, motion: Vec3) {
        self.low = saturating_add(self.center, motion.min(Vec3::ZERO) - self.half_size);
        self.high = saturating_add(self.center, motion.max(Vec3::ZERO) + self.half_size);
        self.revision += 1;
    }

    #[inline(always)]
    pub fn touches(&self, low: &Vec3, high: &Vec3) -> bool {
        boxes_touch([&self.low, &self.high], [low, high])
    }
}

#[inline(always)]
pub(super) fn boxes_touch([low, high]: [&Vec3; 2], [from, to]: [&Vec3; 2]) -> bool {
    let axis = |of: fn(&Vec3) -> Fixed| {
        of(from).to_bits() <= of(high).to_bits() && of(to).to_bits() >= of(low).to_bits()
    };
    axis(|v| v.y) && axis(|v| v.x) && axis(|v| v.z)
}

/// Whether a box is within [`MAX_SIZE`].
#[inline]
pub(super) fn is_small(low: Vec3, high: Vec3) -> bool {
    let side = |low: Fixed, high: Fixed| {
        high.to_bits().wrapping_sub(low.to_bits()) as u32 <= MAX_SIZE.to_bits() as u32
    };
    side(low.x, high.x) && side(low.y, high.y) && side(low.z, high.z)
}

#[track_caller]
pub(super) fn assert_small(low: Vec3, high: Vec3, radius: Fixed) {
    let size = reach(saturating_sub(high, low)).wide() + 2 * radius.wide();
    assert!(
        size <= MAX_SIZE.wide(),
        "a shape that collides may measure at most 16,384 units"
    );
}

/// Whose surface something is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Label {
    pub object: usize,
    pub tag: u16,
}

/// A triangle in the world. A capsule is one with two corners alike, and a radius.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub corners: [Vec3; 3],
    pub radius: Fixed,
    pub low: Vec3,
    pub high: Vec3,
    pub label: Label,
}

impl Piece {
    #[inline(always)]
    pub fn triangle(corners: [Vec3; 3], label: Label) -> Self {
        let [a, b, c] = corners;
        Self {
            corners,
            radius: Fixed::ZERO,
            low: a.min(b).min(c),
            high: a.max(b).max(c),
            label,
        }
    }
}

/// A query's side of a search.
pub(super) trait Visitor {
    /// Takes a piece whose box touches the region.
    fn visit(&mut self, piece: &Piece, region: &mut Region);

    /// Takes a box whose inside counts. Returns `false` to be given its faces instead.
    fn visit_solid(&mut self, _cube: &RangeCube, _label: Label) -> bool {
        false
    }
}

/// A query under way, to which a [`Collider`](super::Collider) offers its surfaces.
///
/// Only a collider of your own, such as a tile map, needs this. It must offer whatever touches
/// [`bounds`](Self::bounds). Offering more costs time, and never changes the answer.
pub struct Search<'a> {
    pub(super) region: Region,
    /// The number that the query knows the present collider's object 0 by.
    pub(super) first_object: usize,
    visitor: &'a mut dyn Visitor,
}

impl<'a> Search<'a> {
    #[inline]
    pub(super) fn new(region: Region, visitor: &'a mut dyn Visitor) -> Self {
        Self {
            region,
            first_object: 0,
            visitor,
        }
    }

    /// The box outside which nothing matters. It shrinks as answers are found.
    #[inline]
    pub fn bounds(&self) -> RangeCube {
        RangeCube::new(self.region.low, self.region.high)
    }

    /// Offers a triangle, whose corners run anticlockwise seen from outside.
    ///
    /// # Panics
    ///
    /// If it is larger than [`MAX_SIZE`].
    #[track_caller]
    pub fn offer_triangle(&mut self, triangle: &Triangle, object: usize, tag: u16) {
        let piece = Piece::triangle(triangle.0, self.label(object, tag));
        assert_small(piece.low, piece.high, Fixed::ZERO);
        self.offer(&piece);
    }

    /// Offers a capsule or a sphere.
    ///
    /// # Panics
    ///
    /// If it is larger than [`MAX_SIZE`].
    #[track_caller]
    pub fn offer_capsule(&mut self, capsule: impl Into<Capsule>, object: usize, tag: u16) {
        let capsule = capsule.into();
        let ([a, b], radius, cube) = (capsule.ends(), capsule.radius(), capsule.range_cube());
        assert_small(a.min(b), a.max(b), radius);
        let label = self.label(object, tag);
        self.offer(&Piece {
            corners: [a, b, b],
            radius,
            low: cube.min(),
            high: cube.max(),
            label,
        });
    }

    /// Offers a box.
    ///
    /// # Panics
    ///
    /// If it is larger than [`MAX_SIZE`].
    #[track_caller]
    pub fn offer_box(&mut self, cube: &RangeCube, object: usize, tag: u16) {
        assert_small(cube.min(), cube.max(), Fixed::ZERO);
        let label = self.label(object, tag);
        if self.region.touches(&cube.min(), &cube.max()) && !self.visitor.visit_solid(cube, label) {
            faces(cube, |corners| self.offer(&Piece::triangle(corners, label)));
        }
    }

    #[inline(always)]
    pub(super) fn label(&self, object: usize, tag: u16) -> Label {
        Label {
            object: self.first_object + object,
            tag,
        }
    }

    /// Only a damaged file has a piece that is too large.
    #[inline(always)]
    pub(super) fn offer(&mut self, piece: &Piece) {
        if self.region.touches(&piece.low, &piece.high) && is_small(piece.low, piece.high) {
            self.visitor.visit(piece, &mut self.region);
        }
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("bounds", &self.bounds())
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Search<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Search {{ bounds: {}, .. }}", self.bounds());
    }
}

/// The twelve triangles of a box.
pub(super) fn faces(cube: &RangeCube, mut visit: impl FnMut([Vec3; 3])) {
    /// Bits 0, 1 and 2 of a corner choose the high x, y and z.
    const QUADS: [[u8; 4]; 6] = [
        [0, 4, 6, 2],
        [1, 3, 7, 5],
        [0, 1, 5, 4],
        [2, 6, 7, 3],
        [0, 2, 3, 1],
        [4, 5, 7, 6],
    ];
    let ends = [cube.min(), cube.max()];
    for quad in QUADS {
        let [a, b, c, d] = quad.map(|corner| {
            let end = |bit: u8| ends[usize::from(corner >> bit & 1)];
            Vec3::new(end(0).x, end(1).y, end(2).z)
        });
        visit([a, b, c]);
        visit([a, c, d]);
    }
}
