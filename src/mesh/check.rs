//! The checks that let drawing trust a mesh file.

use super::layout::*;
use super::{MAX_TEXTURES, MeshData, MeshError};
use crate::gx::{BalancedList, DisplayList};
use crate::texture::TextureData;

/// `?` for constant functions.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// Checks everything but the commands.
pub(super) const fn structure(words: &[u32]) -> Result<MeshData<'_>, MeshError> {
    let data = attempt!(tables(words));
    attempt!(textures(data));
    attempt!(parts(data));
    attempt!(nodes(data));
    Ok(data)
}

/// Checks that no cluster can hang the console, whichever others are sent with it.
pub(super) const fn commands(data: MeshData<'_>) -> Result<MeshData<'_>, MeshError> {
    let mut records = data.nodes;
    while let [record, rest @ ..] = records {
        let span = NodeRecord::from_words(record).commands;
        let is_sound = match DisplayList::from_packed(data.words_in(span)) {
            Ok(list) => matches!(BalancedList::new(list), Ok(list) if list.stack_depth() == 0),
            Err(_) => false,
        };
        attempt!(require(is_sound, span.start as usize));
        records = rest;
    }
    Ok(data)
}

const fn tables(words: &[u32]) -> Result<MeshData<'_>, MeshError> {
    let (header, rest) = match (words, words.split_first_chunk()) {
        ([MAGIC, VERSION, ..], Some(split)) => split,
        ([MAGIC] | [MAGIC, VERSION, ..], _) => {
            return Err(MeshError::Length {
                stated: HEADER_WORDS,
                actual: words.len(),
            });
        }
        (&[MAGIC, found, ..], _) => return Err(MeshError::Version { found }),
        _ => return Err(MeshError::NotAMesh),
    };
    let Header {
        words: stated,
        counts,
        scale,
        ..
    } = Header::from_words(header);
    if stated as usize != words.len() {
        return Err(MeshError::Length {
            stated: stated as usize,
            actual: words.len(),
        });
    }
    attempt!(require(
        counts[0] as usize <= MAX_TEXTURES && scale.to_bits() > 0,
        0
    ));
    let (textures, rest) = attempt!(table(rest, counts[0]));
    let (parts, rest) = attempt!(table(rest, counts[1]));
    let (nodes, _) = attempt!(table(rest, counts[2]));
    Ok(MeshData {
        words,
        header,
        textures,
        parts,
        nodes,
    })
}

/// `count` records, and the words after them.
const fn table<const N: usize>(
    words: &[u32],
    count: u32,
) -> Result<(&[[u32; N]], &[u32]), MeshError> {
    match words.split_at_checked((count as usize).saturating_mul(N)) {
        Some((table, rest)) => Ok((table.as_chunks().0, rest)),
        None => Err(MeshError::Damaged { word: 0 }),
    }
}

const fn textures(data: MeshData<'_>) -> Result<(), MeshError> {
    let mut index = 0;
    while index < data.textures.len() {
        let TextureRecord { size, file } = TextureRecord::from_words(&data.textures[index]);
        let is_sound = match file.of(data.words) {
            Some([]) => true,
            Some(file) => {
                matches!(TextureData::parse(file), Ok(texture) if texture.width() == size[0] && texture.height() == size[1])
            }
            None => false,
        };
        attempt!(require(is_sound, HEADER_WORDS + index * TEXTURE_WORDS));
        index += 1;
    }
    Ok(())
}

const fn parts(data: MeshData<'_>) -> Result<(), MeshError> {
    let mut index = 0;
    while index < data.parts.len() {
        let PartRecord { texture, nodes, .. } = PartRecord::from_words(&data.parts[index]);
        let lacks_texture = matches!(texture, Some(texture) if texture >= data.textures.len());
        let is_sound = !lacks_texture && matches!(nodes.of(data.nodes), Some([_, ..]));
        attempt!(require(is_sound, parts_start(data) + index * PART_WORDS));
        index += 1;
    }
    Ok(())
}

/// Each cluster's commands follow the last one's, so that a run of clusters is one list.
const fn nodes(data: MeshData<'_>) -> Result<(), MeshError> {
    let table = parts_start(data) + data.parts.len() * PART_WORDS;
    let (mut index, mut end) = (0, table + data.nodes.len() * NODE_WORDS);
    while index < data.nodes.len() {
        let span = NodeRecord::from_words(&data.nodes[index]).commands;
        attempt!(require(
            span.start as usize == end && span.of(data.words).is_some(),
            table + index * NODE_WORDS
        ));
        (index, end) = (index + 1, span.end as usize);
    }
    Ok(())
}

const fn parts_start(data: MeshData<'_>) -> usize {
    HEADER_WORDS + data.textures.len() * TEXTURE_WORDS
}

const fn require(is_sound: bool, word: usize) -> Result<(), MeshError> {
    if is_sound {
        Ok(())
    } else {
        Err(MeshError::Damaged { word })
    }
}
