//! The second screen's text.

use core::fmt;

use super::layout::{self, MAP_ROW_WORDS, MAP_WORDS, TEXT_MAP, TILE_WORDS};
use super::{Bitmap, TileMemory};
use crate::gx::Rgb15;
use crate::overlay::ascii;

/// The bitmap has the first 16 colours; text has the next 16, and uses one.
const TEXT_PALETTE: u32 = 1;
const TEXT_COLOR: usize = 16 * TEXT_PALETTE as usize + 1;

/// The screen without the 3D picture: 32×24 characters over a [`Bitmap`].
///
/// [`print`](Self::print) and [`print_number`](Self::print_number) are much smaller and faster
/// than `write!`, which also works. Text wraps at the right edge and scrolls at the bottom.
/// Characters outside printable ASCII show as `?`.
#[doc(alias = "consoleDemoInit")]
#[derive(Debug)]
pub struct Screen {
    memory: TileMemory,
    column: usize,
    row: usize,
    bitmap_is_ready: bool,
}

impl Screen {
    /// Characters in a row.
    pub const COLUMNS: usize = layout::COLUMNS;
    /// Rows of characters.
    pub const ROWS: usize = layout::ROWS;

    #[inline(never)]
    pub(crate) fn new(memory: TileMemory) -> Self {
        let mut screen = Self {
            memory,
            column: 0,
            row: 0,
            bitmap_is_ready: false,
        };
        screen.load_font();
        screen.clear();
        screen.memory.set_color(0, 0);
        screen.set_text_color(Rgb15::WHITE);
        screen.memory.show(false);
        screen
    }

    fn load_font(&mut self) {
        for word in 0..ascii::GLYPHS.len() * TILE_WORDS {
            let (glyph, y) = (&ascii::GLYPHS[word / TILE_WORDS], word % TILE_WORDS);
            let shift_in = |row, &column: &u8| (row | u32::from(column >> y & 1)) << 4;
            self.memory.set_word(word, glyph.iter().rfold(0, shift_in));
        }
    }

    /// Erases all text, and moves to the top left.
    #[doc(alias = "consoleClear")]
    pub fn clear(&mut self) {
        self.memory.fill(TEXT_MAP..TEXT_MAP + MAP_WORDS, 0);
        (self.column, self.row) = (0, 0);
    }

    /// Erases the rest of the current row, without moving.
    pub fn clear_rest_of_row(&mut self) {
        for column in self.column..Self::COLUMNS {
            self.set_cell(column, b' ');
        }
    }

    /// Sets where the next character goes.
    ///
    /// # Panics
    ///
    /// If that is off the screen.
    #[inline]
    #[track_caller]
    pub fn move_to(&mut self, column: usize, row: usize) -> &mut Self {
        let on_screen = column < Self::COLUMNS && row < Self::ROWS;
        assert!(on_screen, "the screen has 32 columns and 24 rows");
        (self.column, self.row) = (column, row);
        self
    }

    /// Sets the colour of all text.
    pub fn set_text_color(&mut self, color: Rgb15) {
        self.memory.set_color(TEXT_COLOR, color.to_bits());
    }

    /// Prints `text`. `\n` starts a new row.
    pub fn print(&mut self, text: &str) -> &mut Self {
        self.print_bytes(text.as_bytes());
        self
    }

    /// Prints `number` in decimal, with spaces before it to make up `width` characters.
    pub fn print_number(&mut self, number: u32, width: usize) -> &mut Self {
        self.print_padded(Digits::decimal(number).as_bytes(), width)
    }

    /// As [`print_number`](Self::print_number), with a sign if it is negative.
    pub fn print_signed(&mut self, number: i32, width: usize) -> &mut Self {
        let mut digits = Digits::decimal(number.unsigned_abs());
        if number < 0 {
            digits.prepend(b'-');
        }
        self.print_padded(digits.as_bytes(), width)
    }

    /// The picture under the text. It starts out clear.
    pub fn bitmap(&mut self) -> Bitmap<'_> {
        let mut bitmap = Bitmap::new(&mut self.memory);
        if !self.bitmap_is_ready {
            self.bitmap_is_ready = true;
            bitmap.prepare();
        }
        bitmap
    }

    fn print_padded(&mut self, text: &[u8], width: usize) -> &mut Self {
        for _ in text.len()..width {
            self.put(b' ');
        }
        self.print_bytes(text);
        self
    }

    #[inline(never)]
    pub(crate) fn print_bytes(&mut self, utf8: &[u8]) {
        for &byte in utf8 {
            match byte {
                b'\n' => self.next_row(),
                b'\r' => self.column = 0,
                // The later bytes of a character whose first one has been shown.
                0x80..0xC0 => {}
                b' '..=b'~' => self.put(byte),
                _ => self.put(b'?'),
            }
        }
    }

    #[inline(never)]
    fn put(&mut self, character: u8) {
        // Wrapping only now lets a full row be followed by `\n` without leaving a gap.
        if self.column == Self::COLUMNS {
            self.next_row();
        }
        self.set_cell(self.column, character);
        self.column += 1;
    }

    fn set_cell(&mut self, column: usize, character: u8) {
        let word = TEXT_MAP + self.row * MAP_ROW_WORDS + column / 2;
        let shift = column % 2 * 16;
        let cell = TEXT_PALETTE << 12 | u32::from(character - ascii::FIRST);
        self.memory.set_bits(word, 0xFFFF << shift, cell << shift);
    }

    #[inline(never)]
    fn next_row(&mut self) {
        self.column = 0;
        if self.row + 1 < Self::ROWS {
            self.row += 1;
            return;
        }
        let last_row = TEXT_MAP + MAP_WORDS - MAP_ROW_WORDS;
        for word in TEXT_MAP..last_row {
            let below = self.memory.word(word + MAP_ROW_WORDS);
            self.memory.set_word(word, below);
        }
        self.memory.fill(last_row..last_row + MAP_ROW_WORDS, 0);
    }
}

impl fmt::Write for Screen {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.print(text);
        Ok(())
    }
}

/// A number as text, made without `core::fmt`.
pub(crate) struct Digits {
    bytes: [u8; 16],
    start: usize,
}

impl Digits {
    #[inline(never)]
    pub(crate) fn decimal(mut number: u32) -> Self {
        let mut digits = Self {
            bytes: [0; 16],
            start: 16,
        };
        loop {
            // The optimiser turns a division by ten into a product only when built for speed.
            let tens = ((u64::from(number) * 0xCCCC_CCCD) >> 35) as u32;
            digits.prepend(b'0' + (number - 10 * tens) as u8);
            number = tens;
            if number == 0 {
                return digits;
            }
        }
    }

    fn prepend(&mut self, byte: u8) {
        self.start = (self.start - 1) % 16;
        self.bytes[self.start] = byte;
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[self.start % 16..]
    }
}
