//! Shares a limited number of palette entries among the blocks of a picture.
//!
//! Blocks whose ideal entries are alike form a group with one entry. Then, in turn, each entry is
//! fitted to its blocks and each block moves to the entry that draws it best.

use super::entry::{Block, Entry, Mode};
use crate::texture::cluster::{self, Group, Index, Sample};

/// A distinct block, and how often the picture has it.
pub type Weighted<'a> = (&'a Block, f32);

const ROUNDS: usize = 6;
/// How many entries near its ideal a block tries.
const SHORTLIST: usize = 12;
/// A split that gains less than this is not worth its palette memory.
const MIN_GAIN: f32 = 64.0;
/// Free colours take twice the memory of mixed ones and are harder to share, so they must save a
/// block this much squared error.
const FREE_COLORS_PENALTY: u32 = 600;

/// An entry for each block, such that the distinct ones take at most `max_pairs` (at least 2).
pub fn assign(blocks: &[Weighted], max_pairs: usize) -> Vec<Entry> {
    let ideals: Vec<_> = blocks
        .iter()
        .map(|(block, _)| ideal(block, max_pairs))
        .collect();
    let samples = ideals
        .iter()
        .zip(blocks)
        .map(|(ideal, &(_, weight))| Sample {
            point: ideal.signature(),
            weight,
        });
    let samples: Vec<_> = samples.collect();
    let (mut entries, mut choices) = first_entries(&ideals, &samples, max_pairs);
    let mut shortlists = Vec::new();
    for round in 0..ROUNDS {
        refit(&mut entries, blocks, &choices);
        // Entries move little after the first rounds, and the search is the slow part.
        if round == 0 || round == 2 {
            let index = Index::new(entries.iter().map(Entry::signature));
            shortlists = samples
                .iter()
                .map(|s| index.search::<SHORTLIST>(&s.point))
                .collect();
        }
        for ((choice, (block, _)), shortlist) in choices.iter_mut().zip(blocks).zip(&shortlists) {
            let mut least = u32::MAX;
            for candidate in [*choice].into_iter().chain(*shortlist) {
                if let Some(error) = entries[candidate].error_below(block, least) {
                    (*choice, least) = (candidate, error);
                }
            }
        }
    }
    choices.into_iter().map(|choice| entries[choice]).collect()
}

fn ideal(block: &Block, max_pairs: usize) -> Entry {
    let (free, mixed) = block.ideal_entries();
    let error = |entry: &Entry| entry.error_below(block, u32::MAX).unwrap_or(u32::MAX);
    let room_for_every_mode = max_pairs >= Mode::ALL.map(Mode::pairs).iter().sum();
    let clearly_better = error(&free) + FREE_COLORS_PENALTY < error(&mixed);
    if room_for_every_mode && clearly_better {
        free
    } else {
        mixed
    }
}

/// The entries to start from, and each block's.
fn first_entries(
    ideals: &[Entry],
    samples: &[Sample<12>],
    max_pairs: usize,
) -> (Vec<Entry>, Vec<usize>) {
    let by_mode = Mode::ALL.into_iter().map(|mode| Group {
        members: (0..ideals.len())
            .filter(|&i| ideals[i].mode == mode)
            .collect(),
        cost: mode.pairs(),
    });
    let by_mode = by_mode.filter(|group| !group.members.is_empty()).collect();
    let (mut entries, mut choices) = (Vec::new(), vec![0; ideals.len()]);
    for Group { members, .. } in cluster::split(samples, by_mode, max_pairs, MIN_GAIN) {
        let center = cluster::mean(samples, &members).point;
        let offset =
            |&&member: &&usize| cluster::distance(&samples[member].point, &center).to_bits();
        let typical = *members
            .iter()
            .min_by_key(offset)
            .expect("groups have members");
        for member in members {
            choices[member] = entries.len();
        }
        entries.push(ideals[typical]);
    }
    (entries, choices)
}

fn refit(entries: &mut [Entry], blocks: &[Weighted], choices: &[usize]) {
    let mut users = vec![Vec::new(); entries.len()];
    for (&block, &choice) in blocks.iter().zip(choices) {
        users[choice].push(block);
    }
    for (entry, users) in entries.iter_mut().zip(users) {
        *entry = entry.refitted(users);
    }
}
