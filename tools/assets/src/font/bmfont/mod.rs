//! AngelCode's BMFont: a description of the glyphs, and pictures (pages) that hold them.

mod binary;
mod description;
mod page;
mod tags;
mod text;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;

use self::description::{Description, MISSING_ID};
use self::page::Page;
use super::Options;
use super::typeface::Typeface;

/// What Windows' ANSI character set has at 128 to 159, where Unicode has control characters.
const ANSI: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

pub(super) fn read(path: &Path, bytes: &[u8], options: &Options) -> Result<Typeface, String> {
    let description = match bytes.strip_prefix(b"BMF") {
        Some(rest) => binary::parse(rest)?,
        None => text::parse(&crate::mesh::read::text::decode(bytes))?,
    };
    if options.size.is_some() {
        return Err(
            "a BMFont cannot be resized; leave `with_size` out, or export it at that size".into(),
        );
    }
    let Some([line_height, baseline]) = description.line else {
        return Err("the BMFont has no `common` part, which gives the line height".into());
    };
    let mut typeface = Typeface {
        line_height,
        baseline,
        warnings: description.warnings.clone(),
        ..Typeface::default()
    };
    cut_glyphs(&mut typeface, path, &description, options)?;
    for &[first, second, amount] in &description.kernings {
        if let (Ok(first), Ok(second)) = (
            character(&description, first),
            character(&description, second),
        ) {
            typeface.kerning.insert((first, second), amount);
        }
    }
    Ok(typeface)
}

fn cut_glyphs(
    typeface: &mut Typeface,
    path: &Path,
    description: &Description,
    options: &Options,
) -> Result<(), String> {
    let mut pages = BTreeMap::new();
    for cell in &description.cells {
        let character = (cell.id != MISSING_ID)
            .then(|| character(description, cell.id))
            .transpose()?;
        if character.is_some_and(|character| !options.keeps(character)) {
            continue;
        }
        let in_cell = |cause: String| format!("char {}: {cause}", cell.id);
        let page = match pages.entry(cell.page) {
            Entry::Occupied(page) => page.into_mut(),
            Entry::Vacant(place) => {
                let name = description.pages.get(&cell.page);
                let name =
                    name.ok_or_else(|| in_cell(format!("there is no page {}", cell.page)))?;
                place.insert(Page::open(path, name, options)?)
            }
        };
        let glyph = page
            .cut(cell, description.has_encoded_outline)
            .map_err(in_cell)?;
        match character {
            Some(character) => _ = typeface.glyphs.insert(character, glyph),
            None => typeface.missing = Some(glyph),
        }
    }
    typeface.pages = pages.into_values().map(|page| page.path).collect();
    Ok(())
}

fn character(description: &Description, id: i32) -> Result<char, String> {
    if let (Some(name), 128..) = (&description.foreign_charset, id) {
        return Err(format!(
            "char {id} is in the character set {name}; export the font as Unicode"
        ));
    }
    let character = match id {
        128..160 => ANSI.chars().nth(id as usize - 128),
        _ => char::from_u32(id as u32),
    };
    character.ok_or_else(|| format!("char {id} is no Unicode character"))
}
