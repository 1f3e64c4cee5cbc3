//! The second screen: text over a bitmap. A panic is shown here, and `System` hands it to programs.

mod bitmap;
#[cfg(rt)]
mod console;
#[cfg(feature = "embedded-graphics")]
mod graphics;
#[cfg(host)]
mod host;
mod layout;
#[cfg(all(host, test))]
mod tests;
mod text;

pub use bitmap::{Bitmap, Ink};
#[cfg(rt)]
pub(crate) use console::{TileMemory, reset_2d};
#[cfg(host)]
pub(crate) use host::TileMemory;
#[cfg(rt)]
pub(super) use text::Digits;
pub use text::Screen;

impl TileMemory {
    #[inline(always)]
    fn set_bits(&mut self, word: usize, mask: u32, bits: u32) {
        self.set_word(word, self.word(word) & !mask | bits & mask);
    }

    #[inline(never)]
    fn fill(&mut self, words: core::ops::Range<usize>, value: u32) {
        words.for_each(|word| self.set_word(word, value));
    }
}
