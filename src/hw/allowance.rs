//! How much a `System` uploads in one frame.

/// 28 KiB. By GBATEK's costs of main RAM and VRAM, that takes 37,632 of a window's 46,000 ticks.
/// Stopping at a fixed amount, and not only by the clock, makes each texture arrive in the same
/// frame on the DS and on a PC.
const WORDS_PER_FRAME: usize = 7 << 10;

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Allowance {
    frame: u32,
    used: usize,
}

impl Allowance {
    pub(crate) const UNUSED: Self = Self { frame: 0, used: 0 };

    /// As many of `words` as are left for `frame`.
    pub(crate) fn limit<'a>(&mut self, frame: u32, words: &'a [u32]) -> &'a [u32] {
        if frame != self.frame {
            *self = Self { frame, used: 0 };
        }
        &words[..words.len().min(WORDS_PER_FRAME - self.used)]
    }

    #[cfg(rt)]
    #[inline(always)]
    pub(super) fn renew(&mut self) {
        self.used = 0;
    }

    /// Counts words that [`limit`](Self::limit) has let through.
    pub(crate) fn spend(&mut self, words: usize) {
        self.used += words;
    }
}
