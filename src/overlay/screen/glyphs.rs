//! Text on the screen.

use super::Overlay;
use super::area::{Area, PackedArea};
use super::canvas::ATTR;
use super::depth::Slot;
use super::span::Span;

use crate::gx::{PolygonId, Sink};
use crate::overlay::brush::{Corners, packed};
use crate::overlay::fill::Fill;
use crate::overlay::sprite::TEXEL;
use crate::overlay::text::{Cursor, Glyph, break_lines};
use crate::overlay::{Font, Paint, Text, TextStyle};

/// Where the next glyph goes, and how it looks.
struct Pen<'a> {
    font: &'a Font<'a>,
    fill: Fill,
    scale: i32,
    /// Where the line starts, and its top.
    origin: (i32, i32),
    cursor: Cursor<'a>,
}

impl<'a> Pen<'a> {
    #[inline]
    fn new(font: &'a Font, origin: (i32, i32), paint: Paint, scale: i32) -> Self {
        Self {
            font,
            fill: font.fill(paint),
            scale,
            origin,
            cursor: Cursor::START,
        }
    }

    fn new_line(&mut self) {
        let height = self.font.line_height() * self.scale;
        self.origin.1 = self.origin.1.saturating_add(height);
        self.cursor = Cursor::START;
    }

    /// The pixels of a box that is given in texels from the start of the line.
    #[inline]
    fn area(&self, [left, top, right, bottom]: [i32; 4]) -> Area {
        let at =
            |origin: i32, texels: i32| origin.saturating_add(texels.saturating_mul(self.scale));
        let (x, y) = self.origin;
        Area {
            x: [at(x, left), at(x, right)],
            y: [at(y, top), at(y, bottom)],
        }
    }
}

/// The glyphs at the start of a text that are ASCII and need no cutting. Most text is all so.
struct PlainRun<'a, 't> {
    font: &'a Font<'a>,
    region: PackedArea,
    /// The pen's pixel, packed.
    point: u32,
    previous: Glyph<'a>,
    rest: &'t [u8],
}

impl PlainRun<'_, '_> {
    /// The pixels and the texture coordinates of the next glyph that is not blank.
    #[inline(always)]
    fn next_quad(&mut self) -> Option<(Corners, Corners)> {
        loop {
            let (&byte, rest) = self.rest.split_first()?;
            let glyph = self.font.ascii_glyph(byte)?;
            let point = self
                .font
                .kern(self.point as i32, self.previous, byte.into()) as u32;
            let pixels = glyph.pixels(point);
            if !self.region.holds(&pixels) {
                return None;
            }
            (self.rest, self.previous) = (rest, glyph);
            self.point = point.wrapping_add_signed(glyph.advance());
            if !glyph.is_blank() {
                return Some((pixels, glyph.texels()));
            }
            core::hint::cold_path();
        }
    }
}

