//! The second screen's picture, for maps and graphs.

use core::ops::Range;

use super::TileMemory;
use super::layout::{BITMAP_MAP, COLUMNS, MAP_ROW_WORDS, MAP_WORDS, ROWS, TILE_WORDS};
use crate::gx::Rgb15;

/// Tiles run down each column of the screen, so a strip eight pixels wide is one run of words.
const FIRST_TILE: usize = 256;
const PIXELS: usize = FIRST_TILE * TILE_WORDS;
const STRIP_WORDS: usize = Bitmap::HEIGHT as usize;

/// One of the bitmap's 16 colours. [`Bitmap::set_color`] changes how it looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are the colours")]
pub enum Ink {
    /// Black, until it is changed.
    Background,
    White,
    LightGray,
    Gray,
    DarkGray,
    Red,
    Orange,
    Yellow,
    Green,
    DarkGreen,
    Cyan,
    Blue,
    DarkBlue,
    Purple,
    Pink,
    Brown,
}

impl Ink {
    /// Eight pixels of this ink.
    const fn word(self) -> u32 {
        self as u32 * 0x1111_1111
    }
}

/// Each [`Ink`]'s colour as the hardware takes it: blue, green, red.
pub(super) const DEFAULT_COLORS: [u16; 16] = [
    0b00000_00000_00000,
    0b11111_11111_11111,
    0b10110_10110_10110,
    0b01110_01110_01110,
    0b00111_00111_00111,
    0b00101_00101_11101,
    0b00010_10010_11111,
    0b00110_11101_11111,
    0b01000_11011_01000,
    0b00100_01100_00010,
    0b11110_11100_00110,
    0b11111_01110_00110,
    0b01101_00100_00010,
    0b11010_00111_10010,
    0b10111_10010_11111,
    0b00100_01001_10000,
];

/// 256×192 pixels in 16 colours under the [`Screen`](super::Screen)'s text, with (0, 0) at the top left.
///
/// What falls outside is left out. Drawing shows at once, so overwrite what has changed rather
/// than clear each frame, which flickers.
#[derive(Debug)]
pub struct Bitmap<'a> {
    memory: &'a mut TileMemory,
}

impl<'a> Bitmap<'a> {
    /// Pixels in a row.
    pub const WIDTH: i32 = 256;
    /// Rows of pixels.
    pub const HEIGHT: i32 = 192;

    pub(super) fn new(memory: &'a mut TileMemory) -> Self {
        Self { memory }
    }

    #[cold]
    pub(super) fn prepare(&mut self) {
        for word in 0..MAP_WORDS {
            let (column, row) = (word % MAP_ROW_WORDS * 2, word / MAP_ROW_WORDS);
            let left = FIRST_TILE + column * ROWS + row;
            let pair = left | (left + ROWS) << 16;
            self.memory.set_word(BITMAP_MAP + word, pair as u32);
        }
        for (index, color) in DEFAULT_COLORS.into_iter().enumerate() {
            self.memory.set_color(index, color);
        }
        self.fill(Ink::Background);
        self.memory.show(true);
    }

    /// Changes how `ink` looks, in what is already drawn too.
    pub fn set_color(&mut self, ink: Ink, color: Rgb15) {
        self.memory.set_color(ink as usize, color.to_bits());
    }

    /// Sets every pixel.
    pub fn fill(&mut self, ink: Ink) {
        let end = PIXELS + COLUMNS * STRIP_WORDS;
        self.memory.fill(PIXELS..end, ink.word());
    }

    /// Sets one pixel.
    #[inline]
    pub fn set_pixel(&mut self, x: i32, y: i32, ink: Ink) {
        if (0..Self::WIDTH).contains(&x) && (0..Self::HEIGHT).contains(&y) {
            let (word, shift) = (word_at(x, y), x % 8 * 4);
            let bits = (ink as u32) << shift;
            self.memory.set_bits(word, 0xF << shift, bits);
        }
    }

    /// Sets the pixels in columns `x` of rows `y`.
    pub fn fill_rectangle(&mut self, x: Range<i32>, y: Range<i32>, ink: Ink) {
        let (mut left, right) = (x.start.max(0), x.end.min(Self::WIDTH));
        while left < right {
            let end = right.min((left | 7) + 1);
            let mask = u32::MAX >> (32 - 4 * (end - left)) << (left % 8 * 4);
            for y in y.start.max(0)..y.end.min(Self::HEIGHT) {
                self.memory.set_bits(word_at(left, y), mask, ink.word());
            }
            left = end;
        }
    }

    /// Draws a line between two points, each `[x, y]` and both included.
    pub fn line(&mut self, from: [i32; 2], to: [i32; 2], ink: Ink) {
        const FRACTION_BITS: u32 = 30;
        let steep = from[1].abs_diff(to[1]) > from[0].abs_diff(to[0]);
        let along_and_across = |[x, y]: [i32; 2]| if steep { [y, x] } else { [x, y] };
        let mut ends = [from, to].map(|end| along_and_across(end).map(i64::from));
        if ends[0] > ends[1] {
            ends.reverse();
        }
        let [[first, across], [last, last_across]] = ends;
        let slope = ((last_across - across) << FRACTION_BITS) / (last - first).max(1);

        for along in first.max(0)..last.min(Self::WIDTH.into()) + 1 {
            let offset = (along - first) * slope + (1 << (FRACTION_BITS - 1));
            let across = across + (offset >> FRACTION_BITS);
            let [x, y] = along_and_across([along as i32, across as i32]);
            self.set_pixel(x, y, ink);
        }
    }
}

#[inline(always)]
fn word_at(x: i32, y: i32) -> usize {
    PIXELS + x as usize / 8 * STRIP_WORDS + y as usize
}
