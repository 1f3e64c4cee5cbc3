//! How much a `System` uploads in one frame.

/// A window has time for a little more than this. Stopping at a fixed amount, and not only by the
/// clock, makes each texture arrive in the same frame on the DS and on a PC.
const WORDS_PER_FRAME: usize = 10 << 10;

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Allowance {
    frame: u32,
    used: usize,
}

impl Allowance {
    pub(crate) const UNUSED: Self = Self { frame: 0, used: 0 };

    /// Takes as many of `words` as are left for `frame`.
    pub(crate) fn take<'a>(&mut self, frame: u32, words: &'a [u32]) -> &'a [u32] {
        if frame != self.frame {
            *self = Self { frame, used: 0 };
        }
        let count = words.len().min(WORDS_PER_FRAME - self.used);
        self.used += count;
        &words[..count]
    }
}
