//! The line in `build.rs`.

use std::path::Path;

use super::{Converted, EXTENSION, Model, Options, convert};
use crate::script;

/// Converts a model from `build.rs`, for [`include_mesh!`](nds_gx::include_mesh) to find by the
/// file's name without its extension.
///
/// Cargo converts it again when it, its materials or its textures change. Warnings show in Cargo's
/// output, and an error ends the build.
///
/// ```no_run
/// use nds_gx_assets::mesh::{self, Options};
///
/// mesh::build("art/house.glb", &Options::new());
/// ```
pub fn build(path: impl AsRef<Path>, options: &Options) -> Converted {
    build_as(&script::name_of(path.as_ref()), path, options)
}

/// Like [`build`], under another name.
pub fn build_as(name: &str, path: impl AsRef<Path>, options: &Options) -> Converted {
    let model = Model::open_with(path, options).unwrap_or_else(|error| script::fail(error));
    build_model(name, &model, options)
}

/// Like [`build_as`], for a model that is already read, or that `build.rs` has made in memory.
///
/// Cargo does not see the files that the script reads for itself: print `cargo::rerun-if-changed`
/// for each.
///
/// ```no_run
/// use nds_gx_assets::mesh::{self, Model, Options};
///
/// let options = Options::new();
/// let sail = Model::from_bytes("sail.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3", &options)?;
/// mesh::build_model("sail", &sail, &options);
/// # Ok::<(), mesh::Error>(())
/// ```
pub fn build_model(name: &str, model: &Model, options: &Options) -> Converted {
    let named = options.texture.iter().chain(&options.animation.clip_files);
    (model.sources().iter().chain(named)).for_each(|source| script::watch(source));
    let mesh = convert(model, options).unwrap_or_else(|error| script::fail(error));
    mesh.sources()
        .iter()
        .for_each(|source| script::watch(source));
    mesh.report().warnings().iter().for_each(script::warn);
    script::write(&format!("{name}.{EXTENSION}"), &mesh.to_bytes());
    mesh
}
