//! The book-keeping of VRAM: which ranges are taken, and by how many owners.

use core::cell::{Cell, RefCell};
use core::ops::Range;

use heapless::vec::VecView;

use super::{LoadError, SLOT_BYTES};
use crate::gx::Memory;

/// Every block starts and ends on a multiple of this, the step of most palette addresses.
pub const GRAIN: u32 = 16;
/// Palette memory follows texture memory here, so that one sorted list serves both.
const PALETTE_START: u32 = Memory::Texture.size();
/// The slots that compressed texels may use.
const COMPRESSED_SLOTS: [u32; 2] = [0, 2];

/// The state of an allocation, which its handles share.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Record {
    owners: Cell<u16>,
    /// Whether a [`Watch`] exists, which keeps the record from being used again.
    watched: Cell<bool>,
    ready: Cell<bool>,
}

impl Record {
    pub const fn unused() -> Self {
        Self {
            owners: Cell::new(0),
            watched: Cell::new(false),
            ready: Cell::new(false),
        }
    }
}

/// A share in an allocation. Dropping the last one frees it, without touching the list of blocks.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Lease<'v>(&'v Record);

impl<'v> Lease<'v> {
    #[inline]
    pub fn is_ready(&self) -> bool {
        self.0.ready.get()
    }

    pub fn watch(&self) -> Watch<'v> {
        self.0.watched.set(true);
        Watch(self.0)
    }
}

/// An upload's hold on an allocation. It owns no memory: dropping the handles frees that at once.
#[derive(Debug)]
pub struct Watch<'v>(&'v Record);

impl Watch<'_> {
    pub fn is_wanted(&self) -> bool {
        self.0.owners.get() != 0
    }

    pub fn set_ready(&self) {
        self.0.ready.set(true);
    }
}

impl Drop for Watch<'_> {
    fn drop(&mut self) {
        self.0.watched.set(false);
    }
}

impl Clone for Lease<'_> {
    fn clone(&self) -> Self {
        self.0.owners.update(|owners| owners.saturating_add(1));
        Self(self.0)
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        // A count that has saturated is no longer known, so its memory stays taken.
        self.0
            .owners
            .update(|owners| owners - u16::from(owners != u16::MAX));
    }
}

/// A taken range.
#[derive(Debug)]
pub struct Block {
    range: Range<u32>,
    record: usize,
}

/// Where in its memory a block should go.
#[derive(Clone, Copy)]
pub enum Place {
    /// As low as possible, and starting `below` an offset.
    Bottom { below: u32 },
    /// As high as possible.
    Top,
}

/// A view of a [`Vram`](super::Vram) of any capacity, so that the code exists once.
#[derive(Clone, Copy, Debug)]
pub struct Blocks<'v> {
    pub records: &'v [Record],
    /// Sorted by address.
    pub taken: &'v RefCell<VecView<Block>>,
    /// Whether the frame on the screen may use memory that has since been freed.
    pub screen_is_stale: &'v Cell<bool>,
    /// The usable bytes of each [`Memory`].
    pub sizes: &'v [u32; 2],
}

impl<'v> Blocks<'v> {
    /// Takes `bytes` of a memory, and gives their offset.
    pub fn allocate(
        self,
        memory: Memory,
        bytes: u32,
        place: Place,
    ) -> Result<(Lease<'v>, u32), LoadError> {
        self.sweep();
        let size = bytes.next_multiple_of(GRAIN);
        let whole = self.extent(memory);
        let reach = match place {
            Place::Bottom { below } => {
                whole.start..whole.end.min(whole.start + below + size - GRAIN)
            }
            Place::Top => whole.clone(),
        };
        let found = {
            let taken = self.taken.borrow();
            let mut roomy = gaps(&taken, reach.clone()).filter(|gap| length(gap) >= size);
            match place {
                Place::Bottom { .. } => roomy.next().map(|gap| gap.start),
                Place::Top => roomy.last().map(|gap| gap.end - size),
            }
        };
        let start = found.ok_or_else(|| LoadError::OutOfMemory {
            memory,
            needed: size,
            free: self.free(memory),
            largest: largest(gaps(&self.taken.borrow(), reach)),
        })?;
        Ok((self.claim(start..start + size, None)?, start - whole.start))
    }

    /// Takes `bytes` for compressed texels, with the place in slot 1 that goes with them.
    pub fn allocate_pair(self, bytes: u32) -> Result<(Lease<'v>, u32), LoadError> {
        self.sweep();
        let size = bytes.next_multiple_of(2 * GRAIN);
        let end = self.extent(Memory::Texture).end;
        let found = paired_gaps(&self.taken.borrow(), end).find(|gap| length(gap) >= size);
        let Range { start, .. } = found.ok_or_else(|| LoadError::NoSlotPair {
            needed: size + size / 2,
            free: self.free(Memory::Texture),
            largest: largest(paired_gaps(&self.taken.borrow(), end)) * 3 / 2,
        })?;
        let descriptors = descriptor_offset(start);
        Ok((
            self.claim(
                start..start + size,
                Some(descriptors..descriptors + size / 2),
            )?,
            start,
        ))
    }

