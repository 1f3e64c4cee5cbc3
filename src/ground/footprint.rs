//! The part of a plane that a camera sees.

use core::ops::{Range, RangeInclusive};

use heapless::Vec;

use super::outline::{MAX_CORNERS, Outline, Point, REACH};
use super::shadow::Shadow;
use crate::math::{Fixed, Mat4, Vec3};

/// A plane through two axes, which give a [`Footprint`] its first and second coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum AxisPlane {
    /// A wall that faces along z.
    Xy,
    /// The ground.
    Xz,
    /// A wall that faces along x.
    Yz,
}

impl AxisPlane {
    /// The point with these coordinates in the plane, `level` along the remaining axis.
    pub const fn point(self, [first, second]: [Fixed; 2], level: Fixed) -> Vec3 {
        match self {
            Self::Xy => Vec3::new(first, second, level),
            Self::Xz => Vec3::new(first, level, second),
            Self::Yz => Vec3::new(level, first, second),
        }
    }

    /// The first axis, the second, and the remaining one.
    pub(super) const fn axes(self) -> [usize; 3] {
        match self {
            Self::Xy => [0, 1, 2],
            Self::Xz => [0, 2, 1],
            Self::Yz => [1, 2, 0],
        }
    }
}

/// The convex part of a plane, or of a slab seen from above, that lies in the view frustum.
///
/// It is cut from the plane by the six planes of the clip matrix, so no pose is a special case:
/// the horizon may be in view, and the eye may be on either side. All rounding is outwards,
/// that of the hardware included. A polygon in the slab that misses the footprint is not stored.
///
/// ```
/// use nds_gx::ground::{AxisPlane, Footprint};
/// use nds_gx::math::{Angle, Camera, Fixed, Vec3};
/// use nds_gx::{fx, vec3};
///
/// let camera = Camera::perspective(Angle::from_degrees(60), fx!(1), fx!(20))
///     .looking_at(vec3!(0, 2, 6), Vec3::ZERO);
/// let seen = Footprint::new(&camera.clip_matrix(), AxisPlane::Xz, Fixed::ZERO);
/// assert!(seen.contains([fx!(0), fx!(0)]));
/// assert!(!seen.contains([fx!(0), fx!(7)]));
///
/// let nearest = seen.rows(fx!(1)).last().unwrap();
/// assert_eq!((nearest.index, nearest.cells), (4, -2..2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Footprint {
    outline: Outline,
    edges: Vec<Edge, MAX_CORNERS>,
}

/// One row of the cells under a [`Footprint`].
///
/// Cell `n` runs from `n` to `n + 1` times the cell size.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct FootprintRow {
    /// The row's place along the second axis.
    pub index: i32,
    /// The cells that touch the footprint.
    pub cells: Range<i32>,
    /// Those of them that it covers. The rest are its border.
    pub covered: Range<i32>,
}

/// A side of the outline, by rising second coordinate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Edge {
    first_v: i32,
    last_v: i32,
    first_u: i32,
    /// With 32 fraction bits.
    slope: i64,
}

impl Edge {
    /// How far [`Self::u_at`] can be off: one for the slope, one for the shift.
    const ERROR: i32 = 2;

    fn new(from: Point, to: Point) -> Self {
        let (first, last) = if from[1] <= to[1] {
            (from, to)
        } else {
            (to, from)
        };
        // A level edge stands for its first corner; the next edge has the other.
        let slope = match last[1] - first[1] {
            0 => 0,
            rise => crate::math::divider::div64_32(i64::from(last[0] - first[0]) << 32, rise),
        };
        Self {
            first_v: first[1],
            last_v: last[1],
            first_u: first[0],
            slope,
        }
    }

    #[inline(always)]
    fn u_at(&self, v: i32) -> i32 {
        self.first_u + ((i64::from((v - self.first_v) as u32) * self.slope) >> 32) as i32
    }
}

impl Footprint {
    /// A footprint ends this far from the origin along each axis.
    pub const REACH: Fixed = Fixed::from_bits(REACH);

