//! A font that is ready to draw, and how it spaces a line.

use super::{FontData, Glyph};
use crate::gx::{Gpu, TextureBinding, TextureFormat};
use crate::overlay::Paint;
use crate::overlay::fill::Fill;
use crate::texture::{LoadError, Texture, Vram};

/// A font with its texture in VRAM, for [`Overlay::text`](crate::overlay::Overlay::text).
///
/// ```
/// use nds_gx::overlay::FontData;
/// use nds_gx::prelude::*;
///
/// # let mut gpu = nds_gx::reference::Reference::new();
/// let vram = Vram::new();
/// let font = FontData::BUILT_IN.load(&vram, &mut gpu)?;
/// gpu.draw(|frame| frame.overlay(|overlay| overlay.text(&font, (8, 8), "Hello")));
/// # Ok::<(), nds_gx::texture::LoadError>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Font<'a> {
    /// The glyph of each ASCII character. They come first, so their numbers are small.
    ascii: [u8; 128],
    data: FontData<'a>,
    texture: Texture<'a>,
    /// The left, top, right and bottom of a box that holds any glyph, from the pen.
    bounds: [i32; 4],
    /// The most that one glyph moves the pen to the left, and to the right.
    steps: [i32; 2],
}

/// How far a line has come.
#[derive(Clone, Copy, Debug)]
pub(in crate::overlay) struct Cursor<'a> {
    /// In texels from its start.
    pub(super) x: i32,
    previous: Glyph<'a>,
}

impl Cursor<'_> {
    pub const START: Self = Self {
        x: 0,
        previous: Glyph::NONE,
    };
}

impl<'d> FontData<'d> {
    /// Loads the font's texture, and waits until it is uploaded.
    ///
    /// # Errors
    ///
    /// As [`Vram::load`].
    pub fn load<'a, const BLOCKS: usize>(
        self,
        vram: &'a Vram<BLOCKS>,
        gpu: &mut impl Gpu,
    ) -> Result<Font<'a>, LoadError>
    where
        'd: 'a,
    {
        Ok(Font::new(self, vram.load(gpu, self.texture())?))
    }
}

impl<'a> Font<'a> {
    /// A font whose [texture](FontData::texture) you have loaded, perhaps through
    /// [`Uploads`](crate::texture::Uploads) or with another palette. It draws nothing until the
    /// upload has finished.
    pub fn new(data: FontData<'a>, texture: Texture<'a>) -> Self {
        let (mut bounds, mut widest) = ([0; 4], 0);
        for glyph in data.glyphs.iter().map(Glyph) {
            let ([left, top, right, bottom], [a, b, c, d]) = (glyph.bounds(), bounds);
            bounds = [left.min(a), top.min(b), right.max(c), bottom.max(d)];
            widest = glyph.advance().max(widest);
        }
        let kerning = data.pairs.iter().map(|&pair| i32::from(pair as i16));
        let [least, most] = kerning.fold([0; 2], |[a, b], amount| [amount.min(a), amount.max(b)]);
        Self {
            ascii: core::array::from_fn(|code| data.find(char::from(code as u8)) as u8),
            data,
            texture,
            bounds,
            steps: [-least, widest + most],
        }
    }

    /// The file that the font came from.
    #[inline]
    pub fn data(&self) -> &FontData<'a> {
        &self.data
    }

    /// The pixels from the top of one line to the top of the next.
    #[inline]
    pub fn line_height(&self) -> i32 {
        self.data.line_height()
    }

    /// What glyphs are filled with: nothing, while the texture is on its way.
    #[inline]
    pub(in crate::overlay) fn fill(&self, paint: Paint) -> Fill {
        let texture = TextureBinding::from(&self.texture);
        match texture.params.format() {
            TextureFormat::None => Fill::flat(paint).hidden(),
            _ => Fill::new(texture, paint),
        }
    }

    /// A box that holds `text` if it is written on from `cursor`, found without reading it.
    #[inline]
    pub(in crate::overlay) fn reach(&self, cursor: &Cursor, text: &str) -> [i32; 4] {
        let count = i32::try_from(text.len()).unwrap_or(i32::MAX);
        let [back, on] = self.steps.map(|step| step.saturating_mul(count));
        let [left, top, right, bottom] = self.bounds;
        [
            cursor.x.saturating_sub(back).saturating_add(left),
            top,
            cursor.x.saturating_add(on).saturating_add(right),
            bottom,
        ]
    }

    /// Moves `cursor` up to the first line feed, and gives `draw` each glyph that is not blank,
    /// with the pen's place. If there is a line feed, returns what follows it.
    #[inline(always)]
    pub(in crate::overlay) fn walk<'f, 't>(
        &'f self,
        cursor: &mut Cursor<'f>,
        text: &'t str,
        mut draw: impl FnMut(i32, Glyph<'f>),
    ) -> Option<&'t str> {
        let mut bytes = text.as_bytes().iter();
        let rest = |bytes: &[u8]| &text[text.len() - bytes.len()..];
        loop {
            let from_here = bytes.as_slice();
            let number = match *bytes.next()? {
                printable @ b' '..0x80 => self.ascii[usize::from(printable)].into(),
                b'\n' => return Some(rest(bytes.as_slice())),
                // The later bytes of a character are passed over too.
                b'\r' | 0x80..0xC0 => continue,
                _ => self.find_first(rest(from_here)),
            };
            let glyph = Glyph(&self.data.glyphs[number as usize]);
            let mut left = cursor.x;
            if cursor.previous.may_kern(number) {
                left = left.saturating_add(cursor.previous.kerning(number, self.data.pairs));
            }
            *cursor = Cursor {
                x: left.saturating_add(glyph.advance()),
                previous: glyph,
            };
            if glyph.size() != 0 {
                draw(left, glyph);
            }
        }
    }

    /// The number of the glyph that `text` starts with.
    #[cold]
    #[inline(never)]
    fn find_first(&self, text: &str) -> u32 {
        match text.chars().next() {
            Some('\t') | None => self.data.find(' '),
            Some(character) => self.data.find(character),
        }
    }

    /// [`walk`](Self::walk) without drawing.
    #[inline(never)]
    pub(in crate::overlay) fn skip<'f, 't>(
        &'f self,
        cursor: &mut Cursor<'f>,
        text: &'t str,
    ) -> Option<&'t str> {
        self.walk(cursor, text, |_, _| {})
    }
}
