//! The line in `build.rs`.

use std::path::Path;

use super::{Converted, EXTENSION, Options, convert};
use crate::script;

/// Converts a font from `build.rs`, for [`include_font!`](nds_gx::include_font) to find by the
/// file's name without its extension.
///
/// Cargo converts it again when it or one of its pages changes. An error ends the build.
pub fn build(path: impl AsRef<Path>, options: &Options) -> Converted {
    build_as(&script::name_of(path.as_ref()), path, options)
}

/// Like [`build`], under another name: for a second size of one font, say.
pub fn build_as(name: &str, path: impl AsRef<Path>, options: &Options) -> Converted {
    let path = path.as_ref();
    script::watch(path);
    let font = convert(path, options).unwrap_or_else(|error| script::fail(error));
    for page in &font.pages {
        script::watch(page);
    }
    for warning in font.warnings() {
        script::warn(format_args!("{}: {warning}", path.display()));
    }
    script::write(&format!("{name}.{EXTENSION}"), &font.to_bytes());
    font
}