impl<S: Sink> Overlay<'_, S> {
    /// Draws white text, with the top left of its first line at a pixel.
    ///
    /// `text` is a `&str` or `format_args!(..)`. A line feed starts a new line, and a character that
    /// the font lacks is drawn as a box.
    #[inline]
    #[doc(alias = "print")]
    pub fn text(&mut self, font: &Font, position: (i32, i32), text: impl Text) {
        let mut pen = Pen::new(font, position, Paint::WHITE, 1);
        text.for_each_piece(|piece| self.write(&mut pen, piece));
    }

    /// Like [`text`](Self::text), with a colour, a shadow, a size, alignment or wrapping.
    pub fn text_with(
        &mut self,
        font: &Font,
        (x, y): (i32, i32),
        style: &TextStyle,
        text: impl Text,
    ) {
        let shadow = style.shadow().map(|paint| (paint, style.scale));
        for (paint, offset) in shadow.into_iter().chain([(style.paint, 0)]) {
            let (x, y) = (x.saturating_add(offset), y.saturating_add(offset));
            let mut pen = Pen::new(font, (x, y), paint, style.scale);
            if !style.needs_whole_lines() {
                text.for_each_piece(|piece| self.write(&mut pen, piece));
                continue;
            }
            break_lines(font, style, text, &mut |line, width| {
                pen.origin.0 = x.saturating_sub(style.align.overhang(width));
                self.write(&mut pen, line);
                pen.new_line();
            });
        }
    }

    #[inline]
    fn write(&mut self, pen: &mut Pen, text: &str) {
        let unwritten = self.write_plain(pen, text.as_bytes());
        if unwritten != 0 {
            self.write_end(pen, text, unwritten);
        }
    }

    /// Writes the last `unwritten` bytes of `text`.
    #[inline(never)]
    fn write_end(&mut self, pen: &mut Pen, text: &str, mut unwritten: usize) {
        // Indexing would bring in kilobytes of code for its panic message.
        let end = |length: usize| text.get(text.len() - length..).unwrap_or_default();
        while let Some(rest) = self.write_line(pen, end(unwritten)) {
            pen.new_line();
            unwritten = self.write_plain(pen, rest.as_bytes());
        }
    }

    /// Draws a [`PlainRun`], if the text is opaque and unscaled. Returns how many bytes are left.
    #[inline(never)]
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.write_plain")
    )]
    fn write_plain(&mut self, pen: &mut Pen, text: &[u8]) -> usize {
        let (x, y) = (pen.origin.0.saturating_add(pen.cursor.x), pen.origin.1);
        let is_plain = pen.scale == 1 && ((x | y) as u32) < 256;
        if !(is_plain && (pen.fill == self.ready || self.make_ready(&pen.fill))) {
            return text.len();
        }
        let mut run = PlainRun {
            font: pen.font,
            region: self.packed_region,
            point: packed(x, y),
            previous: pen.cursor.previous,
            rest: text,
        };
        if let Some((pixels, texels)) = run.next_quad() {
            self.brush.quad(pixels.all(), self.depths.next().z, &texels);
            while let Some((pixels, texels)) = run.next_quad() {
                self.brush.flat_quad(pixels.all(), None, &texels);
            }
        }
        let moved = run.point.wrapping_sub(packed(x, y)) as i32;
        pen.cursor = Cursor {
            x: pen.cursor.x.saturating_add(moved),
            previous: run.previous,
        };
        run.rest.len()
    }

    /// Draws any text up to the first line feed. If there is one, returns what follows it.
    fn write_line<'t>(&mut self, pen: &mut Pen, text: &'t str) -> Option<&'t str> {
        if text.is_empty() || text.starts_with('\n') {
            return text.get(1..);
        }
        // Packed arithmetic needs small numbers.
        let (x, y) = pen.origin;
        let is_near = (x.wrapping_add(4096) | y.wrapping_add(4096)) as u32 <= 8191;
        let limit = if is_near && pen.scale == 1 { 4096 } else { 0 };
        let (font, mut cursor) = (pen.font, pen.cursor);
        let area = pen.area(font.reach(&cursor, text)).within(&self.region);
        // Without depth, the faint edge of one glyph cannot hide part of the next.
        let slot = area.and_then(|area| self.begin_with(&area, &pen.fill, ATTR));
        let (Some(area), Some(slot)) = (area, slot) else {
            return font.skip(&mut pen.cursor, text);
        };
        let is_translucent = pen.fill.is_translucent();
        let (mut ink_end, mut other_id) = (i32::MIN, None);
        let rest = font.walk(&mut cursor, text, |left, glyph| {
            if is_translucent {
                // Glyphs that overlap must not share an ID.
                let [start, end] = glyph.ink_columns();
                if left.wrapping_add(start) < ink_end {
                    self.change_id(&mut other_id, &area);
                }
                ink_end = left.wrapping_add(end);
            }
            self.glyph(pen, limit, left, glyph, &slot);
        });
        pen.cursor = cursor;
        rest
    }

    #[inline(never)]
    fn change_id(&mut self, other: &mut Option<PolygonId>, area: &Area) {
        let id = other.unwrap_or_else(|| self.ids.claim(area));
        *other = self.brush.replace_id(id);
    }

    /// Draws a glyph whose origin is `left` texels along the line. Below `limit`, a texel is a
    /// pixel and the numbers are small.
    #[inline(always)]
    fn glyph(&mut self, pen: &Pen, limit: u32, left: i32, glyph: Glyph, slot: &Slot) {
        let (x, y) = pen.origin;
        let pixels = glyph.pixels(packed(x.wrapping_add(left), y));
        if (left as u32) < limit && self.packed_region.holds(&pixels) {
            self.brush
                .quad(slot.rectangle(&pixels), slot.z, &glyph.texels());
        } else {
            self.cut_glyph(pen, left, glyph, *slot);
        }
    }

    #[cold]
    #[inline(never)]
    fn cut_glyph(&mut self, pen: &Pen, left: i32, glyph: Glyph, slot: Slot) {
        let [x0, top, x1, bottom] = glyph.bounds();
        let area = pen.area([
            left.saturating_add(x0),
            top,
            left.saturating_add(x1),
            bottom,
        ]);
        let [s, t] = glyph.texel_edges();
        let span = |pixels, start: i32, length: i32| Span {
            pixels,
            texels: [start, start + length * TEXEL],
        };
        self.draw_spans(
            &slot,
            span(area.x, s, x1 - x0),
            span(area.y, t, bottom - top),
            false,
        );
    }
}
