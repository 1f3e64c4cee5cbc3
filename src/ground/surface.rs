//! What is under a point.

use super::{Map, WorldPoint, window};
use crate::math::{Fixed, Vec3};

/// A point on the ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Surface {
    /// Where it is.
    pub point: WorldPoint,
    /// The upward unit normal of the triangle that it is on.
    pub normal: Vec3,
    /// The tile of its cell.
    pub tile: u8,
}

/// The plane of one of a cell's two triangles.
pub(super) struct Facet {
    /// The height at the cell's low corner.
    base: Fixed,
    /// How much the height rises across the cell, along x and along z.
    rise: [Fixed; 2],
}

impl Facet {
    /// The triangle with the corner at high x and low z, or the other.
    #[inline(always)]
    pub fn new([[a, b], [d, c]]: [[Fixed; 2]; 2], at_high_x: bool) -> Self {
        Self {
            base: a,
            rise: if at_high_x {
                [b - a, c - b]
            } else {
                [c - d, d - a]
            },
        }
    }

    #[inline(always)]
    fn height(&self, [x, z]: [Fixed; 2], cell_size: Fixed) -> Fixed {
        let rise = self.rise[0].wide() * x.wide() + self.rise[1].wide() * z.wide();
        self.base + Fixed::narrow(window::floor_divide(rise, cell_size.to_bits()).0)
    }

    pub fn normal(&self, cell_size: Fixed) -> Vec3 {
        Vec3::new(-self.rise[0], cell_size, -self.rise[1]).normalize()
    }
}

impl Map<'_> {
    /// The height of the ground above or below `point`, or `None` off a finite map.
    #[inline]
    pub fn height_at(&self, point: WorldPoint) -> Option<Fixed> {
        let [x, _, z] = point.wide();
        let (across, down) = (self.lap_offset(x, 0)?, self.lap_offset(z, 1)?);
        Some(self.height_within(across, down))
    }

    /// How far into the map a coordinate is along one axis. A side is at most 2³⁰ bits long.
    #[inline(always)]
    fn lap_offset(&self, coordinate: i64, axis: usize) -> Option<i32> {
        let side = i32::from(self.size[axis]) * self.cell_size.to_bits();
        if self.endless {
            Some(window::floor_divide(coordinate, side).1)
        } else {
            ((coordinate as u64) < side as u64).then_some(coordinate as i32)
        }
    }

    /// [`Facet::height`] from only the three corners that count.
    #[inline(always)]
    fn height_within(&self, x: i32, z: i32) -> Fixed {
        let Some(heights) = &self.heights else {
            return Fixed::ZERO;
        };
        let size = self.cell_size.to_bits();
        let split = |along: i32| window::floor_divide((along as u32).into(), size);
        let ((column, x), (row, z), [columns, rows]) = (split(x), split(z), self.vertices());
        let (column, row) = (column as usize, row as usize);
        let right = if column + 1 == columns { 0 } else { column + 1 };
        let low = row * columns;
        let high = if row + 1 == rows { 0 } else { low + columns };
        let (side, most, least) = if x >= z {
            (low + right, x, z)
        } else {
            (high + column, z, x)
        };
        let at = |index: usize| i32::from(heights.values[index]) * heights.step.to_bits();
        let (first, between, last) = (at(low + column), at(side), at(high + right));
        let rise = i64::from(between - first) * i64::from(most)
            + i64::from(last - between) * i64::from(least);
        Fixed::from_bits(first + window::floor_divide(rise, size).0 as i32)
    }

    /// The ground above or below `point`, or `None` off a finite map.
    ///
    /// This is the surface that is drawn, except where far cells are merged.
    pub fn surface_at(&self, point: WorldPoint) -> Option<Surface> {
        let (cell, offset @ [x, z]) = window::locate(self, point);
        let (heights, tile) = self.cell(cell)?;
        let facet = Facet::new(heights, x >= z);
        Some(Surface {
            point: point.with_height(facet.height(offset, self.cell_size)),
            normal: facet.normal(self.cell_size),
            tile,
        })
    }

    /// The heights of a cell's corners, by row and then column, and its tile. Cell (0, 0) has its
    /// low corner at the world's origin. `None` off a finite map.
    pub(crate) fn cell(&self, cell: [i64; 2]) -> Option<([[Fixed; 2]; 2], u8)> {
        let [column, row] = self.find(cell)?;
        let tile = self.tiles[row * usize::from(self.size[0]) + column];
        Some((self.corner_heights([column, row]), tile))
    }

    /// The map's column and row for one of the world's cells.
    #[inline(always)]
    fn find(&self, [column, row]: [i64; 2]) -> Option<[usize; 2]> {
        let [columns, rows] = self.size;
        if self.endless {
            let wrapped = |place, cells: u16| window::floor_divide(place, cells.into()).1 as usize;
            Some([wrapped(column, columns), wrapped(row, rows)])
        } else {
            let is_on_map = (column as u64) < columns.into() && (row as u64) < rows.into();
            is_on_map.then_some([column as usize, row as usize])
        }
    }

    #[inline(always)]
    fn corner_heights(&self, [column, row]: [usize; 2]) -> [[Fixed; 2]; 2] {
        let Some(heights) = &self.heights else {
            return [[Fixed::ZERO; 2]; 2];
        };
        // Only an endless map's last cell reaches the end, and wraps round.
        let next = |place: usize, end: usize| if place + 1 == end { 0 } else { place + 1 };
        let [columns, rows] = self.vertices();
        let at = |start: usize, column| heights.step * i32::from(heights.values[start + column]);
        let along = |start| [at(start, column), at(start, next(column, columns))];
        [along(row * columns), along(next(row, rows) * columns)]
    }
}
