//! From files to a [`Model`].

mod faces;
mod files;
mod gltf;
mod mtl;
mod obj;
mod text;

use std::path::Path;

use super::error::{Error, Warnings};
use super::model::{ImageSource, Material, Model};
use faces::Faces;
use files::Files;

#[derive(Clone, Copy)]
pub(super) enum Format {
    Obj,
    Gltf,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "obj" => Some(Self::Obj),
            "gltf" | "glb" => Some(Self::Gltf),
            _ => None,
        }
    }
}

/// What a reader has gathered so far.
#[derive(Default)]
struct Draft {
    files: Files,
    faces: Faces,
    materials: Vec<Material>,
    images: Vec<ImageSource>,
    warnings: Warnings,
}

pub(super) fn model(path: &Path) -> Result<Model, Error> {
    let format = Format::of(path).ok_or_else(|| {
        Error::in_file(
            path,
            "not a kind of model that can be read: export it as .obj, .gltf or .glb",
        )
    })?;
    let mut draft = Draft::default();
    let bytes = draft.files.read(path)?;
    if bytes.is_empty() {
        return Err(Error::in_file(path, "the file is empty: export it again"));
    }
    match format {
        Format::Obj => obj::read(path, &bytes, &mut draft)?,
        Format::Gltf => gltf::read(path, &bytes, &mut draft)?,
    }
    let triangles = draft.faces.finish();
    if triangles.is_empty() {
        // What was left out, such as lines, is the likely reason.
        let mut cause = String::from("the model has no faces with any area");
        for warning in draft.warnings.as_slice() {
            cause = format!("{cause}\n  {warning}");
        }
        return Err(Error::in_file(path, cause));
    }
    Ok(Model {
        path: path.to_owned(),
        triangles,
        materials: draft.materials,
        images: draft.images,
        sources: draft.files.into_sources(),
        warnings: draft.warnings,
    })
}
