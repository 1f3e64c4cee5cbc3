//! The line in `build.rs`.

use std::path::Path;

use super::{Converted, EXTENSION, Image, Options, convert};
use crate::script;

/// Converts an image from `build.rs`, for [`include_texture!`](nds_gx::include_texture) to find
/// by the file's name without its extension.
///
/// Cargo converts it again when it changes. Resizing is a warning, and an error ends the build.
///
/// ```no_run
/// use nds_gx_assets::texture::{self, Options};
///
/// texture::build("art/crate.png", &Options::new());
/// ```
pub fn build(path: impl AsRef<Path>, options: &Options) -> Converted {
    build_as(&script::name_of(path.as_ref()), path, options)
}

/// Like [`build`], under another name.
pub fn build_as(name: &str, path: impl AsRef<Path>, options: &Options) -> Converted {
    let path = path.as_ref();
    script::watch(path);
    let texture = Image::open(path)
        .and_then(|image| convert(&image, options))
        .unwrap_or_else(|error| script::fail(error.in_file(path)));
    if let Some(note) = texture.note() {
        script::warn(format_args!("{}: {note}", path.display()));
    }
    script::write(&format!("{name}.{EXTENSION}"), &texture.to_bytes());
    texture
}
