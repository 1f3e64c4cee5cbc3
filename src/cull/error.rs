//! What can go wrong when culling many objects.

use core::fmt;

/// The most objects that one pass can take: their indices have 16 bits.
pub const MAX_OBJECTS: usize = 1 << 16;

/// There are more objects than there is room for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TooManyObjects {
    /// There are more than [`MAX_OBJECTS`].
    #[non_exhaustive]
    InAll {
        /// How many there are.
        objects: usize,
    },
    /// A hierarchy's buffer is too short.
    #[non_exhaustive]
    ForNodes {
        /// How many nodes the hierarchy takes.
        needed: usize,
        /// How many the buffer has.
        capacity: usize,
    },
    /// More objects are visible than the list for them holds.
    #[non_exhaustive]
    Visible {
        /// How many the list holds.
        capacity: usize,
    },
}

impl TooManyObjects {
    pub(super) const fn check_count(objects: usize) -> Result<(), Self> {
        if objects <= MAX_OBJECTS {
            Ok(())
        } else {
            Err(Self::InAll { objects })
        }
    }

    pub(super) const fn visible(capacity: usize) -> Self {
        Self::Visible { capacity }
    }
}

impl fmt::Display for TooManyObjects {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::InAll { objects } => {
                write!(
                    f,
                    "{objects} objects are more than the limit of {MAX_OBJECTS}"
                )
            }
            Self::ForNodes { needed, capacity } => {
                write!(
                    f,
                    "the hierarchy needs {needed} nodes, but its buffer has {capacity}"
                )
            }
            Self::Visible { capacity } => {
                write!(
                    f,
                    "more objects are visible than the {capacity} that their list holds"
                )
            }
        }
    }
}

impl core::error::Error for TooManyObjects {}
