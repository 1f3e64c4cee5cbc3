//! The sink that makes display lists.

use super::packer::Packer;
use super::{DisplayList, ListError};
use crate::gx::{Opcode, Sink};

/// A [`Sink`] that packs what it is given into a [`DisplayList`].
///
/// ```
/// use nds_gx::gx::{Commands, ListError, Recorder, Rgb15};
///
/// let mut recorder = Recorder::new([0; 3]);
/// recorder.color(Rgb15::RED);
/// assert_eq!(recorder.words()?, [2, 0x20, 0x001F]);
///
/// recorder.color(Rgb15::BLUE);
/// assert_eq!(recorder.list(), Err(ListError::Full { needed: 4, capacity: 3 }));
/// # Ok::<(), ListError>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Recorder<W> {
    packer: Packer,
    words: W,
}

impl<W: Storage> Recorder<W> {
    /// An empty recorder that writes to `words`: an array, a mutable slice, or a `Vec`.
    pub const fn new(words: W) -> Self {
        Self {
            packer: Packer::new(),
            words,
        }
    }

    /// What has been recorded, or [`ListError::Full`] if any of it did not fit.
    pub fn list(&self) -> Result<DisplayList<'_>, ListError> {
        Ok(DisplayList::trusted(&self.words()?[1..]))
    }

    /// The list with its count, as `glCallList` takes it and a `.dl` file holds it.
    pub fn words(&self) -> Result<&[u32], ListError> {
        let (words, needed) = (self.words.words(), self.packer.len());
        match words.get(..needed) {
            _ if needed == 1 => Ok(&[0]),
            Some(words) => Ok(words),
            None => Err(ListError::Full {
                needed,
                capacity: words.len(),
            }),
        }
    }

    /// The words that the list takes, with its count, whether or not they fit.
    pub const fn word_count(&self) -> usize {
        self.packer.len()
    }

    /// Forgets what has been recorded.
    pub const fn clear(&mut self) {
        self.packer = Packer::new();
    }
}

impl<W: Storage> Sink for Recorder<W> {
    #[inline]
    fn write(&mut self, opcode: Opcode, params: &[u32]) {
        let words = self.words.words_mut(self.packer.len() + Packer::MAX_GROWTH);
        self.packer.push(words, opcode, params);
    }
}

/// What a [`Recorder`] writes to: `[u32; N]`, `&mut [u32]` or, with the reference, a `Vec<u32>`,
/// which grows.
pub trait Storage: sealed::Words {}

impl<W: sealed::Words> Storage for W {}

mod sealed {
    pub trait Words {
        fn words(&self) -> &[u32];

        /// The words, grown to `wanted` if they can be.
        fn words_mut(&mut self, wanted: usize) -> &mut [u32];
    }

    impl<const N: usize> Words for [u32; N] {
        fn words(&self) -> &[u32] {
            self
        }

        fn words_mut(&mut self, _: usize) -> &mut [u32] {
            self
        }
    }

    impl Words for &mut [u32] {
        fn words(&self) -> &[u32] {
            self
        }

        fn words_mut(&mut self, _: usize) -> &mut [u32] {
            self
        }
    }

    #[cfg(reference)]
    impl Words for alloc::vec::Vec<u32> {
        fn words(&self) -> &[u32] {
            self
        }

        fn words_mut(&mut self, wanted: usize) -> &mut [u32] {
            if self.len() < wanted {
                self.resize(wanted, 0);
            }
            self
        }
    }
}
