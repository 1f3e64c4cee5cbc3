//! From files to a [`Scene`].

mod cut_outs;
mod draft;
mod faces;
mod files;
#[cfg(feature = "gltf")]
mod gltf;
mod map;
mod md5;
mod mtl;
mod obj;
mod options;
pub(crate) mod text;
mod weights;

use std::path::Path;

use self::draft::Draft;
use self::files::Files;
pub use self::files::MAX_MODEL_BYTES;
pub use self::options::ColorSpace;
pub(crate) use self::options::ReadOptions;
use super::error::Error;
use super::scene::Scene;

#[derive(Clone, Copy)]
pub(super) enum Format {
    Obj,
    Gltf,
    Md5Mesh,
    Md5Animation,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self, Error> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("obj") => Ok(Self::Obj),
            Some("gltf" | "glb") => Ok(Self::Gltf),
            Some("md5mesh") => Ok(Self::Md5Mesh),
            Some("md5anim") => Ok(Self::Md5Animation),
            _ => Err(Error::in_file(
                path,
                "not a kind of model that can be read: export it as .obj, .gltf or .glb",
            )),
        }
    }
}

/// Reads a file and those that it names. It need not have any faces.
pub(crate) fn scene(path: &Path, options: &ReadOptions) -> Result<Scene, Error> {
    let format = Format::of(path)?;
    let mut files = Files::new(path, options)?;
    let bytes = files.read(path)?;
    parse(format, path, &bytes, files, options)
}

/// The same, for a file whose bytes are at hand.
pub(crate) fn scene_of(path: &Path, bytes: &[u8], options: &ReadOptions) -> Result<Scene, Error> {
    let format = Format::of(path)?;
    let mut files = Files::new(path, options)?;
    files.count(path, bytes.len() as u64)?;
    parse(format, path, bytes, files, options)
}

fn parse(
    format: Format,
    path: &Path,
    bytes: &[u8],
    files: Files,
    options: &ReadOptions,
) -> Result<Scene, Error> {
    if bytes.is_empty() {
        return Err(Error::in_file(path, "the file is empty: export it again"));
    }
    let scene = Scene::default();
    let mut draft = Draft { files, scene };
    match format {
        Format::Obj => obj::read(path, bytes, options.mtl_colors, &mut draft)?,
        #[cfg(feature = "gltf")]
        Format::Gltf => gltf::read(path, bytes, &mut draft)?,
        #[cfg(not(feature = "gltf"))]
        Format::Gltf => {
            let cause = "to read glTF, add \"gltf\" to the features of nds-gx-assets in Cargo.toml";
            return Err(Error::in_file(path, cause));
        }
        Format::Md5Mesh => md5::read_mesh(path, bytes, &mut draft)?,
        Format::Md5Animation => md5::read_animation(path, bytes, &mut draft)?,
    }
    let mut scene = Scene {
        path: path.to_owned(),
        sources: draft.files.into_sources(),
        ..draft.scene
    };
    cut_outs::remove(&mut scene);
    Ok(scene)
}
