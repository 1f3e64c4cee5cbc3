//! A font that is ready to draw, and how it spaces a line.

use core::fmt;

use super::layout::kerning_amount;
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
#[derive(Clone)]
// With the table first, a glyph is one load from the font.
#[repr(C)]
pub struct Font<'a> {
    /// The glyph of each ASCII character but the two that end a line.
    ascii: [Option<Glyph<'a>>; 128],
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
    pub x: i32,
    pub previous: Glyph<'a>,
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
        let kerning = data.pairs.iter().map(|&pair| kerning_amount(pair));
        let [least, most] = kerning.fold([0; 2], |[a, b], amount| [amount.min(a), amount.max(b)]);
        Self {
            ascii: core::array::from_fn(|code| match code as u8 {
                b'\n' | b'\r' => None,
                b'\t' => Some(data.glyph(' ')),
                byte => Some(data.glyph(byte.into())),
            }),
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
        let mut characters = text.chars();
        loop {
            let character = characters.next()?;
            let glyph = match self.ascii.get(character as usize) {
                Some(&Some(glyph)) => glyph,
                Some(None) if character == '\n' => return Some(characters.as_str()),
                Some(None) => continue,
                None => self.data.glyph(character),
            };
            let left = self.kern(cursor.x, cursor.previous, character.into());
            *cursor = Cursor {
                x: left.saturating_add(glyph.advance()),
                previous: glyph,
            };
            if !glyph.is_blank() {
                draw(left, glyph);
            }
        }
    }

    /// The glyph of a byte that is a whole character, and does not end a line.
    #[inline(always)]
    pub(in crate::overlay) fn ascii_glyph(&self, byte: u8) -> Option<Glyph<'a>> {
        *self.ascii.get(usize::from(byte))?
    }

    /// Where the character `next` goes, if `previous` has left the pen at `x`.
    #[inline(always)]
    pub(in crate::overlay) fn kern(&self, x: i32, previous: Glyph, next: u32) -> i32 {
        if previous.may_kern(next) {
            self.search_and_kern(x, previous, next)
        } else {
            x
        }
    }

    #[cold]
    #[inline(never)]
    fn search_and_kern(&self, x: i32, previous: Glyph, next: u32) -> i32 {
        x.saturating_add(previous.kerning(next, self.data.pairs))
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

impl fmt::Debug for Font<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font")
            .field("data", &self.data)
            .field("texture", &self.texture)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Font<'_> {
    fn format(&self, f: defmt::Formatter) {
        defmt::write!(f, "Font({}, {})", self.data, self.texture);
    }
}
