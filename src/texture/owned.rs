//! An upload queue that owns its data.

use super::job::{InBuffer, Job};
use super::queue::Queue;
use super::{DataError, LoadError, Palette, Texture, TextureData, Vram};
use crate::gx::{Frame, Gpu, VramError};

/// An [`Uploads`](super::Uploads) queue that owns the words which its textures come from: a `Vec`,
/// a `Box`, an `Rc` or an array.
///
/// It borrows only the [`Vram`], so a level that is loaded at run time can keep it in one struct
/// with everything else. Dropping that struct frees the words and the VRAM, even in mid-upload.
///
/// ```
/// use nds_gx::cull::{PackedHierarchy, PackedHierarchyBuf};
/// use nds_gx::prelude::*;
/// use nds_gx::texture::OwnedUploads;
///
/// struct Room<'v> {
///     boxes: Vec<RangeCube>,
///     hierarchy: PackedHierarchyBuf<Vec<u32>>,
///     walls: Texture<'v>,
///     uploads: OwnedUploads<'v, Vec<u32>>,
/// }
///
/// fn load(vram: &Vram, boxes: Vec<RangeCube>, file: Vec<u32>) -> Result<Room<'_>, Box<dyn core::error::Error>> {
///     let words = vec![0; PackedHierarchy::words_needed(boxes.len())];
///     let hierarchy = PackedHierarchyBuf::build(&boxes, words)?;
///     let mut uploads = OwnedUploads::new(vram, file);
///     let walls = uploads.push(|file| TextureData::parse(file))?;
///     Ok(Room { boxes, hierarchy, walls, uploads })
/// }
///
/// # let file = TextureData::new(TextureFormat::Direct, 8, 8, &[0; 32], &[]).file_words().collect();
/// # let mut gpu = nds_gx::reference::Reference::new();
/// let vram = Vram::new();
/// let mut room = load(&vram, vec![RangeCube::default()], file)?;
/// room.uploads.draw(&mut gpu, |frame| frame.set_texture(&room.walls))?;
/// assert!(room.walls.is_ready());
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct OwnedUploads<'v, S, const JOBS: usize = 16> {
    queue: Queue<'v, InBuffer, JOBS>,
    words: S,
}

impl<'v, S: AsRef<[u32]>> OwnedUploads<'v, S> {
    /// An empty queue for 16 uploads from `words`.
    pub fn new<const BLOCKS: usize>(vram: &'v Vram<BLOCKS>, words: S) -> Self {
        Self::with_capacity(vram, words)
    }
}

impl<'v, S: AsRef<[u32]>, const JOBS: usize> OwnedUploads<'v, S, JOBS> {
    /// An empty queue for `JOBS` uploads: `OwnedUploads::<_, 64>::with_capacity(&vram, words)`.
    pub fn with_capacity<const BLOCKS: usize>(vram: &'v Vram<BLOCKS>, words: S) -> Self {
        Self {
            queue: Queue::new(vram.blocks()),
            words,
        }
    }

    /// The words, for whatever else they hold.
    pub fn words(&self) -> &[u32] {
        self.words.as_ref()
    }

    /// Allocates the texture that `find` finds in the words, with its palette, and queues their
    /// upload.
    ///
    /// # Errors
    ///
    /// As for [`Uploads::push`](super::Uploads::push); if `find` fails; or if what it gives is not
    /// a part of the words.
    pub fn push(
        &mut self,
        find: impl FnOnce(&[u32]) -> Result<TextureData<'_>, DataError>,
    ) -> Result<Texture<'v>, LoadError> {
        self.push_texture(find, None)
    }

    /// Like [`push`](Self::push), but shares `palette` in place of the data's own.
    ///
    /// # Errors
    ///
    /// As for `push`, or if the format cannot address the palette.
    pub fn push_with_palette(
        &mut self,
        find: impl FnOnce(&[u32]) -> Result<TextureData<'_>, DataError>,
        palette: &Palette<'v>,
    ) -> Result<Texture<'v>, LoadError> {
        self.push_texture(find, Some(palette))
    }

    /// Allocates the palette that `find` finds in the words, two colours a word, and queues its
    /// upload.
    ///
    /// # Errors
    ///
    /// Memory or the queue is full, there are no colours, or they are not a part of the words.
    pub fn push_palette(
        &mut self,
        find: impl FnOnce(&[u32]) -> &[u32],
    ) -> Result<Palette<'v>, LoadError> {
        let words = self.words.as_ref();
        let (palette, job) = Palette::allocate(self.queue.blocks, find(words), None)?;
        let job = in_buffer(Some(job), words)?;
        self.queue.push([job, None]).map(|()| palette)
    }

    /// Draws a frame, then uploads until the blanking window closes.
    ///
    /// # Errors
    ///
    /// As for [`Uploads::draw`](super::Uploads::draw).
    pub fn draw<G: Gpu, R>(
        &mut self,
        gpu: &mut G,
        body: impl FnOnce(&mut Frame<G>) -> R,
    ) -> Result<R, VramError> {
        self.queue.draw(gpu, self.words.as_ref(), body)
    }

    /// The bytes that have yet to be written.
    pub fn pending_bytes(&self) -> u32 {
        self.queue.pending_bytes()
    }

    /// Whether everything has been written.
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    /// Gives the words back. A texture that is not ready by now never will be.
    pub fn into_words(self) -> S {
        self.words
    }

    fn push_texture(
        &mut self,
        find: impl FnOnce(&[u32]) -> Result<TextureData<'_>, DataError>,
        shared: Option<&Palette<'v>>,
    ) -> Result<Texture<'v>, LoadError> {
        let words = self.words.as_ref();
        let data = find(words).map_err(LoadError::Data)?;
        let (texture, [first, second]) = Texture::allocate(self.queue.blocks, data, shared)?;
        let jobs = [in_buffer(first, words)?, in_buffer(second, words)?];
        self.queue.push(jobs).map(|()| texture)
    }
}

fn in_buffer<'v>(
    job: Option<Job<'v, &[u32]>>,
    buffer: &[u32],
) -> Result<Option<Job<'v, InBuffer>>, LoadError> {
    job.map(|job| job.in_buffer(buffer).ok_or(LoadError::NotOwned))
        .transpose()
}

#[cfg(feature = "defmt")]
impl<S: AsRef<[u32]>, const JOBS: usize> defmt::Format for OwnedUploads<'_, S, JOBS> {
    fn format(&self, f: defmt::Formatter) {
        defmt::write!(f, "OwnedUploads({} bytes pending)", self.pending_bytes());
    }
}
