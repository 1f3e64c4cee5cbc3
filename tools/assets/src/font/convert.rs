//! From a font's file to the words that the DS uses.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use nds_gx::overlay::__font_layout::{BORDER, GlyphRecord, MAX_GLYPHS, header, kerning_pair};

use super::typeface::{Glyph, Typeface, check_length};
use super::{Converted, Error, Options, bmfont, sheet, truetype};
use crate::texture;

const MAX_FILE_BYTES: u64 = 128 << 20;

/// Converts a TrueType or OpenType font, or a BMFont in its text, XML or binary form. The content
/// tells which it is, and not the name.
///
/// # Errors
///
/// A file is unreadable, of another kind or damaged; an option does not suit it; or its glyphs do
/// not fit in one texture.
pub fn convert(path: impl AsRef<Path>, options: &Options) -> Result<Converted, Error> {
    let path = path.as_ref();
    let converted = read(path, options).and_then(|typeface| encode(typeface, options));
    converted.map_err(|cause| Error {
        path: path.to_owned(),
        cause,
    })
}

fn read(path: &Path, options: &Options) -> Result<Typeface, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read it: {error}"))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(format!(
            "the file is over the limit of {} MiB",
            MAX_FILE_BYTES >> 20
        ));
    }
    let mut typeface = match bytes.first_chunk() {
        Some(b"\0\x01\0\0" | b"true" | b"OTTO" | b"ttcf") => truetype::read(&bytes, options)?,
        Some(b"wOFF" | b"wOF2") => {
            return Err("it is a web font (WOFF); use the font's .ttf or .otf".into());
        }
        _ => bmfont::read(path, &bytes, options)?,
    };
    warn_of_lacking(&mut typeface, options);
    Ok(typeface)
}

fn warn_of_lacking(typeface: &mut Typeface, options: &Options) {
    const SHOWN: usize = 20;
    let asked = options.characters.iter().flatten();
    let lacking: Vec<_> = asked
        .filter(|&&asked| asked != ' ' && !typeface.glyphs.contains_key(&asked))
        .collect();
    if !lacking.is_empty() {
        let (count, first) = (
            lacking.len(),
            String::from_iter(lacking.iter().copied().take(SHOWN)),
        );
        let more = if count > SHOWN { "..." } else { "" };
        let warning = format!(
            "the font lacks {count} of the characters, which will show as boxes: {first}{more}"
        );
        typeface.warnings.push(warning);
    }
}

fn encode(mut typeface: Typeface, options: &Options) -> Result<Converted, String> {
    check_length("the line height", typeface.line_height, 1)?;
    check_length("the baseline", typeface.baseline, i32::MIN)?;
    if !options.kerning {
        typeface.kerning.clear();
    }
    let glyphs = finished_glyphs(&typeface, options)?;
    let too_large = || {
        let count = glyphs.len();
        format!(
            "its {count} glyphs do not fit in a texture; take a smaller size, or fewer with `with_characters`"
        )
    };
    let packed =
        sheet::pack(&Vec::from_iter(glyphs.values())).filter(|_| glyphs.len() <= MAX_GLYPHS);
    let (image, places) = packed.ok_or_else(too_large)?;
    let lossless = texture::Options::new().with_min_psnr(f64::INFINITY);
    let texture = texture::convert(&image, &lossless).map_err(|_| too_large())?;

    let (mut records, mut pairs) = (Vec::new(), Vec::new());
    for ((&character, glyph), place) in glyphs.iter().zip(places) {
        let first_pair = pairs.len();
        for (&(_, next), &amount) in typeface
            .kerning
            .range((character, '\0')..=(character, char::MAX))
        {
            if amount != 0
                && typeface.glyphs.contains_key(&character)
                && typeface.glyphs.contains_key(&next)
            {
                check_length(
                    &format!("the kerning of {character:?} and {next:?}"),
                    amount,
                    i32::MIN,
                )?;
                pairs.push(kerning_pair(next, amount));
            }
        }
        records.extend(record(glyph, place).to_words(first_pair, &pairs[first_pair..]));
    }
    let header = header(
        typeface.line_height as u32,
        typeface.baseline,
        glyphs.len(),
        pairs.len(),
    );
    let characters = Vec::from_iter(glyphs.keys().copied().map(u32::from));
    Ok(Converted {
        words: [&header, &characters[..], &records, &pairs, texture.words()].concat(),
        glyph_count: glyphs.len() - 1,
        pair_count: pairs.len(),
        texture,
        pages: typeface.pages,
        warnings: typeface.warnings,
    })
}

/// The glyphs as the file has them: trimmed, with a space, and with the one for missing characters
/// at `'\0'`.
fn finished_glyphs(
    typeface: &Typeface,
    options: &Options,
) -> Result<BTreeMap<char, Glyph>, String> {
    let trim = |glyph: &Glyph| glyph.trimmed(options.smooth);
    let mut glyphs: BTreeMap<_, _> = typeface
        .glyphs
        .iter()
        .map(|(&character, glyph)| (character, trim(glyph)))
        .collect();
    if glyphs.values().all(|glyph| glyph.pixels.is_empty()) {
        return Err("none of the characters has a visible glyph".into());
    }
    let own_missing = typeface
        .missing
        .iter()
        .map(trim)
        .find(|glyph| !glyph.pixels.is_empty());
    let missing =
        own_missing.unwrap_or_else(|| Glyph::missing_box(typeface.baseline, typeface.line_height));
    glyphs.insert('\0', missing);
    glyphs.entry(' ').or_insert_with(|| Glyph {
        advance: (typeface.line_height + 3) / 4,
        ..Glyph::default()
    });
    for (character, glyph) in &glyphs {
        glyph
            .check()
            .map_err(|cause| format!("the glyph of {character:?}: {cause}"))?;
    }
    Ok(glyphs)
}

fn record(glyph: &Glyph, place: [i32; 2]) -> GlyphRecord {
    let border = if glyph.pixels.is_empty() { 0 } else { BORDER };
    GlyphRecord {
        texel: place.map(|start| start - border),
        size: glyph.size.map(|side| side + 2 * border),
        offset: glyph.offset.map(|start| start - border),
        advance: glyph.advance,
    }
}
