//! A colour with its opacity.

use core::fmt;

use crate::gx::{Alpha, Rgb15};

/// A colour and its opacity. A plain [`Rgb15`] converts to an opaque paint, and so does a pair
/// such as `(Rgb15::BLACK, Alpha::new(16))` to a translucent one.
///
/// An alpha of zero draws nothing, where a polygon's would draw a wireframe.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Paint(u32);

impl Paint {
    /// Opaque white, which leaves a texture's colours as they are.
    pub const WHITE: Self = Self::new(Rgb15::WHITE, Alpha::OPAQUE);

    /// The bits that [`to_bits`](Self::to_bits) uses.
    pub(super) const BITS: u32 = 20;

    /// A paint from its two parts.
    #[inline]
    pub const fn new(color: Rgb15, alpha: Alpha) -> Self {
        Self(color.to_field() | alpha.to_field() << 15)
    }

    /// The colour.
    #[inline]
    pub const fn color(self) -> Rgb15 {
        Rgb15::from_field(self.0)
    }

    /// The opacity.
    #[inline]
    pub const fn alpha(self) -> Alpha {
        Alpha::from_field(self.0 >> 15)
    }

    #[inline]
    pub(super) const fn from_bits(bits: u32) -> Self {
        Self(bits % (1 << Self::BITS))
    }

    #[inline]
    pub(super) const fn to_bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub(super) fn is_invisible(self) -> bool {
        self.alpha() == Alpha::ZERO
    }
}

impl From<Rgb15> for Paint {
    #[inline]
    fn from(color: Rgb15) -> Self {
        Self::new(color, Alpha::OPAQUE)
    }
}

impl From<(Rgb15, Alpha)> for Paint {
    #[inline]
    fn from((color, alpha): (Rgb15, Alpha)) -> Self {
        Self::new(color, alpha)
    }
}

impl fmt::Debug for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Paint({:?}, {:?})", self.color(), self.alpha())
    }
}
