//! The line in `build.rs`.

use std::path::Path;

use super::{EXTENSION, Options, Source};
use crate::script;

/// Converts a level from `build.rs`, for [`include_level!`](nds_gx::include_level) to find by the
/// file's name without its extension.
///
/// It is converted again only when it, its textures or the options change. Warnings show in
/// Cargo's output, and an error ends the build. `cargo build -vv` shows the progress.
///
/// ```no_run
/// use nds_gx_assets::level::{self, Options};
///
/// level::build("art/keep.glb", &Options::new());
/// ```
pub fn build(path: impl AsRef<Path>, options: &Options) {
    build_as(&script::name_of(path.as_ref()), path, options);
}

/// Like [`build`], under another name.
pub fn build_as(name: &str, path: impl AsRef<Path>, options: &Options) {
    let source = Source::open(path, options).unwrap_or_else(|error| script::fail(error));
    source.files().for_each(script::watch);
    let file_name = format!("{name}.{EXTENSION}");
    // Cargo runs the whole script again when any one of its assets changes.
    let earlier = std::env::var_os("OUT_DIR")
        .and_then(|folder| std::fs::read(Path::new(&folder).join(&file_name)).ok())
        .filter(|bytes| source.was_converted_to(bytes));
    let bytes = earlier.unwrap_or_else(|| {
        let level = source.convert_with_progress(|progress| eprintln!("{name}: {progress}"));
        let level = level.unwrap_or_else(|error| script::fail(error));
        level.report().warnings().iter().for_each(script::warn);
        level.to_bytes()
    });
    script::write(&file_name, &bytes);
}
