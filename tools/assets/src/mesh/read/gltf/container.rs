//! Where a glTF model keeps its bytes: GLB chunks, data URIs and files beside it.

use std::collections::HashMap;
use std::ops::{Deref, Range};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use serde_json::Value;

use super::json::Json;
use crate::mesh::error::{Error, Place};
use crate::mesh::read::files::Files;
use crate::mesh::read::text::{self, excerpt};

const GLB_HEADER_BYTES: usize = 12;

/// The document of a `.gltf` or `.glb` file, and the binary chunk of the latter.
pub(super) fn open<'a>(path: &Path, bytes: &'a [u8]) -> Result<(Value, Option<&'a [u8]>), Error> {
    let (json, binary) = if bytes.starts_with(b"glTF") {
        split_glb(bytes).map_err(|cause| Error::in_file(path, cause))?
    } else {
        (bytes, None)
    };
    let text = text::decode(json);
    let text = text.trim_end_matches(text::is_blank);
    let document = serde_json::from_str(text)
        .map_err(|error| Error::new(path, Place::Line(error.line()), describe(&error, text)))?;
    Ok((document, binary))
}

fn describe(error: &serde_json::Error, text: &str) -> String {
    let line = text
        .lines()
        .nth(error.line().saturating_sub(1))
        .unwrap_or_default();
    let rest = line
        .get(error.column().saturating_sub(1)..)
        .unwrap_or_default();
    if rest.starts_with("NaN") || rest.starts_with("Infinity") {
        format!(
            "column {}: a NaN or an infinity stands where a number should",
            error.column()
        )
    } else {
        format!("not valid JSON: {error}")
    }
}

fn split_glb(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>), String> {
    let cut_short = || format!("the file is cut short at byte {}", bytes.len());
    let word = |at: usize| {
        let word = bytes
            .get(at..)
            .and_then(<[u8]>::first_chunk)
            .ok_or_else(cut_short)?;
        Ok::<_, String>(u32::from_le_bytes(*word) as usize)
    };
    let version = word(4)?;
    if version != 2 {
        return Err(format!(
            "GLB version {version} is not supported: export it as glTF 2.0"
        ));
    }
    let (mut json, mut binary, mut at) = (None, None, GLB_HEADER_BYTES);
    while at < word(8)? {
        let length = word(at)?;
        let chunk = bytes
            .get(at + 8..)
            .and_then(|rest| rest.get(..length))
            .ok_or_else(cut_short)?;
        match &bytes[at + 4..at + 8] {
            b"JSON" => json = json.or(Some(chunk)),
            b"BIN\0" => binary = binary.or(Some(chunk)),
            _ => {}
        }
        at += 8 + length;
    }
    Ok((json.ok_or("the GLB file has no JSON chunk")?, binary))
}

/// What a `uri` member leads to.
pub(super) enum Resource {
    Data(Vec<u8>),
    File(PathBuf),
    Missing(String),
}

pub(super) fn resolve(uri: &Json, files: &mut Files) -> Result<Resource, Error> {
    let text = uri.text()?;
    if let Some(data) = text.strip_prefix("data:") {
        let (_, encoded) = data
            .split_once(";base64,")
            .ok_or_else(|| uri.error("the data is not base64"))?;
        let config =
            GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
        let decoded = GeneralPurpose::new(&base64::alphabet::STANDARD, config).decode(encoded);
        return decoded
            .map(Resource::Data)
            .map_err(|error| uri.error(format!("bad base64: {error}")));
    }
    let name = percent_decode(text);
    let found = files
        .find(uri.file(), &name)
        .or_else(|| files.find(uri.file(), text));
    Ok(found.map_or_else(|| Resource::Missing(excerpt(&name)), Resource::File))
}

fn percent_decode(uri: &str) -> String {
    let mut pieces = uri.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece
            .get(..2)
            .and_then(|digits| u8::from_str_radix(digits, 16).ok())
        {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    text::decode_bytes(&bytes).into_owned()
}

/// The document's buffers, each read when it is first needed.
pub(super) struct Buffers<'a> {
    root: Json<'a>,
    binary_chunk: Option<&'a [u8]>,
    loaded: HashMap<usize, Rc<[u8]>>,
}

/// The bytes of a buffer view.
pub(super) struct View {
    buffer: Rc<[u8]>,
    range: Range<usize>,
    pub stride: Option<usize>,
}

impl Deref for View {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.buffer[self.range.clone()]
    }
}

impl<'a> Buffers<'a> {
    pub fn new(root: Json<'a>, binary_chunk: Option<&'a [u8]>) -> Self {
        Self {
            root,
            binary_chunk,
            loaded: HashMap::new(),
        }
    }

    pub fn view(&mut self, reference: &Json, files: &mut Files) -> Result<View, Error> {
        let view = self.root.lookup("bufferViews", reference)?;
        let buffer = self.buffer(&view.require("buffer")?, files)?;
        let start = view.or("byteOffset", 0, Json::index)?;
        let end = start.saturating_add(view.require("byteLength")?.index()?);
        if end > buffer.len() {
            let length = buffer.len();
            return Err(view.error(format!(
                "it ends at byte {end}, but its buffer has only {length}"
            )));
        }
        let stride = Some(view.or("byteStride", 0, Json::index)?).filter(|&stride| stride != 0);
        Ok(View {
            buffer,
            range: start..end,
            stride,
        })
    }

    fn buffer(&mut self, reference: &Json, files: &mut Files) -> Result<Rc<[u8]>, Error> {
        let index = reference.index()?;
        if let Some(bytes) = self.loaded.get(&index) {
            return Ok(Rc::clone(bytes));
        }
        let buffer = self.root.lookup("buffers", reference)?;
        let bytes: Rc<[u8]> = match self.binary_chunk {
            Some(chunk) if index == 0 && buffer.get("uri").is_none() => chunk.into(),
            _ => match resolve(&buffer.require("uri")?, files)? {
                Resource::Data(bytes) => bytes.into(),
                Resource::File(path) => files.read(&path)?.into(),
                Resource::Missing(name) => {
                    return Err(buffer.error(format!("the file `{name}` is missing")));
                }
            },
        };
        self.loaded.insert(index, Rc::clone(&bytes));
        Ok(bytes)
    }
}
