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
    let image = Image::open(path).unwrap_or_else(|error| script::fail(error));
    write(name, path, &image, options)
}

/// Like [`build_as`], for an image that `build.rs` has made or edited in memory.
///
/// Cargo does not see the files that the script reads for itself: print `cargo::rerun-if-changed`
/// for each.
pub fn build_image(name: &str, image: &Image, options: &Options) -> Converted {
    write(name, Path::new(name), image, options)
}

fn write(name: &str, source: &Path, image: &Image, options: &Options) -> Converted {
    let texture =
        convert(image, options).unwrap_or_else(|error| script::fail(error.in_file(source)));
    if let Some(note) = texture.note() {
        script::warn(format_args!("{}: {note}", source.display()));
    }
    script::write(&format!("{name}.{EXTENSION}"), &texture.to_bytes());
    texture
}
