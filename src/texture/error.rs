//! Why a texture was refused.

use core::fmt;

use crate::gx::{Memory, VramError};

/// Why words are not a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DataError {
    /// The file does not start as a texture file does.
    NotATexture,
    /// The file has a version that this library does not read.
    Version,
    /// The file is longer or shorter than its header says.
    FileLength,
    /// The format is none of the seven.
    Format,
    /// A side is not a power of two from 8 to 1,024.
    Size,
    /// The texels are not [`texel_words`](super::texel_words) long.
    TexelLength,
    /// No place in texture memory is large enough, even when it is empty.
    TooLarge,
    /// The palette is larger than the 96 KiB of palette memory.
    PaletteLength,
}

impl DataError {
    /// The text of the error, also for a panic at compile time.
    pub(super) const fn message(self) -> &'static str {
        match self {
            Self::NotATexture => "not a texture file: convert the image with `ndsgx texture`",
            Self::Version => "the texture file has another version: convert the image again",
            Self::FileLength => "the texture file's length does not match its header",
            Self::Format => "a texture needs one of the seven formats",
            Self::Size => "a texture's sides are powers of two from 8 to 1024",
            Self::TexelLength => "the texels are not `texel_words(format, width, height)` long",
            Self::TooLarge => "a texture takes at most 512 KiB, or 192 KiB when compressed",
            Self::PaletteLength => "the palette is larger than the 96 KiB of palette memory",
        }
    }
}

impl fmt::Display for DataError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for DataError {}

/// Why something did not get into VRAM. Nothing stays allocated for it. Sizes are in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LoadError {
    /// No free range is large enough.
    OutOfMemory {
        /// The memory that is short.
        memory: Memory,
        /// What was asked for.
        needed: u32,
        /// All that is free.
        free: u32,
        /// The most that could have been given. Less than `free` means that memory is in pieces.
        largest: u32,
    },
    /// A compressed texture found no range in slot 0 or 2 whose part of slot 1 is free as well.
    NoSlotPair {
        /// What was asked for, in both slots together.
        needed: u32,
        /// All the texture memory that is free.
        free: u32,
        /// The largest compressed texture that would fit.
        largest: u32,
    },
    /// The range to reserve is empty, in use, or past the end of the memory.
    NotFree {
        /// The memory asked for.
        memory: Memory,
        /// The start of the range.
        start: u32,
        /// Its end.
        end: u32,
    },
    /// The allocator cannot keep track of more: see [`Vram::with_capacity`](super::Vram::with_capacity).
    TooManyBlocks {
        /// How many it can.
        capacity: usize,
    },
    /// The queue has no room: see [`Uploads::with_capacity`](super::Uploads::with_capacity).
    QueueFull {
        /// How many uploads it holds.
        capacity: usize,
    },
    /// The palette is empty, and the format needs one.
    NoPalette,
    /// A four-colour texture was given a palette past the first 64 KiB, which it cannot address.
    PaletteOutOfReach,
    /// The engine refused the write.
    Write(VramError),
    /// The words that an [`OwnedUploads`](super::OwnedUploads) was to read are not a texture.
    Data(DataError),
    /// The data given to an [`OwnedUploads`](super::OwnedUploads) is not a part of its words.
    NotOwned,
}

impl From<VramError> for LoadError {
    fn from(error: VramError) -> Self {
        Self::Write(error)
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OutOfMemory {
                memory,
                needed,
                free,
                largest,
            } => write!(
                f,
                "out of {memory}: {needed} bytes needed, {free} free, the largest usable range {largest}"
            ),
            Self::NoSlotPair {
                needed,
                free,
                largest,
            } => write!(
                f,
                "out of memory for compressed textures: {needed} bytes needed, {free} free, \
                 the largest range in slot 0 or 2 with its part of slot 1 {largest}"
            ),
            Self::NotFree { memory, start, end } => {
                write!(f, "{start:#x}..{end:#x} is not a free range of {memory}")
            }
            Self::TooManyBlocks { capacity } => write!(
                f,
                "all {capacity} blocks of the allocator are in use: make it with `Vram::<N>::with_capacity()`"
            ),
            Self::QueueFull { capacity } => {
                write!(
                    f,
                    "{capacity} uploads are waiting already: draw a frame first"
                )
            }
            Self::NoPalette => f.write_str("the palette is empty, and the format needs one"),
            Self::PaletteOutOfReach => f.write_str(
                "a four-colour texture needs its palette in the first 64 KiB: load it earlier",
            ),
            Self::Write(error) => error.fmt(f),
            Self::Data(error) => error.fmt(f),
            Self::NotOwned => f.write_str(
                "the data is not a part of the words that the queue owns: use `Uploads` for it",
            ),
        }
    }
}

impl core::error::Error for LoadError {}
