//! Where a segment meets the ground.

use core::ops::RangeInclusive;

use super::surface::Facet;
use super::window::{self, Window, floor_divide};
use super::{Map, Surface, WorldPoint};
use crate::cull::{Hit, Segment, Shape, Triangle};
use crate::math::{Fixed, Vec3, divider};

/// Progress along a segment has this many fraction bits.
const PROGRESS_BITS: u32 = 30;

/// A stretch of a segment, from the low corner of a cell. Everything about it is rounded
/// outwards: it only chooses the triangles that get the exact test.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    start: [i64; 3],
    length: [i64; 3],
    progress: [i64; 2],
}

impl Stretch {
    /// The part in which one coordinate is in `range`.
    fn within(mut self, axis: usize, range: RangeInclusive<i64>) -> Option<Self> {
        let (start, length) = (self.start[axis], self.length[axis]);
        let (least, most) = (length.min(0), length.max(0));
        let (low, high) = (range.start() - start, range.end() - start);
        if low > most || high < least {
            return None;
        }
        if length != 0 {
            let ends = [low.max(least), high.min(most)];
            let [a, b] = ends.map(|end| divider::div64(end << PROGRESS_BITS, length));
            let [from, to] = self.progress;
            self.progress = [from.max(a.min(b)), to.min(a.max(b) + 1)];
        }
        (self.progress[0] <= self.progress[1]).then_some(self)
    }

    fn extent(&self, axis: usize) -> [i64; 2] {
        let [a, b] = self
            .progress
            .map(|progress| (self.length[axis] * progress) >> PROGRESS_BITS);
        [self.start[axis] + a.min(b), self.start[axis] + a.max(b) + 1]
    }

    /// The cells that it touches along one axis.
    fn cells(&self, axis: usize, size: Fixed) -> RangeInclusive<i64> {
        let [low, high] = self.extent(axis);
        floor_divide(low - 1, size.to_bits()).0..=floor_divide(high, size.to_bits()).0
    }
}

/// A search for the first hit.
struct Search<'a> {
    map: &'a Map<'a>,
    segment: &'a Segment,
    origin: WorldPoint,
    /// The cell that `origin` is in.
    home: [i64; 2],
    /// `origin`, from that cell's low corner.
    offset: [i64; 3],
}

impl Map<'_> {
    /// Where `segment`, whose coordinates are measured from `origin`, first meets the ground from
    /// either side. The [`Hit`] is in those coordinates too.
    ///
    /// The test is exact, so nothing slips between two cells. It takes time for each cell that
    /// the segment passes over while it is between the map's lowest and highest points.
    ///
    /// ```
    /// use nds_gx::cull::Segment;
    /// use nds_gx::ground::{Map, WorldPoint};
    /// use nds_gx::{fx, vec3};
    ///
    /// let map = Map::endless([2, 1], fx!(1), &[7, 8])?;
    /// let eye = WorldPoint::from_units(1_000_000, 2, 0);
    /// let shot = Segment::new(vec3!(0, 0, 0), vec3!(7, -4, 0));
    /// let (hit, surface) = map.hit(eye, &shot).unwrap();
    /// assert_eq!((hit.point(), surface.tile), (vec3!(3.5, -2, 0), 8));
    /// # Ok::<(), nds_gx::ground::GroundError>(())
    /// ```
    pub fn hit(&self, origin: WorldPoint, segment: &Segment) -> Option<(Hit, Surface)> {
        let (home, [x, z]) = window::locate(self, origin);
        let search = Search {
            map: self,
            segment,
            origin,
            home,
            offset: [x.wide(), origin.wide()[1], z.wide()],
        };
        let whole = search.over_the_map()?;
        let (major, minor) = match whole.length.map(i64::abs) {
            [along_x, _, along_z] if along_x >= along_z => (0, 2),
            _ => (2, 0),
        };
        let size = self.cell_size;
        let in_strip = |strip: i64| {
            let stretch = whole.within(major, strip * size.wide()..=(strip + 1) * size.wide())?;
            let cell = |other| {
                if major == 0 {
                    [strip, other]
                } else {
                    [other, strip]
                }
            };
            let hits = stretch
                .cells(minor, size)
                .filter_map(|n| search.in_cell(cell(n), &stretch));
            hits.min_by_key(|&(hit, _)| hit)
        };
        let mut strips = whole.cells(major, size);
        if whole.length[major] >= 0 {
            strips.find_map(in_strip)
        } else {
            strips.rev().find_map(in_strip)
        }
    }
}

/// A map whose segments are measured from the world's origin.
impl Shape for Map<'_> {
    fn first_hit(&self, segment: &Segment) -> Option<Hit> {
        self.hit(WorldPoint::ORIGIN, segment).map(|(hit, _)| hit)
    }
}

impl Search<'_> {
    /// The part of the segment that is in the box round the map.
    fn over_the_map(&self) -> Option<Stretch> {
        let [start, end] = [self.segment.start, self.segment.end].map(|at| at.to_array());
        let heights = self.map.height_range();
        let mut stretch = Stretch {
            start: [0, 1, 2].map(|axis| start[axis].wide() + self.offset[axis]),
            length: [0, 1, 2].map(|axis| end[axis].wide() - start[axis].wide()),
            progress: [0, 1 << PROGRESS_BITS],
        }
        .within(1, heights.start().wide()..=heights.end().wide())?;
        if !self.map.endless {
            for side in 0..2 {
                let edge =
                    |cell: u16| (i64::from(cell) - self.home[side]) * self.map.cell_size.wide();
                stretch = stretch.within(2 * side, edge(0)..=edge(self.map.size[side]))?;
            }
        }
        Some(stretch)
    }

    fn in_cell(&self, cell: [i64; 2], stretch: &Stretch) -> Option<(Hit, Surface)> {
        let window = Window::new(self.map, [0, 1].map(|i| self.home[i] + cell[i]));
        if !window.contains([0, 0]) {
            return None;
        }
        let heights = window.corner_heights([0, 0]);
        let [low, high] = stretch.extent(1);
        let corners = heights.as_flattened();
        if corners.iter().all(|y| y.wide() < low) || corners.iter().all(|y| y.wide() > high) {
            return None;
        }
        let corner = |across: usize, down: usize| {
            let along = |cell: i64, step: usize| (cell + step as i64) * self.map.cell_size.wide();
            let place = [
                along(cell[0], across),
                heights[down][across].wide(),
                along(cell[1], down),
            ];
            let [x, y, z] = [0, 1, 2].map(|i| Fixed::checked_from_wide(place[i] - self.offset[i]));
            Some(Vec3::new(x?, y?, z?))
        };
        let (a, c) = (corner(0, 0)?, corner(1, 1)?);
        let halves = [(corner(1, 0)?, true), (corner(0, 1)?, false)].into_iter();
        let hits = halves.filter_map(|(side, at_high_x)| {
            Some((self.segment.hit(&Triangle([a, side, c]))?, at_high_x))
        });
        let (hit, at_high_x) = hits.min()?;
        let surface = Surface {
            point: self.origin + hit.point(),
            normal: Facet::new(heights, at_high_x).normal(self.map.cell_size),
            tile: window.tile([0, 0]),
        };
        Some((hit, surface))
    }
}