    /// Takes the grains that `range` touches.
    pub fn allocate_at(self, memory: Memory, range: Range<u32>) -> Result<Lease<'v>, LoadError> {
        self.sweep();
        let whole = self.extent(memory);
        let refusal = LoadError::NotFree {
            memory,
            start: range.start,
            end: range.end,
        };
        if range.is_empty() || range.end > length(&whole) {
            return Err(refusal);
        }
        let start = whole.start + range.start / GRAIN * GRAIN;
        let wanted = start..whole.start + range.end.next_multiple_of(GRAIN);
        if largest(gaps(&self.taken.borrow(), wanted.clone())) < length(&wanted) {
            return Err(refusal);
        }
        self.claim(wanted, None)
    }

    pub fn free(self, memory: Memory) -> u32 {
        self.sweep();
        gaps(&self.taken.borrow(), self.extent(memory))
            .map(|gap| length(&gap))
            .sum()
    }

    pub fn largest_free(self, memory: Memory) -> u32 {
        self.sweep();
        largest(gaps(&self.taken.borrow(), self.extent(memory)))
    }

    /// Removes the blocks that have lost their owners.
    pub fn sweep(self) {
        self.taken.borrow_mut().retain(|block| {
            let record = &self.records[block.record];
            let owned = record.owners.get() != 0;
            if !owned && record.ready.take() {
                self.screen_is_stale.set(true);
            }
            owned
        });
    }

    fn extent(self, memory: Memory) -> Range<u32> {
        let start = memory as u32 * PALETTE_START;
        start..start + self.sizes[memory as usize]
    }

    /// Enters free ranges as one allocation. The list must have been swept.
    fn claim(self, first: Range<u32>, second: Option<Range<u32>>) -> Result<Lease<'v>, LoadError> {
        let mut taken = self.taken.borrow_mut();
        let full = LoadError::TooManyBlocks {
            capacity: taken.capacity(),
        };
        let record = self
            .records
            .iter()
            .position(|record| record.owners.get() == 0 && !record.watched.get())
            .ok_or(full)?;
        for range in core::iter::once(first).chain(second) {
            let position = taken.partition_point(|block| block.range.start < range.start);
            // On failure the record has no owner, so the next sweep undoes what was entered.
            taken
                .insert(position, Block { range, record })
                .map_err(|_| full)?;
        }
        self.records[record].owners.set(1);
        Ok(Lease(&self.records[record]))
    }
}

/// Where the hardware looks for the descriptors of the compressed texels at `texels`.
pub const fn descriptor_offset(texels: u32) -> u32 {
    let half_of_slot_1 = texels / (2 * SLOT_BYTES) * (SLOT_BYTES / 2);
    SLOT_BYTES + half_of_slot_1 + texels % SLOT_BYTES / 2
}

/// The free ranges inside `within`, in rising order.
fn gaps(taken: &[Block], within: Range<u32>) -> impl Iterator<Item = Range<u32>> {
    let mut rest = &taken[taken.partition_point(|block| block.range.end <= within.start)..];
    let mut start = within.start;
    core::iter::from_fn(move || {
        while start < within.end {
            let next = rest
                .split_off_first()
                .map_or(within.end..within.end, |block| block.range.clone());
            let gap = start..next.start.min(within.end);
            start = next.end;
            if !gap.is_empty() {
                return Some(gap);
            }
        }
        None
    })
}

/// The free ranges below `end` for compressed texels whose descriptors' place is free too.
fn paired_gaps(taken: &[Block], end: u32) -> impl Iterator<Item = Range<u32>> {
    COMPRESSED_SLOTS.into_iter().flat_map(move |slot| {
        let texels = slot * SLOT_BYTES;
        let descriptors = descriptor_offset(texels);
        let to_texels = move |offset: u32| texels + 2 * (offset - descriptors);
        gaps(taken, descriptors..end.min(descriptors + SLOT_BYTES / 2))
            .flat_map(move |gap| gaps(taken, to_texels(gap.start)..end.min(to_texels(gap.end))))
            .map(|gap| gap.start.next_multiple_of(2 * GRAIN)..gap.end / (2 * GRAIN) * (2 * GRAIN))
    })
}

fn length(range: &Range<u32>) -> u32 {
    range.end.saturating_sub(range.start)
}

fn largest(gaps: impl Iterator<Item = Range<u32>>) -> u32 {
    gaps.map(|gap| length(&gap)).max().unwrap_or(0)
}
