//! glTF 2.0, as `.gltf` or `.glb`.

mod accessor;
mod clips;
mod container;
mod document;
mod extras;
mod material;
mod meshes;
mod nodes;
mod reader;

use std::path::Path;

use super::draft::Draft;
use crate::mesh::error::Error;
use document::Document;
use reader::Reader;

pub(super) fn read(path: &Path, bytes: &[u8], draft: &mut Draft) -> Result<(), Error> {
    let (json, binary_chunk) =
        container::split(bytes).map_err(|cause| Error::in_file(path, cause))?;
    let document = Document::parse(path, json, &mut draft.scene.warnings)?;
    let mut reader = Reader::new(&document, binary_chunk, draft);
    let places = nodes::read(&mut reader)?;
    clips::read(&mut reader, &places);
    Ok(())
}
