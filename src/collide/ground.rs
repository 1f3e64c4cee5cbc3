//! The ground as a collider.

use super::search::Piece;
use super::unit::Share;
use super::{Collider, Search};
use crate::ground::window::floor_divide;
use crate::ground::{Map, WorldPoint};
use crate::math::{Fixed, Vec3};

/// A ground [`Map`] as a collider whose coordinates are measured from a point of the world.
///
/// A map is itself a collider, measured from the world's origin. A contact's tag is the tile.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct MapCollision<'a> {
    map: &'a Map<'a>,
    origin: WorldPoint,
}

impl Map<'_> {
    /// This map as a collider whose (0, 0, 0) is at `origin`, for places that a [`Vec3`] cannot
    /// reach.
    pub const fn collision_from(&self, origin: WorldPoint) -> MapCollision<'_> {
        MapCollision { map: self, origin }
    }
}

impl Collider for Map<'_> {
    fn search(&self, search: &mut Search<'_>) {
        self.collision_from(WorldPoint::ORIGIN).search(search);
    }
}

impl Collider for MapCollision<'_> {
    /// Takes the cells a strip at a time along the motion, so that a hit ends the search.
    fn search(&self, search: &mut Search<'_>) {
        let motion = search.region.motion.to_bits();
        let (major, minor) = if motion[0].abs() >= motion[2].abs() {
            (0, 2)
        } else {
            (2, 0)
        };
        let (origin, size) = (self.origin.wide(), self.map.cell_size().wide());
        let heights = self.map.height_range();
        let Some(airborne) = passage(
            search,
            1,
            [heights.start(), heights.end()].map(|y| y.wide() - origin[1]),
        ) else {
            return;
        };
        let [first, last] = self.cells(search, major, airborne);
        for count in 0..=last - first {
            let strip = if motion[major] >= 0 {
                first + count
            } else {
                last - count
            };
            let near = strip * size - origin[major];
            let Some([from, to]) = passage(search, major, [near, near + size]) else {
                return;
            };
            let [low, high] =
                self.cells(search, minor, [from.max(airborne[0]), to.min(airborne[1])]);
            for other in low..=high {
                self.offer_cell(
                    if major == 0 {
                        [strip, other]
                    } else {
                        [other, strip]
                    },
                    search,
                );
            }
        }
    }
}

/// The part of the region's motion in which it touches a range along one axis.
fn passage(search: &Search<'_>, axis: usize, [low, high]: [i64; 2]) -> Option<[Share; 2]> {
    let region = &search.region;
    let [center, half, motion] =
        [region.center, region.half_size, region.motion].map(|v| v.to_array()[axis].wide());
    let (low, high) = (low - half - center, high + half - center);
    let (enter, leave) = if motion >= 0 {
        (low, high)
    } else {
        (-high, -low)
    };
    let length = motion.abs();
    let from = Share::new(enter, length);
    let to = if leave >= length {
        Share::ALL
    } else {
        Share::new(leave, length)
    };
    (enter <= length && leave >= 0 && from <= region.limit).then_some([from, to.min(region.limit)])
}

impl MapCollision<'_> {
    /// The first and last cell along an axis that the region touches in a part of its motion.
    fn cells(&self, search: &Search<'_>, axis: usize, part: [Share; 2]) -> [i64; 2] {
        let region = &search.region;
        let along = |vector: Vec3| vector.to_array()[axis].wide();
        let [a, b] = part.map(|share| along(share.of(region.motion)));
        let center = along(region.center) + self.origin.wide()[axis];
        let half = along(region.half_size);
        let [first, last] = [center + a.min(b) - half, center + a.max(b) + half]
            .map(|place| floor_divide(place, self.map.cell_size().to_bits()).0);
        if self.map.is_endless() {
            [first, last]
        } else {
            [
                first.max(0),
                last.min(i64::from(self.map.size()[axis / 2]) - 1),
            ]
        }
    }

    fn offer_cell(&self, [column, row]: [i64; 2], search: &mut Search<'_>) -> Option<()> {
        let (heights, tile) = self.map.cell([column, row])?;
        let (origin, size) = (self.origin.wide(), self.map.cell_size().wide());
        let corner = |across: usize, down: usize| {
            Some(Vec3::new(
                Fixed::checked_from_wide((column + across as i64) * size - origin[0])?,
                Fixed::checked_from_wide(heights[down][across].wide() - origin[1])?,
                Fixed::checked_from_wide((row + down as i64) * size - origin[2])?,
            ))
        };
        let (low, high, label) = (corner(0, 0)?, corner(1, 1)?, search.label(0, tile.into()));
        search.offer(&Piece::triangle([low, high, corner(1, 0)?], label));
        search.offer(&Piece::triangle([low, corner(0, 1)?, high], label));
        Some(())
    }
}
