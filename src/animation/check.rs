//! The checks that let drawing trust a file's animation.

use super::keys::Group;
use super::layout::*;
use super::{AnimationError, Names};
use crate::gx::{DisplayList, Opcode};
use crate::mesh::MeshData;

/// Returns that number `$index` of `$table` is damaged, unless `$is_sound`.
macro_rules! require {
    ($is_sound:expr, $table:literal, $index:expr) => {
        if !$is_sound {
            return Err(AnimationError::Damaged {
                table: $table,
                index: $index,
            });
        }
    };
}

/// Finds the tables, and checks nothing within them.
pub(super) const fn tables(section: Option<&[u32]>) -> Result<Tables<'_>, AnimationError> {
    let (header, mut rest) = match section {
        None => return Err(AnimationError::NotAnimated),
        Some(&[found, ..]) if found != VERSION => return Err(AnimationError::Version { found }),
        Some(words) => {
            require!(words.len() >= HEADER_WORDS, "tables", 0);
            words.split_first_chunk().unwrap()
        }
    };
    let lengths = Header::from_words(header).lengths;
    let (mut tables, mut index): ([&[u32]; TABLES], _) = ([&[]; TABLES], 0);
    while index < TABLES {
        require!(lengths[index] as usize <= rest.len(), "tables", index);
        (tables[index], rest) = rest.split_at(lengths[index] as usize);
        index += 1;
    }
    require!(rest.is_empty(), "tables", index);
    Ok(Tables { header, tables })
}

pub(super) const fn contents(mesh: &MeshData, tables: &Tables) -> Result<(), AnimationError> {
    match (joints(tables), blends(tables), clips(tables), names(tables)) {
        (Ok(()), Ok(()), Ok(()), Ok(())) => pieces(mesh, tables),
        (Err(error), ..) | (_, Err(error), ..) | (.., Err(error), _) | (.., Err(error)) => {
            Err(error)
        }
    }
}

const fn joints(tables: &Tables) -> Result<(), AnimationError> {
    let (joints, header) = (tables.joints(), tables.header());
    require!(joints.len() <= MAX_JOINTS, "joints", MAX_JOINTS);
    require!(header.drawn_joints <= joints.len(), "joints", joints.len());
    let mut index = 0;
    while index < joints.len() {
        let joint = JointRecord::from_words(&joints[index]);
        let is_sound = joint.parent as usize <= index && has_constants(tables, joint.own_axes, 2);
        require!(is_sound, "joints", index);
        index += 1;
    }
    Ok(())
}

const fn has_constants(tables: &Tables, first: Option<u16>, count: usize) -> bool {
    match first {
        Some(first) => {
            first as usize + count <= tables.words(Table::Constants).len() / MATRIX_WORDS
        }
        None => true,
    }
}

const fn blends(tables: &Tables) -> Result<(), AnimationError> {
    let (terms, mut index) = (tables.words(Table::Terms).as_chunks().0, 0);
    while index < terms.len() {
        let term = Term::from_words(&terms[index]);
        let has_joint = term.joint as usize <= tables.header().drawn_joints;
        let is_sound = has_joint && has_constants(tables, term.correction, 1);
        require!(is_sound, "weights", index);
        index += 1;
    }
    let (starts, mut index) = (tables.words(Table::Blends), 0);
    while index + 1 < starts.len() {
        let (start, end) = (starts[index] as usize, starts[index + 1] as usize);
        require!(start < end && end <= terms.len(), "blends", index);
        index += 1;
    }
    Ok(())
}

const fn clips(tables: &Tables) -> Result<(), AnimationError> {
    let (clips, mut index) = (tables.clips(), 0);
    require!(clips.len() < u16::MAX as usize, "clips", clips.len());
    while index < clips.len() {
        let has_keys =
            matches!(tables.keys_of(index), Some(keys) if are_groups(keys, tables.joints().len()));
        let duration = ClipRecord::from_words(&clips[index]).duration;
        require!(has_keys && duration.to_bits() >= 0, "clips", index);
        index += 1;
    }
    Ok(())
}