    /// What `clip` shows of the plane at `level` along the remaining axis.
    pub fn new(clip: &Mat4, plane: AxisPlane, level: Fixed) -> Self {
        Self::of_slab(clip, plane, level..=level)
    }

    /// Where `clip` shows anything between two levels, as for ground with heights.
    pub fn of_slab(clip: &Mat4, plane: AxisPlane, levels: RangeInclusive<Fixed>) -> Self {
        let mut outline = Outline::default();
        if !levels.is_empty() {
            outline = Outline::rectangle([-REACH; 2], [REACH; 2]);
            Shadow::new(clip, plane, [*levels.start(), *levels.end()], 0)
                .cut_to_any_height(&mut outline);
        }
        Self::from_outline(outline)
    }

    pub(super) fn from_outline(outline: Outline) -> Self {
        let corners = outline.corners();
        let ends = corners.iter().zip(corners.iter().cycle().skip(1));
        let edges = ends.map(|(&from, &to)| Edge::new(from, to)).collect();
        Self { outline, edges }
    }

    #[inline]
    pub(super) fn outline(&self) -> &Outline {
        &self.outline
    }

    /// Whether the camera sees none of the plane.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    /// The corners, in the order that turns from the first axis towards the second.
    pub fn corners(&self) -> impl ExactSizeIterator<Item = [Fixed; 2]> + Clone {
        let corners = self.outline.corners().iter();
        corners.map(|corner| corner.map(Fixed::from_bits))
    }

    /// Whether a point of the plane is in the footprint.
    pub fn contains(&self, point: [Fixed; 2]) -> bool {
        let [u, v] = point.map(Fixed::to_bits);
        self.touched(v, v)
            .is_some_and(|(left, right)| left <= u && u <= right)
    }

    /// The square cells that touch the footprint, row by row along the second axis.
    ///
    /// # Panics
    ///
    /// If `cell_size` is not positive.
    #[track_caller]
    pub fn rows(&self, cell_size: Fixed) -> impl Iterator<Item = FootprintRow> {
        assert!(cell_size > Fixed::ZERO, "a cell's size must be positive");
        let size = cell_size.to_bits();
        let cell = move |coordinate: i32| coordinate.div_euclid(size);
        let (first, last) = self.outline.v_range().unwrap_or((0, -1));
        (cell(first)..=cell(last)).filter_map(move |index| {
            let (from, to) = (index * size, (index + 1) * size);
            let (left, right) = self.touched(from, to)?;
            let cells = cell(left)..cell(right) + 1;
            let covered = match self.covered(from, to) {
                Some((left, right)) if cell(left - 1) + 1 < cell(right) => {
                    cell(left - 1) + 1..cell(right)
                }
                _ => cells.start..cells.start,
            };
            Some(FootprintRow {
                index,
                cells,
                covered,
            })
        })
    }

    /// How far left and right the footprint reaches between two second coordinates.
    #[inline]
    pub(super) fn touched(&self, from: i32, to: i32) -> Option<(i32, i32)> {
        let error = self.outline.error();
        let (left, right) = self.extent(from.saturating_sub(error), to.saturating_add(error))?;
        Some((left - error - Edge::ERROR, right + error + Edge::ERROR))
    }

    /// The stretch that the footprint covers all the way between two second coordinates.
    pub(super) fn covered(&self, from: i32, to: i32) -> Option<(i32, i32)> {
        let (near, far) = (self.extent(from, from)?, self.extent(to, to)?);
        Some((near.0.max(far.0), near.1.min(far.1)))
    }

    #[inline]
    fn extent(&self, from: i32, to: i32) -> Option<(i32, i32)> {
        let (mut left, mut right) = (i32::MAX, i32::MIN);
        for edge in &self.edges {
            if edge.first_v <= to && from <= edge.last_v {
                let start = edge.u_at(from.max(edge.first_v));
                let end = edge.u_at(to.min(edge.last_v));
                left = left.min(start).min(end);
                right = right.max(start).max(end);
            }
        }
        (left <= right).then_some((left, right))
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Footprint {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Footprint({})", self.outline.corners());
    }
}
