//! What a BMFont file says, in any of its three forms.

use std::collections::BTreeMap;

/// The ID of the picture for characters that the font lacks.
pub(super) const MISSING_ID: i32 = -1;
/// The value of `alphaChnl` for a channel that holds both a glyph and its outline.
pub(super) const GLYPH_AND_OUTLINE: i32 = 2;

#[derive(Default)]
pub(super) struct Description {
    /// The line height and the baseline.
    pub line: Option<[i32; 2]>,
    /// The character set of the IDs, unless that is Unicode or ANSI.
    pub foreign_charset: Option<String>,
    pub has_encoded_outline: bool,
    /// Each page's file, by its ID.
    pub pages: BTreeMap<i32, String>,
    pub cells: Vec<Cell>,
    /// Two IDs and an amount.
    pub kernings: Vec<[i32; 3]>,
    pub warnings: Vec<String>,
}

/// A character's place in a page.
pub(super) struct Cell {
    pub id: i32,
    pub corner: [i32; 2],
    pub size: [i32; 2],
    pub offset: [i32; 2],
    pub advance: i32,
    pub page: i32,
    /// A bit for each of blue, green, red and alpha that holds the glyph.
    pub channels: i32,
}
