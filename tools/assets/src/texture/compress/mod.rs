//! The 4x4 format: two bits a texel, and for each block a mode and a place in the palette.

mod codebook;
mod entry;

use std::collections::BTreeMap;

use self::entry::{Block, Entry};
use super::color::{self, Levels};
use super::encoded::Encoded;
use super::{Image, dither};

/// The most colours that a block's 14-bit offset reaches.
pub const MAX_COLORS: usize = 1 << 15;
const TRANSPARENT_SELECTOR: u16 = 3;

/// Compresses an image whose sides are multiples of 4, with a palette of at most `max_colors`.
pub fn compress(image: &Image, max_colors: Option<usize>, dither: bool) -> Encoded {
    let blocks = cut_into_blocks(image);
    let mut counts = BTreeMap::new();
    for block in &blocks {
        *counts.entry(block).or_insert(0.0) += 1.0;
    }
    let distinct: Vec<_> = counts.into_iter().collect();
    let chosen = choose_entries(&distinct, max_colors);
    let palette = Palette::new(&chosen);
    let entry_of = |block| chosen[distinct.partition_point(|&(other, _)| other < block)];
    let entries: Vec<_> = blocks.iter().map(entry_of).collect();

    let width = image.width() as usize;
    let (selectors, shown) = dither::map(image, dither, |wanted| {
        if color::is_solid(wanted.pixel) {
            entries[wanted.y / 4 * (width / 4) + wanted.x / 4].select(wanted.color)
        } else {
            (TRANSPARENT_SELECTOR, color::CLEAR)
        }
    });
    Encoded {
        texels: block_order(image)
            .flatten()
            .map(|index| selectors[index])
            .collect(),
        descriptors: entries
            .iter()
            .map(|entry| palette.descriptor(entry))
            .collect(),
        palette: palette.pairs.into_flattened(),
        transparent_zero: false,
        shown,
    }
}

/// For each block, the indices of its pixels.
fn block_order(image: &Image) -> impl Iterator<Item = [usize; 16]> {
    let width = image.width() as usize;
    let rows = (0..image.pixels().len()).step_by(4 * width);
    let corners = rows.flat_map(move |row| (row..row + width).step_by(4));
    corners.map(move |corner| std::array::from_fn(|i| corner + i / 4 * width + i % 4))
}

fn cut_into_blocks(image: &Image) -> Vec<Block> {
    let block = |indices: [usize; 16]| Block::new(indices.into_iter().map(|i| image.pixels()[i]));
    block_order(image).map(block).collect()
}

fn choose_entries(blocks: &[codebook::Weighted], max_colors: Option<usize>) -> Vec<Entry> {
    let lossless: Option<Vec<_>> = blocks
        .iter()
        .map(|(block, _)| block.lossless_entry())
        .collect();
    let limit = max_colors.unwrap_or(MAX_COLORS).min(MAX_COLORS);
    lossless
        .filter(|entries| 2 * Palette::new(entries).pairs.len() <= limit)
        .unwrap_or_else(|| {
            // A quarter of the texture's bytes: then palette and texture memory fill up together.
            let block_count = blocks
                .iter()
                .map(|&(_, count)| count as usize)
                .sum::<usize>();
            let usual = (block_count * 3 / 4).max(128);
            codebook::assign(blocks, max_colors.map_or(usual, |_| limit) / 2)
        })
}

/// The colours of all entries, each run stored once.
struct Palette {
    pairs: Vec<[Levels; 2]>,
    offsets: BTreeMap<Vec<[Levels; 2]>, usize>,
}

impl Palette {
    fn new(entries: &[Entry]) -> Self {
        let mut palette = Self {
            pairs: Vec::new(),
            offsets: BTreeMap::new(),
        };
        // Long entries first: a short one may then turn out to be half of a long one.
        for length in [2, 1] {
            for run in entries.iter().map(Entry::pairs) {
                if run.len() == length && !palette.offsets.contains_key(run) {
                    palette.append(run);
                }
            }
        }
        palette
    }

    fn append(&mut self, run: &[[Levels; 2]]) {
        let overlap = usize::from(self.pairs.last() == run.first());
        for &pair in &run[overlap..] {
            self.pairs.push(pair);
            for start in self.pairs.len().saturating_sub(2)..self.pairs.len() {
                self.offsets
                    .entry(self.pairs[start..].to_vec())
                    .or_insert(start);
            }
        }
        self.offsets
            .entry(run.to_vec())
            .or_insert(self.pairs.len() - run.len());
    }

    fn descriptor(&self, entry: &Entry) -> u16 {
        self.offsets[entry.pairs()] as u16 | (entry.mode as u16) << 14
    }
}
