//! Text that comes in pieces, and its division into lines.

use core::fmt;

use super::{Cursor, Font, TextStyle};

/// The bytes of a line that can be held while its width is found.
const LINE_BYTES: usize = 256;

/// What can be drawn as text: a reference to a string, or `format_args!(..)`.
pub trait Text: sealed::Pieces {}

impl<T: sealed::Pieces> Text for T {}

mod sealed {
    pub trait Pieces: Copy {
        fn for_each_piece(self, take: impl FnMut(&str));
    }
}

impl<T: AsRef<str> + ?Sized> sealed::Pieces for &T {
    #[inline(always)]
    fn for_each_piece(self, mut take: impl FnMut(&str)) {
        take(self.as_ref());
    }
}

impl sealed::Pieces for fmt::Arguments<'_> {
    #[inline]
    fn for_each_piece(self, take: impl FnMut(&str)) {
        struct Writer<F>(F);

        impl<F: FnMut(&str)> fmt::Write for Writer<F> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0(piece);
                Ok(())
            }
        }

        // Only a value's own `Display` can fail, and then the text up to there is the best to show.
        let _ = fmt::write(&mut Writer(take), self);
    }
}

impl Font<'_> {
    /// The width and height in pixels that `text` takes in `style`: its widest line, and all of its
    /// lines.
    pub fn measure(&self, style: &TextStyle, text: impl Text) -> (i32, i32) {
        let (mut widest, mut lines) = (0, 0i32);
        let mut count = |width: i32| (widest, lines) = (widest.max(width), lines.saturating_add(1));
        if style.needs_whole_lines() {
            break_lines(self, style, text, &mut |_, width| count(width));
        } else {
            let mut cursor = Cursor::START;
            text.for_each_piece(|mut piece| {
                while let Some(rest) = self.skip(&mut cursor, piece) {
                    count(cursor.x.saturating_mul(style.scale));
                    (cursor, piece) = (Cursor::START, rest);
                }
            });
            count(cursor.x.saturating_mul(style.scale));
        }
        (
            widest,
            lines.saturating_mul(self.line_height() * style.scale),
        )
    }
}

/// Gives `take` each line of `text`, with its width in pixels.
#[inline]
pub(in crate::overlay) fn break_lines(
    font: &Font,
    style: &TextStyle,
    text: impl Text,
    take: &mut dyn FnMut(&str, i32),
) {
    let mut breaker = LineBreaker {
        font,
        style,
        line: heapless::String::new(),
        cursor: Cursor::START,
        take,
    };
    text.for_each_piece(|piece| breaker.push_str(piece));
    breaker.end_line(breaker.line.len(), false);
}

struct LineBreaker<'a> {
    font: &'a Font<'a>,
    style: &'a TextStyle,
    line: heapless::String<LINE_BYTES>,
    /// At the end of `line`.
    cursor: Cursor<'a>,
    take: &'a mut dyn FnMut(&str, i32),
}

impl<'a> LineBreaker<'a> {
    fn push_str(&mut self, piece: &str) {
        for character in piece.chars() {
            match character {
                '\n' => self.end_line(self.line.len(), false),
                _ => self.push(character),
            }
        }
    }

    fn push(&mut self, character: char) {
        let mut bytes = [0; 4];
        let encoded = &*character.encode_utf8(&mut bytes);
        loop {
            let mut cursor = self.cursor;
            self.font.skip(&mut cursor, encoded);
            // Spaces may hang over the end, since a break removes them.
            let is_too_wide = self
                .style
                .wrap
                .is_some_and(|limit| self.width(&cursor) > limit)
                && !is_space(character)
                && !self.line.is_empty();
            if !is_too_wide && self.line.push_str(encoded).is_ok() {
                self.cursor = cursor;
                return;
            }
            self.end_line(last_break(&self.line), true);
        }
    }

    /// Hands over the first `length` bytes, and keeps the rest for the next line.
    fn end_line(&mut self, length: usize, is_wrapped: bool) {
        let (mut line, rest) = self.line.split_at_checked(length).unwrap_or_default();
        let mut end = self.cursor;
        if is_wrapped || self.style.wrap.is_some() {
            line = line.trim_end_matches(is_space);
            end = self.end_of(line);
        }
        let width = self.width(&end);
        (self.take)(line, width);
        self.cursor = self.end_of(rest);
        self.line = rest.try_into().unwrap_or_default();
    }

    fn end_of(&self, line: &str) -> Cursor<'a> {
        let mut cursor = Cursor::START;
        self.font.skip(&mut cursor, line);
        cursor
    }

    fn width(&self, end: &Cursor) -> i32 {
        end.x.saturating_mul(self.style.scale)
    }
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\u{3000}')
}

/// Where a line that is full is best broken: after its last space or hyphen, or else at its end.
fn last_break(line: &str) -> usize {
    let (mut best, mut previous) = (line.len(), ' ');
    let indent = line.len() - line.trim_start_matches(is_space).len();
    for (index, character) in line.trim_start_matches(is_space).char_indices() {
        // A hyphen that follows a space is a minus sign.
        if is_space(character) || character == '-' && !is_space(previous) {
            best = indent + index + character.len_utf8();
        }
        previous = character;
    }
    best
}
