//! Writing to VRAM in the blanking window.

use super::queue::Queue;
use super::{LoadError, Palette, Texture, TextureData, Vram};
use crate::gx::{Frame, Gpu, VramError};

/// A queue that loads textures during play, without holding up or corrupting a frame.
///
/// [`push`](Self::push) allocates at once. [`draw`](Self::draw) takes the place of [`Gpu::draw`],
/// and after each frame uploads what the blanking window has time for, oldest first.
///
/// The queue borrows the data for `'d`; to reuse a buffer, drop the queue once it is empty. A
/// texture whose upload is dropped with its queue never becomes ready. For a queue that owns its
/// data, see [`OwnedUploads`](super::OwnedUploads).
///
/// `JOBS` is how many uploads may wait: one for a texture, and one for a palette.
#[derive(Debug)]
pub struct Uploads<'v, 'd, const JOBS: usize = 16> {
    queue: Queue<'v, &'d [u32], JOBS>,
}

impl<'v> Uploads<'v, '_> {
    /// An empty queue for 16 uploads.
    pub fn new<const BLOCKS: usize>(vram: &'v Vram<BLOCKS>) -> Self {
        Self::with_capacity(vram)
    }
}

impl<'v, 'd, const JOBS: usize> Uploads<'v, 'd, JOBS> {
    /// An empty queue for `JOBS` uploads: `Uploads::<64>::with_capacity(&vram)`.
    pub fn with_capacity<const BLOCKS: usize>(vram: &'v Vram<BLOCKS>) -> Self {
        Self {
            queue: Queue::new(vram.blocks()),
        }
    }

    /// Allocates a texture and its palette, and queues their upload.
    ///
    /// # Errors
    ///
    /// Memory or the queue is full, or the data lacks the palette that its format needs.
    pub fn push(&mut self, data: TextureData<'d>) -> Result<Texture<'v>, LoadError> {
        self.push_texture(data, None)
    }

    /// Like [`push`](Self::push), but shares `palette` in place of the data's own.
    ///
    /// # Errors
    ///
    /// Memory or the queue is full, or the format cannot address the palette.
    pub fn push_with_palette(
        &mut self,
        data: TextureData<'d>,
        palette: &Palette<'v>,
    ) -> Result<Texture<'v>, LoadError> {
        self.push_texture(data, Some(palette))
    }

    /// Allocates a palette, two colours a word, and queues its upload.
    ///
    /// # Errors
    ///
    /// Memory or the queue is full, or there are no colours.
    pub fn push_palette(&mut self, colors: &'d [u32]) -> Result<Palette<'v>, LoadError> {
        let (palette, job) = Palette::allocate(self.queue.blocks, colors, None)?;
        self.queue.push([Some(job), None]).map(|()| palette)
    }

    /// Draws a frame as [`Gpu::draw`] does, then uploads until the blanking window closes.
    ///
    /// # Errors
    ///
    /// The engine refused a write, for example to a bank that is not mapped. The frame was drawn,
    /// and that one upload is given up.
    pub fn draw<G: Gpu, R>(
        &mut self,
        gpu: &mut G,
        body: impl FnOnce(&mut Frame<G>) -> R,
    ) -> Result<R, VramError> {
        self.queue.draw(gpu, &[], body)
    }

    /// The bytes that have yet to be written.
    pub fn pending_bytes(&self) -> u32 {
        self.queue.pending_bytes()
    }

    /// Whether everything has been written.
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    fn push_texture(
        &mut self,
        data: TextureData<'d>,
        shared: Option<&Palette<'v>>,
    ) -> Result<Texture<'v>, LoadError> {
        let (texture, jobs) = Texture::allocate(self.queue.blocks, data, shared)?;
        self.queue.push(jobs).map(|()| texture)
    }
}

#[cfg(feature = "defmt")]
impl<const JOBS: usize> defmt::Format for Uploads<'_, '_, JOBS> {
    fn format(&self, f: defmt::Formatter) {
        defmt::write!(f, "Uploads({} bytes pending)", self.pending_bytes());
    }
}
