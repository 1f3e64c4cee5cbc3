//! A whole 3D engine: commands, settings and texture memory.

use core::fmt;

use super::{Commands, Frame, RamCount, RenderSettings, Sink, TranslucentOrder};

/// Ten seconds of windows.
const FRUITLESS_WINDOWS: u32 = 600;

/// A whole 3D engine: the hardware, or the reference. Write a game's drawing against it, and
/// the same code runs on the DS and in `cargo test`.
pub trait Gpu: Sink + Sized {
    /// The settings that were last set.
    fn settings(&self) -> &RenderSettings;

    /// Sets how frames are rendered, from the next one that is handed over.
    ///
    /// A new [depth mode](super::SwapMode::depth_mode) applies one frame later than the rest;
    /// [`configure`](Self::configure) hides that.
    fn set_settings(&mut self, settings: &RenderSettings);

    /// Waits for the start of the next blanking window: the 23 lines after each picture in which
    /// the rasteriser rests, and settings and texture memory may change.
    fn wait_for_blanking(&mut self);

    /// Writes as much of `words`, at the byte `offset` of `memory`, as the current blanking
    /// window has time for. Returns the number of words written: 0 outside a window.
    fn write_vram(
        &mut self,
        memory: Memory,
        offset: u32,
        words: &[u32],
    ) -> Result<usize, VramError>;

    /// What the frame being built has stored so far. On the hardware, this waits for the engine
    /// to catch up.
    fn ram_count(&mut self) -> RamCount;

    /// Runs `scene`, hands the frame over, and waits until the rasteriser has taken it. That is
    /// at the start of a blanking window, so this paces a game at 60 frames a second.
    #[inline]
    fn draw<R>(&mut self, scene: impl FnOnce(&mut Frame<Self>) -> R) -> R {
        let mut frame = Frame::new(self);
        let result = scene(&mut frame);
        let keeps_order = frame.layers.keep_order;
        let mut swap = self.settings().swap;
        if keeps_order {
            swap = swap.with_translucent_order(TranslucentOrder::AsSent);
        }
        self.swap_buffers(swap);
        self.wait_for_blanking();
        result
    }

    /// Sets `settings` and draws an empty frame, so that all of them apply to the next one.
    fn configure(&mut self, settings: &RenderSettings) {
        self.set_settings(settings);
        self.draw(|_| {});
    }

    /// Writes all of `words` at the byte `offset` of `memory`, waiting for as many blanking
    /// windows as that takes. It gives up with [`VramError::NoWindow`] if 600 in a row take nothing.
    fn load(
        &mut self,
        memory: Memory,
        mut offset: u32,
        mut words: &[u32],
    ) -> Result<(), VramError> {
        let mut fruitless = 0;
        loop {
            let written = self.write_vram(memory, offset, words)?;
            (offset, words) = (offset + 4 * written as u32, &words[written..]);
            if words.is_empty() {
                return Ok(());
            }
            fruitless = if written == 0 { fruitless + 1 } else { 0 };
            if fruitless > FRUITLESS_WINDOWS {
                return Err(VramError::NoWindow { memory, offset });
            }
            self.wait_for_blanking();
        }
    }
}

/// One of the two address spaces that textures are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Memory {
    /// Texels, and the clear bitmaps: four slots of 128 KiB.
    Texture,
    /// Palettes: six slots of 16 KiB.
    Palette,
}

impl Memory {
    /// The size in bytes, with every bank mapped.
    #[inline]
    pub const fn size(self) -> u32 {
        match self {
            Self::Texture => 512 << 10,
            Self::Palette => 96 << 10,
        }
    }

    /// Checks that `words` words at the byte `offset` are aligned and inside this memory.
    pub const fn check_write(self, offset: u32, words: usize) -> Result<(), VramError> {
        if !offset.is_multiple_of(4) {
            Err(VramError::Misaligned { offset })
        } else if offset > self.size() || words > (self.size() - offset) as usize / 4 {
            Err(VramError::OutOfRange {
                memory: self,
                offset,
                bytes: words.saturating_mul(4),
            })
        } else {
            Ok(())
        }
    }
}

impl fmt::Display for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Texture => "texture memory",
            Self::Palette => "palette memory",
        })
    }
}

/// Why a write to video memory was refused. Except after `NoWindow`, none of it was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum VramError {
    /// The offset is not a multiple of 4.
    Misaligned {
        /// The offset in bytes.
        offset: u32,
    },
    /// The write would pass the end of the memory.
    OutOfRange {
        /// The memory.
        memory: Memory,
        /// Where the write starts.
        offset: u32,
        /// Its length.
        bytes: usize,
    },
    /// No VRAM bank is mapped at part of the range.
    Unmapped {
        /// The memory.
        memory: Memory,
        /// The first offset without a bank.
        offset: u32,
    },
    /// The engine took no word in ten seconds of blanking windows.
    NoWindow {
        /// The memory.
        memory: Memory,
        /// The first offset that was not written.
        offset: u32,
    },
}

impl fmt::Display for VramError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Misaligned { offset } => {
                write!(f, "the VRAM offset {offset:#x} is not a multiple of 4")
            }
            Self::OutOfRange {
                memory,
                offset,
                bytes,
            } => {
                write!(
                    f,
                    "{bytes} bytes at {offset:#x} pass the end of {memory}, {:#x}",
                    memory.size()
                )
            }
            Self::Unmapped { memory, offset } => {
                write!(
                    f,
                    "no VRAM bank is mapped at {offset:#x} of {memory}: after `set_banks`, make \
                     the `Vram` smaller with `with_size`"
                )
            }
            Self::NoWindow { memory, offset } => write!(
                f,
                "no blanking window in ten seconds had time to write at {offset:#x} of {memory}"
            ),
        }
    }
}

impl core::error::Error for VramError {}
