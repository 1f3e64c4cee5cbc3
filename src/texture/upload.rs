//! Writing to VRAM in the blanking window.

use heapless::Deque;

use super::blocks::{Blocks, Watch};
use super::{LoadError, Palette, Texture, TextureData, Vram};
use crate::gx::{Frame, Gpu, Memory, VramError};

/// Words on their way to an offset.
#[derive(Debug)]
pub struct Part<'d> {
    pub offset: u32,
    pub words: &'d [u32],
}

impl Part<'_> {
    pub const NONE: Self = Self {
        offset: 0,
        words: &[],
    };
}

/// The filling of one allocation. Only a compressed texture has a second part.
#[derive(Debug)]
pub struct Job<'v, 'd> {
    pub watch: Watch<'v>,
    pub memory: Memory,
    pub parts: [Part<'d>; 2],
}

impl Job<'_, '_> {
    /// Writes what this blanking window has time for, and tells whether that was all.
    fn advance(&mut self, gpu: &mut impl Gpu) -> Result<bool, VramError> {
        for part in self.parts.iter_mut().filter(|part| !part.words.is_empty()) {
            let written = gpu.write_vram(self.memory, part.offset, part.words)?;
            part.offset += 4 * written as u32;
            part.words = &part.words[written..];
            if !part.words.is_empty() {
                return Ok(false);
            }
        }
        self.watch.set_ready();
        Ok(true)
    }

    /// Writes everything, over as many windows as that takes.
    pub fn complete(mut self, gpu: &mut impl Gpu) -> Result<(), VramError> {
        while !self.advance(gpu)? {
            gpu.wait_for_blanking();
        }
        Ok(())
    }
}

/// A queue that loads textures during play, without holding up or corrupting a frame.
///
/// [`push`](Self::push) allocates at once. [`draw`](Self::draw) takes the place of [`Gpu::draw`],
/// and after each frame uploads what the blanking window has time for, oldest first.
///
/// The queue borrows the data for `'d`; to reuse a buffer, drop the queue once it is empty. A
/// texture whose upload is dropped with its queue never becomes ready.
///
/// `JOBS` is how many uploads may wait: one for a texture, and one for a palette.
#[derive(Debug)]
pub struct Uploads<'v, 'd, const JOBS: usize = 16> {
    blocks: Blocks<'v>,
    jobs: Deque<Job<'v, 'd>, JOBS>,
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
            blocks: vram.blocks(),
            jobs: Deque::new(),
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
        self.cancel_unwanted();
        let (palette, job) = Palette::allocate(self.blocks, colors, None)?;
        self.enqueue([Some(job), None]).map(|()| palette)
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
        // Every job was pushed before this frame began, so whatever it overwrites was dropped
        // before, too. Once this frame has replaced the last, nothing on the screen uses that.
        self.blocks.sweep();
        self.blocks.screen_is_stale.set(false);
        let result = gpu.draw(body);
        self.cancel_unwanted();
        while let Some(mut job) = self.jobs.pop_front() {
            if !job.advance(gpu)? {
                // It has just left the queue, so there is room.
                let _ = self.jobs.push_front(job);
                break;
            }
        }
        Ok(result)
    }

    /// The bytes that have yet to be written.
    pub fn pending_bytes(&self) -> u32 {
        let wanted = self.jobs.iter().filter(|job| job.watch.is_wanted());
        wanted
            .flat_map(|job| &job.parts)
            .map(|part| 4 * part.words.len() as u32)
            .sum()
    }

    /// Whether everything has been written.
    pub fn is_empty(&self) -> bool {
        self.jobs.iter().all(|job| !job.watch.is_wanted())
    }

    fn push_texture(
        &mut self,
        data: TextureData<'d>,
        shared: Option<&Palette<'v>>,
    ) -> Result<Texture<'v>, LoadError> {
        self.cancel_unwanted();
        let (texture, jobs) = Texture::allocate(self.blocks, data, shared)?;
        self.enqueue(jobs).map(|()| texture)
    }

    /// If only the first job finds room, it is cancelled like any whose handle is dropped.
    fn enqueue(&mut self, jobs: [Option<Job<'v, 'd>>; 2]) -> Result<(), LoadError> {
        let mut jobs = jobs.into_iter().flatten();
        jobs.try_for_each(|job| self.jobs.push_back(job))
            .map_err(|_| LoadError::QueueFull { capacity: JOBS })
    }

    /// Drops the jobs whose handles are gone: their memory may be another's by now.
    fn cancel_unwanted(&mut self) {
        if self.jobs.iter().any(|job| !job.watch.is_wanted()) {
            self.jobs.retain(|job| job.watch.is_wanted());
        }
    }
}

#[cfg(feature = "defmt")]
impl<const JOBS: usize> defmt::Format for Uploads<'_, '_, JOBS> {
    fn format(&self, f: defmt::Formatter) {
        defmt::write!(f, "Uploads({} bytes pending)", self.pending_bytes());
    }
}
