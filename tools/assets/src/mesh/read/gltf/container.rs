//! Where a glTF model keeps its bytes: GLB chunks, data URIs and files beside it.

use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use crate::mesh::read::files::Files;
use crate::mesh::read::text::{self, excerpt};

const GLB_HEADER_BYTES: usize = 12;

/// The JSON of a `.gltf` or `.glb` file, and the binary chunk of the latter.
///
/// `gltf::Glb` refuses a chunk that it does not know, and panics on a length below the header's.
pub(super) fn split(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>), String> {
    if !bytes.starts_with(b"glTF") {
        return Ok((bytes, None));
    }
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

pub(super) fn resolve(from: &Path, uri: &str, files: &mut Files) -> Result<Resource, String> {
    if let Some(data) = uri.strip_prefix("data:") {
        let (_, encoded) = data
            .split_once(";base64,")
            .ok_or("the data is not base64")?;
        let config =
            GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
        let decoded = GeneralPurpose::new(&base64::alphabet::STANDARD, config).decode(encoded);
        return decoded
            .map(Resource::Data)
            .map_err(|error| format!("bad base64: {error}"));
    }
    let name = percent_decode(uri);
    let found = files.find(from, &name).or_else(|| files.find(from, uri));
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
