//! The book-keeping of VRAM: which ranges are taken, and by how many owners.

use core::cell::{Cell, RefCell};
use core::ops::Range;

use heapless::vec::VecView;

use super::spans::{self, GRAIN, Span, gaps};
use super::{LoadError, SLOT_BYTES};
use crate::gx::Memory;

/// Palette memory follows texture memory here, so that one sorted list serves both.
const PALETTE_START: u32 = Memory::Texture.size();
/// The slots that compressed texels may use.
const COMPRESSED_SLOTS: [u32; 2] = [0, 2];

/// A record's index plus one, or zero at the end of a list.
type Link = u16;

/// The state of an allocation, which its handles share.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Record {
    /// How many allocations have ended here. It tells a [`Watch`] that its own has.
    generation: Cell<u32>,
    owners: Cell<u16>,
    /// While there are owners, the link to this very record. Then, the next of its list.
    link: Cell<Link>,
    span: Cell<Span>,
    /// Whether it also has the place in slot 1 that goes with `span`.
    paired: Cell<bool>,
    ready: Cell<bool>,
}

impl Record {
    pub const fn unused() -> Self {
        Self {
            generation: Cell::new(0),
            owners: Cell::new(0),
            link: Cell::new(0),
            span: Cell::new(Span { start: 0, end: 0 }),
            paired: Cell::new(false),
            ready: Cell::new(false),
        }
    }
}

/// What spares an allocation from looking at every record.
#[derive(Debug)]
pub struct Ledger {
    /// The records that have lost their owners, and whose memory is still marked as taken.
    dropped: Cell<Link>,
    /// The records that can be used again.
    spare: Cell<Link>,
    /// How many records have ever been used.
    used: Cell<u16>,
    /// One for each allocation, and two for a pair.
    blocks: Cell<usize>,
    /// Whether the frame on the screen may use memory that has since been freed.
    pub screen_is_stale: Cell<bool>,
}

impl Ledger {
    pub const fn new() -> Self {
        Self {
            dropped: Cell::new(0),
            spare: Cell::new(0),
            used: Cell::new(0),
            blocks: Cell::new(0),
            screen_is_stale: Cell::new(false),
        }
    }
}

/// A share in an allocation. Dropping the last one frees it.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Lease<'v> {
    record: &'v Record,
    dropped: &'v Cell<Link>,
}

impl<'v> Lease<'v> {
    #[inline]
    pub fn is_ready(&self) -> bool {
        self.record.ready.get()
    }

    #[inline]
    pub fn watch(&self) -> Watch<'v> {
        Watch {
            record: self.record,
            generation: self.record.generation.get(),
        }
    }
}

impl Clone for Lease<'_> {
    #[inline]
    fn clone(&self) -> Self {
        self.record.owners.update(|owners| owners.saturating_add(1));
        Self { ..*self }
    }
}

impl Drop for Lease<'_> {
    #[inline]
    fn drop(&mut self) {
        let record = self.record;
        // A count that has saturated is no longer known, so its memory stays taken.
        record
            .owners
            .update(|owners| owners - u16::from(owners != u16::MAX));
        if record.owners.get() == 0 {
            record.generation.update(|ended| ended.wrapping_add(1));
            record.link.set(self.dropped.replace(record.link.get()));
        }
    }
}

/// An upload's view of an allocation. It owns no memory: dropping the handles frees that at once.
#[derive(Debug)]
pub struct Watch<'v> {
    record: &'v Record,
    generation: u32,
}

impl Watch<'_> {
    #[inline]
    pub fn is_wanted(&self) -> bool {
        self.record.generation.get() == self.generation
    }

    pub fn set_ready(&self) {
        if self.is_wanted() {
            self.record.ready.set(true);
        }
    }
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
    pub taken: &'v RefCell<VecView<Span>>,
    pub ledger: &'v Ledger,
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
        Ok((self.claim(start..start + size, false)?, start - whole.start))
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
        Ok((self.claim(start..start + size, true)?, start))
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
        self.claim(wanted, false)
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

    /// Frees the memory of the allocations that have lost their owners.
    pub fn sweep(self) {
        let ledger = self.ledger;
        while let link @ 1.. = ledger.dropped.get() {
            let record = &self.records[usize::from(link) - 1];
            ledger
                .dropped
                .set(record.link.replace(ledger.spare.replace(link)));
            ledger
                .screen_is_stale
                .update(|is_stale| is_stale | record.ready.take());
            for span in spans_of(record.span.get(), record.paired.get()) {
                spans::remove(&mut self.taken.borrow_mut(), span);
                ledger.blocks.update(|blocks| blocks - 1);
            }
        }
    }

    fn extent(self, memory: Memory) -> Range<u32> {
        let start = memory as u32 * PALETTE_START;
        start..start + self.sizes[memory as usize]
    }

    /// Enters a free range as an allocation. The dropped ones must have been swept.
    fn claim(self, range: Range<u32>, paired: bool) -> Result<Lease<'v>, LoadError> {
        let (ledger, capacity) = (self.ledger, self.records.len());
        let blocks = ledger.blocks.get() + 1 + usize::from(paired);
        if blocks > capacity {
            return Err(LoadError::TooManyBlocks { capacity });
        }
        ledger.blocks.set(blocks);
        let link = match ledger.spare.get() {
            0 => ledger.used.replace(ledger.used.get() + 1) + 1,
            link => link,
        };
        // A record that was never used links to nothing, which leaves the spare list empty.
        let (record, span) = (&self.records[usize::from(link) - 1], Span::new(range));
        ledger.spare.set(record.link.replace(link));
        record.owners.set(1);
        record.span.set(span);
        record.paired.set(paired);
        for span in spans_of(span, paired) {
            spans::insert(&mut self.taken.borrow_mut(), span);
        }
        Ok(Lease {
            record,
            dropped: &ledger.dropped,
        })
    }
}

/// An allocation's span and, if it is `paired`, that of its descriptors.
#[inline(always)]
fn spans_of(span: Span, paired: bool) -> impl Iterator<Item = Span> {
    let descriptors = paired.then(|| {
        let start = descriptor_offset(span.bytes().start);
        Span::new(start..start + length(&span.bytes()) / 2)
    });
    core::iter::once(span).chain(descriptors)
}

/// Where the hardware looks for the descriptors of the compressed texels at `texels`.
pub const fn descriptor_offset(texels: u32) -> u32 {
    let half_of_slot_1 = texels / (2 * SLOT_BYTES) * (SLOT_BYTES / 2);
    SLOT_BYTES + half_of_slot_1 + texels % SLOT_BYTES / 2
}

/// The free ranges below `end` for compressed texels whose descriptors' place is free too.
fn paired_gaps(taken: &[Span], end: u32) -> impl Iterator<Item = Range<u32>> {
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
