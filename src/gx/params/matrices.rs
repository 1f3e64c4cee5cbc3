//! The parameters of the matrix stack commands.

use crate::gx::bits::{bounded, choice};

choice! {
    /// Which matrix the matrix commands act on.
    MatrixMode {
        /// The projection matrix. Its stack is one deep.
        #[doc(alias = "GL_PROJECTION")]
        Projection,
        /// The position matrix alone.
        #[doc(alias = "GL_POSITION")]
        Position,
        /// The position matrix, and the direction matrix that turns normals and lights. Their
        /// stack is 31 deep.
        #[doc(alias = "GL_MODELVIEW")]
        PositionAndDirection,
        /// The texture matrix. Its stack is one deep.
        #[doc(alias = "GL_TEXTURE")]
        Texture,
    }
}

bounded! {
    /// A slot of the position stack. Slot 31 is a stack error, and only decoding gives it.
    MatrixSlot(u8): 5 bits, 0..=30
}

/// How many matrices a pop removes. A negative count moves the stack pointer up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
pub struct PopCount(i8);

impl PopCount {
    /// One matrix.
    pub const ONE: Self = Self(1);

    /// A count in -30..=31.
    ///
    /// # Panics
    ///
    /// If `count` is out of range. In a constant, that is a compile error.
    #[inline]
    #[track_caller]
    pub const fn new(count: i8) -> Self {
        Self::checked_new(count).expect("PopCount must lie in -30..=31")
    }

    /// The count, or `None` if it is out of range.
    #[inline]
    pub const fn checked_new(count: i8) -> Option<Self> {
        if matches!(count, -30..=31) {
            Some(Self(count))
        } else {
            None
        }
    }

    /// The count as an integer.
    #[inline]
    pub const fn get(self) -> i8 {
        self.0
    }

    #[inline]
    pub(crate) const fn from_field(field: u32) -> Self {
        Self((field << 2) as i8 >> 2)
    }

    #[inline]
    pub(crate) const fn to_field(self) -> u32 {
        self.0 as u32 & 63
    }
}
