//! Why a packed hierarchy cannot be built or read.

use core::fmt;

use super::layout::VERSION;
use crate::cull::MAX_OBJECTS;

/// Why a [`PackedHierarchy`](super::PackedHierarchy) cannot be built or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PackedHierarchyError {
    /// There are more than [`MAX_OBJECTS`] objects.
    #[non_exhaustive]
    TooManyObjects {
        /// How many there are.
        objects: usize,
    },
    /// There are too few words.
    #[non_exhaustive]
    TooShort {
        /// How many words the hierarchy takes.
        needed: usize,
        /// How many there are.
        words: usize,
    },
    /// An object's box is not all on the grid that was given.
    #[non_exhaustive]
    OffGrid {
        /// The object's index.
        index: usize,
    },
    /// The words do not start as a packed hierarchy does.
    NotAHierarchy,
    /// The words are of a version that this library cannot read.
    #[non_exhaustive]
    Version {
        /// That version.
        found: u32,
    },
    /// The grid or an object's index is out of range.
    Damaged,
}

impl fmt::Display for PackedHierarchyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooManyObjects { objects } => {
                write!(
                    f,
                    "{objects} objects are more than the limit of {MAX_OBJECTS}"
                )
            }
            Self::TooShort { needed, words } => {
                write!(
                    f,
                    "the hierarchy takes {needed} words, but there are {words}"
                )
            }
            Self::OffGrid { index } => {
                write!(f, "object {index} is off the grid: make the grid cover it")
            }
            Self::NotAHierarchy => f.write_str("these words are not a packed hierarchy"),
            Self::Version { found } => write!(
                f,
                "the hierarchy is of version {found}, and this library reads version {VERSION}"
            ),
            Self::Damaged => f.write_str("the hierarchy's grid or one of its indices is damaged"),
        }
    }
}

impl core::error::Error for PackedHierarchyError {}
