//! Where things are in the second screen's memory.
//!
//! Text and bitmap are two tiled layers in one 32 KiB bank, so that every larger bank is left
//! for textures. Positions in that bank are counted in words.

pub(super) const WORDS: usize = 0x2000;
/// Tiles across the screen, and down it.
pub(super) const COLUMNS: usize = 32;
pub(super) const ROWS: usize = 24;
/// Eight rows of eight 4-bit pixels.
pub(super) const TILE_WORDS: usize = 8;
/// Tile numbers, two to a word, row by row. The font's tiles come before the maps.
pub(super) const TEXT_MAP: usize = 0x400;
pub(super) const BITMAP_MAP: usize = 0x600;
pub(super) const MAP_ROW_WORDS: usize = COLUMNS / 2;
pub(super) const MAP_WORDS: usize = MAP_ROW_WORDS * ROWS;