const fn are_groups(mut keys: &[u32], joints: usize) -> bool {
    while let Some((mut group, rest)) = Group::split_first(keys) {
        while let [channel, others @ ..] = group.channels
            && (*channel as usize) < 3 * joints
        {
            group.channels = others;
        }
        while let [time, next, ..] = group.times
            && *time < *next
        {
            group.times = group.times.split_at(1).1;
        }
        if !matches!((group.channels, group.times), ([], &[..=0x7FFF_FFFF])) {
            return false;
        }
        keys = rest;
    }
    keys.is_empty()
}

const fn names(tables: &Tables) -> Result<(), AnimationError> {
    let clips = Names(tables.words(Table::ClipNames)).checked_count();
    let joints = Names(tables.words(Table::JointNames)).checked_count();
    let nodes = Names(tables.words(Table::NodeNames)).checked_count();
    let fits_clips = matches!(clips, Some(count) if count == tables.clips().len());
    let fits_joints = matches!(joints, Some(count) if count == tables.joints().len());
    require!(fits_clips, "lists of names", 0);
    require!(fits_joints, "lists of names", 1);
    require!(matches!(nodes, Some(..=MAX_NODES)), "lists of names", 2);
    Ok(())
}

/// A matrix command in the middle of another command's words could hang the console, so every
/// cluster must be cut between commands.
const fn pieces(mesh: &MeshData, tables: &Tables) -> Result<(), AnimationError> {
    let (levels, pieces) = (tables.words(Table::Levels), tables.words(Table::Pieces));
    require!(levels.len() == mesh.level_count(), "levels", 0);
    let mut level_index = 0;
    while let Some(level) = mesh.level(level_index) {
        let (mut index, mut part_index) = (levels[level_index] as usize, 0);
        while let Some(part) = level.part(part_index) {
            let mut cursor = 0;
            while let Some(cluster) = part.next_cluster(&mut cursor) {
                let words = cluster.list().list().packed();
                let is_sound = index < pieces.len()
                    && are_batches(mesh, tables, Piece::from_word(pieces[index]), words);
                require!(is_sound, "clusters", index);
                index += 1;
            }
            part_index += 1;
        }
        level_index += 1;
    }
    Ok(())
}

const fn are_batches(mesh: &MeshData, tables: &Tables, piece: Piece, words: &[u32]) -> bool {
    let (Some((_, mut batches)), Some((stores, mut words))) = (
        tables
            .words(Table::Batches)
            .split_at_checked(piece.first_batch),
        words.split_at_checked(piece.stores),
    ) else {
        return false;
    };
    while !words.is_empty() {
        let Some((batch, later)) = Batch::split_first(batches) else {
            return false;
        };
        (batches, words) = match words.split_at_checked(batch.words) {
            Some((own @ [_, ..], rest))
                if are_loads(mesh, tables, batch) && DisplayList::from_packed(own).is_ok() =>
            {
                (later, rest)
            }
            _ => return false,
        };
    }
    are_stores(stores)
}

/// These words are skipped, which must leave the polygons whole.
const fn are_stores(words: &[u32]) -> bool {
    let mut commands = DisplayList::trusted(words).raw_commands();
    loop {
        match commands.advance() {
            Ok(Some(command)) if matches!(command.opcode(), Some(Opcode::StoreMatrix)) => {}
            Ok(None) => return true,
            _ => return false,
        }
    }
}

const fn are_loads(mesh: &MeshData, tables: &Tables, mut batch: Batch) -> bool {
    while let [word, rest @ ..] = batch.loads {
        let Load { matrix, slot } = Load::from_word(*word);
        let has_matrix = match matrix.checked_sub(FIRST_BLEND) {
            Some(blend) => blend as usize + 1 < tables.words(Table::Blends).len(),
            None => matrix as usize <= batch.joints,
        };
        let has_slot = match matrix {
            0 => slot == MODEL_SLOT,
            _ => slot == 0 || slot < MODEL_SLOT && MODEL_SLOT - slot < mesh.slots,
        };
        if !(has_matrix && has_slot) {
            return false;
        }
        batch.loads = rest;
    }
    batch.joints <= tables.header().drawn_joints
}
