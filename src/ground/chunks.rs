//! The chunks of a cached ground, found by their place in the world.

use super::quad_list::QuadList;
use super::terrain::MAX_ATLASES;

/// A chunk holds this many quads of one size, side by side along x.
pub(super) const CHUNK_QUADS: i32 = 16;
/// A link can name no more chunks than this.
const MOST_CHUNKS: usize = u16::MAX as usize;
const BUCKETS: usize = 256;

/// A chunk's number plus one, or zero at the end of a chain.
type Link = u16;

/// Room for the display list of 16 quads of a [`CachedGround`](super::CachedGround): 1,248 bytes.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C, align(32))]
pub struct GroundChunk {
    key: Key,
    /// The last frame that used it, or 0 if none has.
    frame: u32,
    /// The lattice's origin, as it was when the `placed` quads were written.
    pub(super) anchor: u32,
    next: Link,
    // Sets of quads, with a bit for each.
    pub(super) shaped: u16,
    pub(super) placed: u16,
    pub(super) flat: u16,
    /// The quads whose texture coordinates are those of each atlas.
    pub(super) textured: [u16; MAX_ATLASES],
    pub(super) quads: [QuadList; CHUNK_QUADS as usize],
}

impl GroundChunk {
    /// What to fill a buffer with.
    pub const EMPTY: Self = Self {
        key: Key(0, 0),
        frame: 0,
        anchor: 0,
        next: 0,
        shaped: 0,
        placed: 0,
        flat: 0,
        textured: [0; _],
        quads: [[0; _]; _],
    };
}

impl Default for GroundChunk {
    fn default() -> Self {
        Self::EMPTY
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Key(i32, i32);

impl Key {
    #[inline(always)]
    pub fn new(shift: u32, column: i32, row: i32) -> Self {
        Self(column << 4 | shift as i32, row)
    }

    /// Rows follow each other, and a column or a size further on is far from them.
    #[inline(always)]
    fn bucket(self) -> usize {
        (self.1 + self.0 * 83) as usize % BUCKETS
    }
}

/// A hash table, which gives up the chunks that have gone out of view in turn.
#[derive(Debug)]
pub(super) struct Chunks<'a> {
    chunks: &'a mut [GroundChunk],
    heads: [Link; BUCKETS],
    frame: u32,
    /// The chunk that was last given a new place.
    hand: usize,
    /// Whether this frame has found every chunk in use.
    is_crowded: bool,
}

impl<'a> Chunks<'a> {
    pub fn new(chunks: &'a mut [GroundChunk]) -> Self {
        let count = chunks.len().min(MOST_CHUNKS);
        let mut chunks = Self {
            chunks: &mut chunks[..count],
            heads: [0; _],
            frame: 0,
            hand: 0,
            is_crowded: false,
        };
        chunks.clear();
        chunks
    }

    pub fn len(&self) -> usize {
        self.chunks.len()
    }

    pub fn clear(&mut self) {
        self.chunks.iter_mut().for_each(|chunk| chunk.frame = 0);
        (self.heads, self.frame) = ([0; _], 1);
    }

    pub fn start_frame(&mut self) {
        if self.frame == u32::MAX {
            self.clear();
        }
        (self.frame, self.is_crowded) = (self.frame + 1, false);
    }

    /// The chunk for `key`, which has no quads if it is new. There must be at least one chunk.
    #[inline(always)]
    pub fn get(&mut self, key: Key) -> &mut GroundChunk {
        let mut link = usize::from(self.heads[key.bucket()]);
        while link != 0 && self.chunks[link - 1].key != key {
            link = self.chunks[link - 1].next.into();
        }
        let number = link.checked_sub(1).unwrap_or_else(|| self.replace(key));
        let chunk = &mut self.chunks[number];
        chunk.frame = self.frame;
        chunk
    }

    #[inline(never)]
    fn replace(&mut self, key: Key) -> usize {
        // With too few chunks, one serves all that are left over, so that the others last.
        if !self.is_crowded {
            let mut others = (self.hand + 1..self.len()).chain(0..=self.hand);
            let unused = others.find(|&number| self.chunks[number].frame < self.frame - 1);
            // After a leap, all may be the last frame's and yet out of view.
            let unused = unused.or_else(|| {
                self.chunks
                    .iter()
                    .rposition(|chunk| chunk.frame < self.frame)
            });
            (self.hand, self.is_crowded) = (unused.unwrap_or(self.hand), unused.is_none());
        }
        if self.chunks[self.hand].frame != 0 {
            self.unlink(self.hand);
        }
        let chunk = &mut self.chunks[self.hand];
        (chunk.key, chunk.shaped, chunk.placed, chunk.textured) = (key, 0, 0, [0; _]);
        chunk.next = core::mem::replace(&mut self.heads[key.bucket()], self.hand as Link + 1);
        self.hand
    }

    fn unlink(&mut self, number: usize) {
        let (bucket, next) = (self.chunks[number].key.bucket(), self.chunks[number].next);
        let mut link = &mut self.heads[bucket];
        while usize::from(*link) != number + 1 {
            let before = usize::from(*link) - 1;
            link = &mut self.chunks[before].next;
        }
        *link = next;
    }
}
