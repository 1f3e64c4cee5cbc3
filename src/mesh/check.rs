//! The checks that let drawing trust a mesh file.

use super::layout::*;
use super::{MeshData, MeshError};
use crate::gx::{DisplayList, MatrixSlot, Opcode, Primitive};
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
    attempt!(parts(
        data,
        HEADER_WORDS + data.textures.len() * TEXTURE_WORDS
    ));
    attempt!(sections(data));
    attempt!(levels(data));
    let slots = match data.section(SLOTS) {
        Some(&[slots]) => slots as u8,
        _ => 0,
    };
    Ok(MeshData { slots, ..data })
}

/// Checks that no cluster can hang the console, whichever others are sent with it.
pub(super) const fn commands(data: MeshData<'_>) -> Result<MeshData<'_>, MeshError> {
    let mut index = 0;
    while let Some(level) = data.level(index) {
        let mut records = level.nodes;
        while let [record, rest @ ..] = records {
            let span = NodeRecord::from_words(record).commands;
            attempt!(require(
                is_whole_polygons(data.words_in(span), data.slots),
                span.start as usize
            ));
            records = rest;
        }
        index += 1;
    }
    Ok(data)
}

/// Whether `packed` is whole polygons that need nothing from the list before, and no more.
///
/// A cluster leaves its last run open, so the next may hold only what is safe among vertices. Each
/// of these commands has a parameter, so DMA cannot overfill the FIFO with them either.
const fn is_whole_polygons(packed: &[u32], slots: u8) -> bool {
    const TOP: u32 = MatrixSlot::MAX.get() as u32;
    let mut stored = 0_u32;
    let mut commands = DisplayList::trusted(packed).raw_commands();
    let (mut run, mut vertices, mut has_position) = (None, 0, false);
    loop {
        let command = match commands.advance() {
            Ok(Some(command)) => command,
            Ok(None) => return is_whole(run, vertices),
            Err(_) => return false,
        };
        match (command.opcode(), command.params()) {
            (
                Some(Opcode::Color | Opcode::Normal | Opcode::TexCoord | Opcode::DiffuseAmbient),
                _,
            ) => {}
            (Some(Opcode::Vertex | Opcode::VertexCoarse), _) if run.is_some() => {
                (vertices, has_position) = (vertices + 1, true);
            }
            (Some(opcode), _) if opcode.is_vertex() && has_position => vertices += 1,
            (Some(Opcode::Begin), &[word]) if is_whole(run, vertices) => {
                (run, vertices) = (Some(Primitive::from_field(word)), 0);
            }
            (Some(Opcode::StoreMatrix), &[slot @ ..=TOP]) if TOP - slot < slots as u32 => {
                stored |= 1 << slot;
            }
            (Some(Opcode::RestoreMatrix), &[slot @ ..=TOP]) if stored >> slot & 1 != 0 => {}
            _ => return false,
        }
    }
}

const fn is_whole(run: Option<Primitive>, vertices: usize) -> bool {
    match run {
        Some(primitive) => primitive.is_whole(vertices),
        None => true,
    }
}

const fn tables(words: &[u32]) -> Result<MeshData<'_>, MeshError> {
    let header = match (words, words.first_chunk()) {
        ([MAGIC, PLAIN_VERSION..=VERSION, ..], Some(header)) => header,
        ([MAGIC] | [MAGIC, PLAIN_VERSION..=VERSION, ..], _) => {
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
    let Some(textures) = table(words, HEADER_WORDS, counts[0]) else {
        return Err(MeshError::Damaged { word: 0 });
    };
    let without_parts = MeshData {
        words,
        header,
        textures,
        parts: &[],
        nodes: &[],
        slots: 0,
    };
    match without_parts.level(0) {
        Some(data) if scale.to_bits() > 0 => Ok(data),
        _ => Err(MeshError::Damaged { word: 0 }),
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

/// Checks the table of parts at word `start`, and the nodes after it.
const fn parts(data: MeshData<'_>, start: usize) -> Result<(), MeshError> {
    let mut index = 0;
    while index < data.parts.len() {
        let PartRecord { texture, nodes, .. } = PartRecord::from_words(&data.parts[index]);
        let lacks_texture = matches!(texture, Some(texture) if texture >= data.textures.len());
        let is_sound = !lacks_texture && matches!(nodes.of(data.nodes), Some([_, ..]));
        attempt!(require(is_sound, start + index * PART_WORDS));
        index += 1;
    }
    nodes(data, start + index * PART_WORDS)
}

/// Each cluster's commands follow the last one's, so that a run of clusters is one list.
const fn nodes(data: MeshData<'_>, start: usize) -> Result<(), MeshError> {
    let (mut index, mut end) = (0, start + data.nodes.len() * NODE_WORDS);
    while index < data.nodes.len() {
        let span = NodeRecord::from_words(&data.nodes[index]).commands;
        attempt!(require(
            span.start as usize == end && span.of(data.words).is_some(),
            start + index * NODE_WORDS
        ));
        (index, end) = (index + 1, span.end as usize);
    }
    Ok(())
}

const fn sections(data: MeshData<'_>) -> Result<(), MeshError> {
    let last = data.words.len() - 1;
    let Some(mut records) = data.section_table() else {
        return Err(MeshError::Damaged { word: last });
    };
    while let [record, rest @ ..] = records {
        let SectionRecord { tag, words } = SectionRecord::from_words(record);
        let is_sound = match (tag, words.of(data.words)) {
            (LEVELS, Some(words)) => {
                words.len() % LEVEL_WORDS == 0 && words.len() / LEVEL_WORDS < MAX_LEVELS
            }
            (SLOTS, words) => matches!(words, Some(&[slots]) if slots <= MAX_SLOTS as u32),
            (_, words) => words.is_some(),
        };
        attempt!(require(is_sound, last - records.len() * SECTION_WORDS));
        records = rest;
    }
    Ok(())
}

const fn levels(data: MeshData<'_>) -> Result<(), MeshError> {
    let (mut index, mut least_error) = (0, 0);
    while index < data.levels().len() {
        let record = LevelRecord::from_words(&data.levels()[index]);
        let start = record.start as usize;
        match data.level(index + 1) {
            Some(level) if record.error.to_bits() >= least_error => attempt!(parts(level, start)),
            _ => return Err(MeshError::Damaged { word: start }),
        }
        (index, least_error) = (index + 1, record.error.to_bits());
    }
    Ok(())
}

const fn require(is_sound: bool, word: usize) -> Result<(), MeshError> {
    if is_sound {
        Ok(())
    } else {
        Err(MeshError::Damaged { word })
    }
}
