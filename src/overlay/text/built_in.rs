//! The built-in font's tables, put together by the compiler.

use super::ascii::{COUNT, FIRST, GLYPHS, HEIGHT, WIDTH};
use super::layout::{BORDER, GLYPH_WORDS, GlyphRecord};
use crate::gx::{Rgb15, TextureFormat};
use crate::texture::{TextureData, pack_colors, texel_words};

/// What a character that the font lacks looks like, by columns.
const BOX: [u8; WIDTH] = [0x7F, 0x41, 0x41, 0x41, 0x7F];
const GLYPH_COUNT: usize = 1 + COUNT;

const FORMAT: TextureFormat = TextureFormat::Palette4;
const SHEET: [u32; 2] = [128, 64];
const CELL: [i32; 2] = [WIDTH as i32 + 2 * BORDER, HEIGHT as i32 + 2 * BORDER];

pub(super) const LINE_HEIGHT: i32 = CELL[1];
/// The last row of a glyph is for descenders.
pub(super) const BASELINE: i32 = BORDER + HEIGHT as i32 - 1;

pub(super) const TEXTURE: TextureData = {
    const PALETTE: [u32; 1] = pack_colors(&[Rgb15::BLACK, Rgb15::WHITE]);
    TextureData::new(FORMAT, SHEET[0], SHEET[1], &TABLES.texels, &PALETTE)
        .with_transparent_zero(true)
};

pub(super) struct Tables {
    pub characters: [u32; GLYPH_COUNT],
    pub glyphs: [[u32; GLYPH_WORDS]; GLYPH_COUNT],
    texels: [u32; texel_words(FORMAT, SHEET[0], SHEET[1])],
}

pub(super) static TABLES: Tables = {
    let mut tables = Tables {
        characters: [0; _],
        glyphs: [[0; _]; _],
        texels: [0; _],
    };
    tables.draw(0, &BOX);
    let mut index = 1;
    while index < GLYPH_COUNT {
        tables.characters[index] = FIRST as u32 + index as u32 - 1;
        tables.draw(index, &GLYPHS[index - 1]);
        index += 1;
    }
    tables
};

impl Tables {
    const fn draw(&mut self, index: usize, columns: &[u8; WIDTH]) {
        const PER_ROW: i32 = SHEET[0] as i32 / CELL[0];
        let mut record = GlyphRecord {
            texel: [
                index as i32 % PER_ROW * CELL[0],
                index as i32 / PER_ROW * CELL[1],
            ],
            size: [0; 2],
            offset: [-BORDER, 0],
            advance: WIDTH as i32 + 1,
        };
        let [left, top] = [
            (record.texel[0] + BORDER) as usize,
            (record.texel[1] + BORDER) as usize,
        ];
        let mut pixel = 0;
        while pixel < WIDTH * HEIGHT {
            let (x, y) = (pixel / HEIGHT, pixel % HEIGHT);
            if columns[x] >> y & 1 != 0 {
                let bit =
                    ((top + y) * SHEET[0] as usize + left + x) * FORMAT.bits_per_texel() as usize;
                self.texels[bit / 32] |= 1 << (bit % 32);
                record.size = CELL;
            }
            pixel += 1;
        }
        self.glyphs[index] = record.to_words(0, &[]);
    }
}
