//! Input from `ndsgx`, which gives each call of `System::input` the next entry of a recording. So
//! a replay counts frames as the program does, however many of them are late.

use volatile_register::{RO, RW};

use crate::input::{Keys, Touch};

/// In the uncached memory that is shared with the ARM7.
const ADDRESS: usize = 0x02FF_C100;

#[repr(C)]
struct Queue {
    /// Entries ever taken. The runner zeroes it before the program starts.
    taken: RW<u32>,
    /// Entries ever supplied. The runner adds more after each frame.
    supplied: RO<u32>,
    /// The keys in bits 11:0, whether the screen is touched in bit 12, and x and y in the top bytes.
    entries: [RO<u32>; 256],
}

pub(super) fn next_input() -> (Keys, Option<Touch>) {
    // SAFETY: start.s makes this memory readable and writable, and all fields are volatile.
    let queue = unsafe { &*(ADDRESS as *const Queue) };
    let taken = queue.taken.read();
    while taken == queue.supplied.read() {}
    let entry = queue.entries[taken as usize % queue.entries.len()].read();
    // SAFETY: only the runner reads the count.
    unsafe { queue.taken.write(taken.wrapping_add(1)) };

    let [.., x, y] = entry.to_le_bytes();
    let touch = (entry & 1 << 12 != 0).then_some(Touch { x, y });
    (Keys::from_bits(entry as u16), touch)
}
