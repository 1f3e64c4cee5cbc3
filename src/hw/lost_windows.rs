//! Noticing that an interrupt handler takes every blanking window before an upload can use it.

/// A program may come too late for one window by itself, and a handler be slow once.
const TOLERATED: u8 = 2;

/// How many windows in a row a program has waited for, and then found closed.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct LostWindows {
    has_waited: bool,
    count: u8,
}

impl LostWindows {
    pub const NONE: Self = Self {
        has_waited: false,
        count: 0,
    };

    #[inline(always)]
    pub fn note_wait(&mut self) {
        self.has_waited = true;
    }

    /// Counts an attempt to write, and tells whether it must go ahead of the handlers to succeed.
    pub fn is_starved(&mut self, found_open: bool) -> bool {
        let has_waited = core::mem::take(&mut self.has_waited);
        self.count = match found_open {
            true => 0,
            false => self.count.saturating_add(has_waited.into()),
        };
        has_waited && self.count > TOLERATED
    }
}
