//! A font as pixels, whichever kind of file it came from.

use std::collections::BTreeMap;
use std::path::PathBuf;

use nds_gx::overlay::__font_layout::{BORDER, MAX_LENGTH};

pub(super) const CLEAR: [u8; 4] = [0; 4];
/// The least alpha that five bits do not round to nothing.
const FAINTEST: u8 = 5;

#[derive(Default)]
pub(super) struct Typeface {
    pub line_height: i32,
    pub baseline: i32,
    pub glyphs: BTreeMap<char, Glyph>,
    /// The font's own picture for the characters that it lacks.
    pub missing: Option<Glyph>,
    /// How far the second character of a pair is moved.
    pub kerning: BTreeMap<(char, char), i32>,
    /// The other files that were read.
    pub pages: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

#[derive(Default)]
pub(super) struct Glyph {
    pub size: [i32; 2],
    /// RGBA, in rows from the top.
    pub pixels: Vec<[u8; 4]>,
    /// The top left pixel, from the pen at the top of the line.
    pub offset: [i32; 2],
    pub advance: i32,
}

/// White, so that any tint gives its own colour.
pub(super) fn ink(coverage: u8) -> [u8; 4] {
    [255, 255, 255, coverage]
}

/// Refuses a length that the font file cannot hold.
pub(super) fn check_length(what: &str, pixels: i32, least: i32) -> Result<(), String> {
    let most = MAX_LENGTH - 2 * BORDER;
    let least = least.max(-most);
    if (least..=most).contains(&pixels) {
        return Ok(());
    }
    Err(format!(
        "{what} is {pixels} pixels, outside {least} to {most}"
    ))
}

impl Glyph {
    /// A glyph whose pixels come from `pixel(x, y)`.
    pub fn from_fn(
        size: [i32; 2],
        offset: [i32; 2],
        advance: i32,
        pixel: impl Fn(i32, i32) -> [u8; 4],
    ) -> Self {
        let [width, height] = size;
        let pixels = (0..width * height).map(|index| pixel(index % width, index / width));
        Self {
            size,
            pixels: pixels.collect(),
            offset,
            advance,
        }
    }

    /// An empty rectangle that stands on the baseline.
    pub fn missing_box(baseline: i32, line_height: i32) -> Self {
        let height = (line_height * 5 / 8).max(4);
        let width = (height * 2 / 3).max(3);
        Self::from_fn(
            [width, height],
            [1, (baseline - height).max(0)],
            width + 2,
            |x, y| {
                let is_edge = x == 0 || y == 0 || x == width - 1 || y == height - 1;
                if is_edge { ink(255) } else { CLEAR }
            },
        )
    }

    pub fn pixel(&self, x: i32, y: i32) -> [u8; 4] {
        self.pixels[(y * self.size[0] + x) as usize]
    }

    /// This glyph without its clear margins, and with hard edges unless `smooth`.
    pub fn trimmed(&self, smooth: bool) -> Self {
        let shown = |x, y| match self.pixel(x, y) {
            pixel @ [.., FAINTEST..=255] if smooth => pixel,
            [red, green, blue, 128..=255] => [red, green, blue, 255],
            _ => CLEAR,
        };
        let [width, height] = self.size;
        let columns = extent(width, |x| (0..height).any(|y| shown(x, y) != CLEAR));
        let rows = extent(height, |y| (0..width).any(|x| shown(x, y) != CLEAR));
        let (Some([left, right]), Some([top, bottom])) = (columns, rows) else {
            return Self::from_fn([0; 2], [0; 2], self.advance, shown);
        };
        let offset = [
            self.offset[0].saturating_add(left),
            self.offset[1].saturating_add(top),
        ];
        Self::from_fn(
            [right - left, bottom - top],
            offset,
            self.advance,
            |x, y| shown(left + x, top + y),
        )
    }

    pub fn check(&self) -> Result<(), String> {
        check_length("its advance", self.advance, 0)?;
        for axis in 0..2 {
            check_length("its size", self.size[axis], 0)?;
            check_length("its offset", self.offset[axis], i32::MIN)?;
        }
        Ok(())
    }
}

/// The first index that is used, and the one after the last.
fn extent(count: i32, is_used: impl Fn(i32) -> bool) -> Option<[i32; 2]> {
    let first = (0..count).find(|&index| is_used(index))?;
    Some([first, (0..count).rfind(|&index| is_used(index))? + 1])
}
