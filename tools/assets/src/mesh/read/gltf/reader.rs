//! What the parts of the glTF reader share.

use std::fmt::Display;

use gltf::Accessor;
use gltf::accessor::Dimensions;

use super::accessor::{Array, Buffers};
use super::document::Document;
use crate::mesh::error::Error;
use crate::mesh::read::draft::Draft;

pub(super) struct Reader<'a> {
    pub document: &'a Document<'a>,
    pub buffers: Buffers<'a>,
    pub draft: &'a mut Draft,
}

impl<'a> Reader<'a> {
    pub fn new(document: &'a Document, binary: Option<&'a [u8]>, draft: &'a mut Draft) -> Self {
        Self {
            document,
            buffers: Buffers::new(document, binary),
            draft,
        }
    }

    pub fn array(&mut self, accessor: &Accessor, types: &[Dimensions]) -> Result<Array<'a>, Error> {
        self.buffers.array(accessor, types, &mut self.draft.files)
    }

    pub fn warn(&mut self, place: impl Display, cause: impl Display) {
        self.draft.warn(self.document.error(place, cause));
    }
}

/// An object's name, or else its place.
pub(super) fn name_or(name: Option<&str>, place: impl Display) -> String {
    let name = name.filter(|name| !name.is_empty());
    name.map_or_else(|| place.to_string(), str::to_owned)
}
