//! What lies where.

use core::ops::RangeInclusive;

use super::GroundError;
use super::lattice::CELL_SHIFT;
use crate::math::Fixed;

/// Square cells in the plane y = 0, each with a tile, and optionally a height at each vertex.
///
/// Cell (column, row) runs from `column` to `column + 1` cell sizes along x, and likewise along
/// z. The data is borrowed, row after row, and used in place.
///
/// ```
/// use nds_gx::{fx, ground::Map, vec3};
///
/// let map = Map::endless([2, 2], fx!(4), &[0, 1, 1, 0])?.with_heights(&[0, 8, 0, 8], fx!(0.25))?;
/// assert_eq!(map.height_at(vec3!(-2, 0, 1000).into()), Some(fx!(1)));
/// # Ok::<(), nds_gx::ground::GroundError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("HeightMap", "HeightField", "TileMap"))]
pub struct Map<'a> {
    pub(super) size: [u16; 2],
    pub(super) endless: bool,
    pub(super) cell_size: Fixed,
    pub(super) tiles: &'a [u8],
    pub(super) highest_tile: u8,
    pub(super) heights: Option<Heights<'a>>,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Heights<'a> {
    pub values: &'a [i16],
    pub step: Fixed,
    pub lowest: i16,
    pub highest: i16,
    /// A vertex's y is its value shifted up by this, which makes room for split cells' heights.
    pub shift: u32,
}

impl<'a> Map<'a> {
    /// The most cells along a side.
    pub const MAX_SIDE: u16 = 4096;
    /// The sizes that a cell can have.
    pub const CELL_SIZES: RangeInclusive<Fixed> = Fixed::new(1.0 / 16.0)..=Fixed::new(64.0);

    /// A flat map of `size` cells along x and z, with nothing beyond its edges.
    ///
    /// # Errors
    ///
    /// If a size is out of range, or there is not one tile for each cell.
    pub const fn finite(
        size: [u16; 2],
        cell_size: Fixed,
        tiles: &'a [u8],
    ) -> Result<Self, GroundError> {
        Self::new(size, cell_size, tiles, false)
    }

    /// A flat map of `size` cells along x and z that repeats in every direction.
    ///
    /// # Errors
    ///
    /// If a size is out of range, or there is not one tile for each cell.
    pub const fn endless(
        size: [u16; 2],
        cell_size: Fixed,
        tiles: &'a [u8],
    ) -> Result<Self, GroundError> {
        Self::new(size, cell_size, tiles, true)
    }

    const fn new(
        size: [u16; 2],
        cell_size: Fixed,
        tiles: &'a [u8],
        endless: bool,
    ) -> Result<Self, GroundError> {
        let [columns, rows] = size;
        if columns == 0 || rows == 0 || columns > Self::MAX_SIDE || rows > Self::MAX_SIDE {
            return Err(GroundError::MapSize);
        }
        if cell_size.to_bits() < Self::CELL_SIZES.start().to_bits()
            || cell_size.to_bits() > Self::CELL_SIZES.end().to_bits()
        {
            return Err(GroundError::CellSize);
        }
        let (expected, found) = (columns as usize * rows as usize, tiles.len());
        if expected != found {
            return Err(GroundError::TileCount { expected, found });
        }
        let (mut highest_tile, mut unread) = (0, tiles);
        while let [tile, rest @ ..] = unread {
            if *tile > highest_tile {
                highest_tile = *tile;
            }
            unread = rest;
        }
        Ok(Self {
            size,
            endless,
            cell_size,
            tiles,
            highest_tile,
            heights: None,
        })
    }

    /// This map with each vertex `step` times its value above y = 0.
    ///
    /// An endless map has a height for each cell, at its low corner. A finite one has one more
    /// row and one more column. A cell is two triangles, whose shared edge runs from its low
    /// corner to its high one.
    ///
    /// # Errors
    ///
    /// If there is not one height for each vertex, if `step` is not in (0, 16], or if a vertex
    /// would be more than 4,096 units from y = 0.
    pub const fn with_heights(self, heights: &'a [i16], step: Fixed) -> Result<Self, GroundError> {
        let [columns, rows] = self.vertices();
        let (expected, found) = (columns * rows, heights.len());
        if expected != found {
            return Err(GroundError::HeightCount { expected, found });
        }
        let (mut lowest, mut highest, mut unread) = (i16::MAX, i16::MIN, heights);
        while let [height, rest @ ..] = unread {
            if *height < lowest {
                lowest = *height;
            }
            if *height > highest {
                highest = *height;
            }
            unread = rest;
        }
        let (below, above) = (-(lowest as i32), highest as i32);
        let extreme = if below > above { below } else { above };
        if step.wide() <= 0 || step.wide() > 16 << 12 || extreme as i64 * step.wide() > 4096 << 12 {
            return Err(GroundError::HeightRange);
        }
        let spare_bits = extreme.leading_zeros().saturating_sub(17);
        let heights = Some(Heights {
            values: heights,
            step,
            lowest,
            highest,
            shift: if spare_bits < CELL_SHIFT {
                spare_bits
            } else {
                CELL_SHIFT
            },
        });
        Ok(Self { heights, ..self })
    }

    /// The number of cells along x and z.
    #[inline]
    pub const fn size(&self) -> [u16; 2] {
        self.size
    }

    /// The length of a cell's side.
    #[inline]
    pub const fn cell_size(&self) -> Fixed {
        self.cell_size
    }

    /// Whether the map repeats.
    #[inline]
    pub const fn is_endless(&self) -> bool {
        self.endless
    }

    /// From the lowest vertex to the highest.
    pub fn height_range(&self) -> RangeInclusive<Fixed> {
        self.heights.map_or(Fixed::ZERO..=Fixed::ZERO, |heights| {
            heights.step * i32::from(heights.lowest)..=heights.step * i32::from(heights.highest)
        })
    }

    /// The number of heights along x and z.
    #[inline]
    pub(super) const fn vertices(&self) -> [usize; 2] {
        let edge = !self.endless as usize;
        [self.size[0] as usize + edge, self.size[1] as usize + edge]
    }
}
