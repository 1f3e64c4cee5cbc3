//! The allocator.

use core::cell::RefCell;
use core::ops::Range;

use heapless::Vec;

use super::blocks::{Blocks, Ledger, Record};
use super::job::Jobs;
use super::spans::{GRAIN, Span};
use super::{LoadError, Palette, Reservation, Texture, TextureData};
use crate::gx::{Gpu, Memory};

/// The allocator of texture and palette memory. A program needs one.
///
/// Its handles borrow it, and free their memory when dropped. The `load` methods block until the
/// data is in VRAM, which suits start-up and loading screens; during play, use
/// [`Uploads`](super::Uploads).
///
/// It starts with all 512 KiB and 96 KiB free: see [`with_size`](Self::with_size) and
/// [`reserve`](Self::reserve).
///
/// `BLOCKS` is how many ranges it can keep track of, at 20 bytes each: a palette, a reservation
/// or a texture's texels take one, and compressed texels two.
#[derive(Debug)]
pub struct Vram<const BLOCKS: usize = 128> {
    records: [Record; BLOCKS],
    taken: RefCell<Vec<Span, BLOCKS>>,
    ledger: Ledger,
    sizes: [u32; 2],
}

impl Vram {
    /// An allocator of 128 blocks.
    pub const fn new() -> Self {
        Self::with_capacity()
    }
}

impl Default for Vram {
    fn default() -> Self {
        Self::new()
    }
}

impl<const BLOCKS: usize> Vram<BLOCKS> {
    /// An allocator of `BLOCKS` blocks: `Vram::<256>::with_capacity()`.
    pub const fn with_capacity() -> Self {
        Self {
            records: [const { Record::unused() }; BLOCKS],
            taken: RefCell::new(Vec::new()),
            ledger: Ledger::new(),
            sizes: [Memory::Texture.size(), Memory::Palette.size()],
        }
    }

    /// Uses only the first `bytes` of a memory, for when the 3D engine does not have every bank.
    ///
    /// # Panics
    ///
    /// If the memory is not that large.
    #[must_use]
    #[track_caller]
    pub const fn with_size(mut self, memory: Memory, bytes: u32) -> Self {
        assert!(
            bytes <= memory.size(),
            "texture memory has 512 KiB, and palette memory 96"
        );
        self.sizes[memory as usize] = bytes / GRAIN * GRAIN;
        self
    }

    /// Allocates a texture and its palette, and waits until they are uploaded.
    ///
    /// If a handle was dropped since the last load, the frame on the screen may still use its
    /// memory. An empty frame is then drawn first, so that the screen never shows wrong texels.
    ///
    /// # Errors
    ///
    /// Memory is full, the data lacks the palette that its format needs, or the write failed.
    #[doc(alias = "glTexImage2D")]
    pub fn load(&self, gpu: &mut impl Gpu, data: TextureData) -> Result<Texture<'_>, LoadError> {
        let (texture, jobs) = Texture::allocate(self.blocks(), data, None)?;
        self.complete(gpu, jobs).map(|()| texture)
    }

    /// Like [`load`](Self::load), but shares `palette` in place of the data's own.
    ///
    /// # Errors
    ///
    /// Memory is full, the format cannot address the palette, or the write failed.
    #[doc(alias = "glAssignColorTable")]
    pub fn load_with_palette<'v>(
        &'v self,
        gpu: &mut impl Gpu,
        data: TextureData,
        palette: &Palette<'v>,
    ) -> Result<Texture<'v>, LoadError> {
        let (texture, jobs) = Texture::allocate(self.blocks(), data, Some(palette))?;
        self.complete(gpu, jobs).map(|()| texture)
    }

    /// Like [`load`](Self::load), for a palette alone, two colours a word.
    ///
    /// # Errors
    ///
    /// Memory is full, there are no colours, or the write failed.
    #[doc(alias = "glColorTableEXT")]
    pub fn load_palette(
        &self,
        gpu: &mut impl Gpu,
        colors: &[u32],
    ) -> Result<Palette<'_>, LoadError> {
        let (palette, job) = Palette::allocate(self.blocks(), colors, None)?;
        self.complete(gpu, [Some(job), None]).map(|()| palette)
    }

    /// Keeps the allocator out of a range of bytes: the clear bitmaps, or textures at the
    /// addresses that a recorded list expects.
    ///
    /// # Errors
    ///
    /// The range is not wholly free.
    pub fn reserve(&self, memory: Memory, range: Range<u32>) -> Result<Reservation<'_>, LoadError> {
        self.blocks()
            .allocate_at(memory, range)
            .map(Reservation::new)
    }

    /// All the free bytes of a memory.
    pub fn free_bytes(&self, memory: Memory) -> u32 {
        self.blocks().free(memory)
    }

    /// The bytes of the largest free range of a memory.
    pub fn largest_free(&self, memory: Memory) -> u32 {
        self.blocks().largest_free(memory)
    }

    pub(super) fn blocks(&self) -> Blocks<'_> {
        Blocks {
            records: &self.records,
            taken: &self.taken,
            ledger: &self.ledger,
            sizes: &self.sizes,
        }
    }

    fn complete(&self, gpu: &mut impl Gpu, jobs: Jobs<'_, &[u32]>) -> Result<(), LoadError> {
        if self.ledger.screen_is_stale.take() {
            gpu.draw(|_| {});
        }
        Ok(jobs
            .into_iter()
            .flatten()
            .try_for_each(|job| job.complete(gpu))?)
    }
}

#[cfg(feature = "defmt")]
impl<const BLOCKS: usize> defmt::Format for Vram<BLOCKS> {
    fn format(&self, f: defmt::Formatter) {
        let [texture, palette] =
            [Memory::Texture, Memory::Palette].map(|memory| self.free_bytes(memory));
        defmt::write!(f, "Vram({} + {} bytes free)", texture, palette);
    }
}
