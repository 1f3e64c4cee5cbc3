//! The taken parts of VRAM, as a sorted list.
//!
//! Blocks that touch share one span, so the list is as long as memory has holes, however many
//! textures there are.

use core::ops::Range;

use heapless::vec::VecView;

/// Every span starts and ends on a multiple of this, the step of most palette addresses.
pub const GRAIN: u32 = 16;

const HAS_ROOM: &str = "there are no more spans than blocks";

/// A range of grains.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(align(4))]
pub struct Span {
    pub start: u16,
    pub end: u16,
}

impl Span {
    #[inline]
    pub fn new(bytes: Range<u32>) -> Self {
        Self {
            start: (bytes.start / GRAIN) as u16,
            end: (bytes.end / GRAIN) as u16,
        }
    }

    #[inline]
    pub fn bytes(self) -> Range<u32> {
        u32::from(self.start) * GRAIN..u32::from(self.end) * GRAIN
    }
}

/// Marks `new`, which must be free, as taken.
pub fn insert(taken: &mut VecView<Span>, new: Span) {
    let next = taken.partition_point(|span| span.start < new.start);
    let joins_before = next > 0 && taken[next - 1].end == new.start;
    let joins_after = taken.get(next).is_some_and(|span| span.start == new.end);
    match (joins_before, joins_after) {
        (true, true) => taken[next - 1].end = taken.remove(next).end,
        (true, false) => taken[next - 1].end = new.end,
        (false, true) => taken[next].start = new.start,
        (false, false) => taken.insert(next, new).expect(HAS_ROOM),
    }
}

/// Marks `old`, which must be taken, as free.
pub fn remove(taken: &mut VecView<Span>, old: Span) {
    let place = taken.partition_point(|span| span.end < old.end);
    let Span { start, end } = taken[place];
    match (start == old.start, end == old.end) {
        (true, true) => _ = taken.remove(place),
        (true, false) => taken[place].start = old.end,
        (false, true) => taken[place].end = old.start,
        (false, false) => {
            taken[place].end = old.start;
            let rest = Span {
                start: old.end,
                end,
            };
            taken.insert(place + 1, rest).expect(HAS_ROOM);
        }
    }
}

/// The free bytes inside `within`, in rising order.
#[inline]
pub fn gaps(taken: &[Span], within: Range<u32>) -> impl Iterator<Item = Range<u32>> {
    let mut rest = &taken[taken.partition_point(|span| span.bytes().end <= within.start)..];
    let mut start = within.start;
    core::iter::from_fn(move || {
        while start < within.end {
            let next = rest
                .split_off_first()
                .map_or(within.end..within.end, |span| span.bytes());
            let gap = start..next.start.min(within.end);
            start = next.end;
            if !gap.is_empty() {
                return Some(gap);
            }
        }
        None
    })
}
