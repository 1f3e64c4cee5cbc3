//! The text and XML forms of BMFont.

use super::description::{Cell, Description, GLYPH_AND_OUTLINE};
use super::tags::{Tag, is_xml, tags};

const ENTITIES: [(&str, &str); 5] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&quot;", "\""),
    ("&apos;", "'"),
    ("&amp;", "&"),
];

pub(super) fn parse(text: &str) -> Result<Description, String> {
    let mut description = Description::default();
    let mut promised = [0; 2];
    for tag in tags(text) {
        read_tag(&mut description, &mut promised, &tag)
            .map_err(|cause| format!("line {}: {cause}", tag.line(text)))?;
    }
    if description.line.is_none() && description.cells.is_empty() {
        return Err(
            "it is not a TrueType or OpenType font, nor a BMFont in text, XML or binary".into(),
        );
    }
    if is_xml(text) {
        for name in description.pages.values_mut() {
            for (entity, character) in ENTITIES {
                *name = name.replace(entity, character);
            }
        }
    }
    // It is no error, as exporters miscount and people delete lines.
    let found = [
        ("chars", description.cells.len()),
        ("kernings", description.kernings.len()),
    ];
    for ((what, found), promised) in found.into_iter().zip(promised) {
        if (found as i64) < promised.into() {
            description.warnings.push(format!(
                "it has {found} of its {promised} {what}, so it may be cut short"
            ));
        }
    }
    Ok(description)
}

/// `promised` is how many chars and kernings the file says that it has.
fn read_tag(
    description: &mut Description,
    promised: &mut [i32; 2],
    tag: &Tag,
) -> Result<(), String> {
    let needed = |key| number(tag, key)?.ok_or_else(|| format!("`{}` has no `{key}`", tag.name));
    let optional = |key| number(tag, key).map(Option::unwrap_or_default);
    match &*tag.name.to_ascii_lowercase() {
        "info" => {
            let is_foreign = |name: &&str| {
                tag.get("unicode") == Some("0")
                    && !name.is_empty()
                    && !name.eq_ignore_ascii_case("ANSI")
            };
            description.foreign_charset = tag.get("charset").filter(is_foreign).map(Into::into);
        }
        "common" => {
            description.line = Some([needed("lineHeight")?, needed("base")?]);
            description.has_encoded_outline = optional("alphaChnl")? == GLYPH_AND_OUTLINE;
        }
        "page" => {
            let file = tag.get("file").ok_or("`page` has no `file`")?;
            description.pages.insert(needed("id")?, file.into());
        }
        "chars" => promised[0] = optional("count")?,
        "kernings" => promised[1] = optional("count")?,
        "char" => description.cells.push(Cell {
            id: needed("id")?,
            corner: [needed("x")?, needed("y")?],
            size: [needed("width")?, needed("height")?],
            offset: [needed("xoffset")?, needed("yoffset")?],
            advance: needed("xadvance")?,
            page: optional("page")?,
            channels: optional("chnl")?,
        }),
        "kerning" => {
            description
                .kernings
                .push([needed("first")?, needed("second")?, needed("amount")?])
        }
        "distancefield" => {
            return Err("the DS cannot draw a distance field; export a plain bitmap font".into());
        }
        _ => {}
    }
    Ok(())
}

/// Some exporters write fractions of a pixel, which are rounded.
fn number(tag: &Tag, key: &str) -> Result<Option<i32>, String> {
    let parse = |value: &str| match value.trim().parse::<f64>() {
        Ok(number) if number.abs() <= i32::MAX.into() => Ok(number.round() as i32),
        _ => Err(format!(
            "`{key}` is `{value:.20}`, which is not a number in range"
        )),
    };
    tag.get(key).map(parse).transpose()
}
