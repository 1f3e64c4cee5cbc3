//! What can be wrong with a ground's description.

use core::fmt;

use super::Map;

/// Why a map, an atlas, a fade or a table by depth was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum GroundError {
    /// A side of the map is 0, or longer than [`Map::MAX_SIDE`].
    MapSize,
    /// The cell size is outside [`Map::CELL_SIZES`].
    CellSize,
    /// There is not one tile for each cell.
    TileCount {
        /// The number of cells.
        expected: usize,
        /// The number of tiles.
        found: usize,
    },
    /// There is not one height for each vertex.
    HeightCount {
        /// The number of vertices.
        expected: usize,
        /// The number of heights.
        found: usize,
    },
    /// The height step is not in (0, 16], or a height is more than 4,096 units from 0.
    HeightRange,
    /// The tile size is not a power of two that fits the texture.
    TileSize,
    /// The map uses a tile that the atlas does not have.
    MissingTile {
        /// The map's highest tile.
        tile: u8,
        /// The number of tiles in the atlas.
        available: u32,
    },
    /// The overview has fewer tiles across or down than the map has cells.
    OverviewSize,
    /// A table by depth is too long.
    TooManyLevels {
        /// The most entries that it can have.
        limit: usize,
    },
    /// The depths of a table are not positive, or not in order.
    DepthOrder,
    /// Merged cells would not line up with the map's edges.
    MergeSize {
        /// The cells along a side of the largest merged quad.
        block: u32,
    },
    /// A fade starts behind the camera, or does not end after it starts.
    FadeRange,
    /// A palette fog's copies are not a power of two from 2 to 32, or are empty or over 64 KiB.
    PaletteCopies,
    /// A palette has more colours than its fog was made for.
    PaletteSize {
        /// The colours in each copy.
        limit: usize,
    },
    /// The buffer for a palette's copies is too short.
    BufferSize {
        /// The words that are needed.
        words: usize,
    },
}

impl fmt::Display for GroundError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::MapSize => write!(f, "a map's sides must be 1 to {} cells", Map::MAX_SIDE),
            Self::CellSize => f.write_str("a cell's size must be from 1/16 to 64"),
            Self::TileCount { expected, found } => {
                write!(f, "the map has {expected} cells but {found} tiles")
            }
            Self::HeightCount { expected, found } => write!(
                f,
                "the map has {expected} vertices but {found} heights; \
                 a finite map has one more row and column of them than of cells"
            ),
            Self::HeightRange => f.write_str(
                "the height step must be above 0 and at most 16, and heights within 4096 units of 0",
            ),
            Self::TileSize => {
                f.write_str("a tile's size must be a power of two, and no larger than its texture")
            }
            Self::MissingTile { tile, available } => write!(
                f,
                "the map uses tile {tile}, but the atlas has only {available} tiles"
            ),
            Self::OverviewSize => f.write_str(
                "the overview must have a tile for each cell; use smaller tiles or a larger texture",
            ),
            Self::TooManyLevels { limit } => {
                write!(f, "this table by depth holds at most {limit} entries")
            }
            Self::DepthOrder => f.write_str(
                "depths must be positive, and rise from the finest detail to the coarsest",
            ),
            Self::MergeSize { block } => write!(
                f,
                "cells merge in blocks of {block}, so the map's sides must be multiples of {block}"
            ),
            Self::FadeRange => f.write_str("a fade needs 0 <= start < end"),
            Self::PaletteCopies => f.write_str(
                "palette fog needs 2, 4, 8, 16 or 32 copies, of 1 to 32768 colours in all",
            ),
            Self::PaletteSize { limit } => {
                write!(f, "the palette has more than the fog's {limit} colours")
            }
            Self::BufferSize { words } => write!(f, "the palette's copies need {words} words"),
        }
    }
}

impl core::error::Error for GroundError {}
