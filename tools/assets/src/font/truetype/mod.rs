//! TrueType and OpenType fonts, drawn by `fontdue`.

mod kerning;

use fontdue::{Font, FontSettings};

use super::Options;
use super::typeface::{Glyph, Typeface, check_length, ink};

pub(super) fn read(bytes: &[u8], options: &Options) -> Result<Typeface, String> {
    let size = options.size.unwrap_or(Options::DEFAULT_SIZE);
    if !(4.0..=256.0).contains(&size) {
        return Err(format!("a size of {size} pixels is outside 4 to 256"));
    }
    let settings = FontSettings {
        scale: size,
        load_substitutions: false,
        ..FontSettings::default()
    };
    let font = Font::from_bytes(bytes, settings)
        .map_err(|cause| format!("the font is damaged: {cause}"))?;
    let line = font
        .horizontal_line_metrics(size)
        .ok_or("the font has no line height")?;
    let mut typeface = Typeface {
        line_height: line.new_line_size.round() as i32,
        baseline: line.ascent.round() as i32,
        ..Typeface::default()
    };

    let latin_1 = || {
        (' '..='\u{FF}')
            .filter(|&character| options.keeps(character))
            .collect()
    };
    let wanted = options.characters.clone().unwrap_or_else(latin_1);
    let mut numbers = Vec::new();
    for character in wanted
        .into_iter()
        .filter(|&character| font.has_glyph(character))
    {
        let glyph = draw(&font, character, size, typeface.baseline);
        typeface.glyphs.insert(
            character,
            glyph.map_err(|cause| format!("the glyph of {character:?}: {cause}"))?,
        );
        numbers.push((character, font.lookup_glyph_index(character)));
    }
    if options.kerning {
        let pixels = |units: i32| (units as f32 * font.scale_factor(size)).round() as i32;
        let pairs = kerning::pairs(bytes, &numbers).into_iter();
        typeface.kerning = pairs.map(|(pair, units)| (pair, pixels(units))).collect();
    }
    Ok(typeface)
}

fn draw(font: &Font, character: char, size: f32, baseline: i32) -> Result<Glyph, String> {
    let metrics = font.metrics(character, size);
    let [width, height] =
        [metrics.width, metrics.height].map(|side| i32::try_from(side).unwrap_or(i32::MAX));
    check_length("its size", width.max(height), 0)?;
    let (_, coverage) = font.rasterize(character, size);
    Ok(Glyph {
        size: [width, height],
        pixels: coverage.into_iter().map(ink).collect(),
        offset: [metrics.xmin, baseline - metrics.ymin - height],
        advance: metrics.advance_width.round() as i32,
    })
}
