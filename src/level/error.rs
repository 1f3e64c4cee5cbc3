//! Why a level cannot be used, or changed.

use core::fmt;

use super::layout::VERSION;
use crate::texture::LoadError;

/// Why a level file was refused, could not get its textures, or cannot be changed as asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LevelError {
    /// The words do not start as a level file does.
    NotALevel,
    /// The file is of a version that this library does not read.
    Version {
        /// The file's version.
        found: u32,
    },
    /// The file is cut short, or has something after its end.
    Length {
        /// The words that its header states.
        stated: usize,
        /// The words that there are.
        actual: usize,
    },
    /// A table, a list or a texture in the file is malformed.
    Damaged {
        /// The index of the word at which it starts.
        word: usize,
    },
    /// A texture could not be put in VRAM.
    Load(LoadError),
    /// The object is not marked as moving, so it cannot be moved.
    NotMoving,
    /// No more objects can be hidden, or moved, at the same time.
    TooManyChanges {
        /// How many can.
        limit: usize,
    },
}

impl fmt::Display for LevelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotALevel => f.write_str("not a level file"),
            Self::Version { found } => write!(
                f,
                "the level file is version {found}, and this library reads {VERSION}: convert the level again"
            ),
            Self::Length { stated, actual } => write!(
                f,
                "the level file should have {stated} words, but has {actual}"
            ),
            Self::Damaged { word } => write!(f, "the level file is damaged at word {word}"),
            Self::Load(error) => write!(f, "the level's textures cannot be loaded: {error}"),
            Self::NotMoving => {
                f.write_str("the object cannot move: give it the custom property `moving`")
            }
            Self::TooManyChanges { limit } => {
                write!(f, "only {limit} objects can be changed in that way at once")
            }
        }
    }
}

impl core::error::Error for LevelError {}

impl From<LoadError> for LevelError {
    fn from(error: LoadError) -> Self {
        Self::Load(error)
    }
}
