//! Colour and opacity.

use crate::gx::bits::bounded;
use crate::math::Fixed;

/// A colour with five bits a channel.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
#[doc(alias = "RGB15")]
pub struct Rgb15(u16);

impl Rgb15 {
    /// Black.
    pub const BLACK: Self = Self::gray(0);
    /// White.
    pub const WHITE: Self = Self::gray(31);
    /// Red.
    pub const RED: Self = Self::new(31, 0, 0);
    /// Green.
    pub const GREEN: Self = Self::new(0, 31, 0);
    /// Blue.
    pub const BLUE: Self = Self::new(0, 0, 31);
    /// Yellow.
    pub const YELLOW: Self = Self::new(31, 31, 0);

    /// A colour from channels in 0..=31.
    ///
    /// # Panics
    ///
    /// If a channel is out of range. In a constant, that is a compile error.
    #[inline]
    #[track_caller]
    pub const fn new(red: u8, green: u8, blue: u8) -> Self {
        Self::checked_new(red, green, blue).expect("an Rgb15 channel must lie in 0..=31")
    }

    /// A colour from its channels, or `None` if one is above 31.
    #[inline]
    pub const fn checked_new(red: u8, green: u8, blue: u8) -> Option<Self> {
        if red | green | blue > 31 {
            return None;
        }
        Some(Self(red as u16 | (green as u16) << 5 | (blue as u16) << 10))
    }

    /// A colour from its channels, each limited to 31.
    #[inline]
    pub const fn saturating_new(red: u8, green: u8, blue: u8) -> Self {
        const fn limit(channel: u8) -> u8 {
            if channel > 31 { 31 } else { channel }
        }
        Self::new(limit(red), limit(green), limit(blue))
    }

    /// The grey of a level in 0..=31.
    ///
    /// # Panics
    ///
    /// As [`new`](Self::new) does.
    #[inline]
    #[track_caller]
    pub const fn gray(level: u8) -> Self {
        Self::new(level, level, level)
    }

    /// The nearest colour to one with eight bits a channel.
    #[inline]
    pub const fn from_rgb8(red: u8, green: u8, blue: u8) -> Self {
        const fn narrow(channel: u8) -> u8 {
            ((channel as u32 * 31 + 127) / 255) as u8
        }
        Self::new(narrow(red), narrow(green), narrow(blue))
    }

    /// The colour in the low 15 bits of a halfword.
    #[inline]
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits & 0x7FFF)
    }

    /// The hardware's halfword: red is lowest, and bit 15 is clear.
    #[inline]
    pub const fn to_bits(self) -> u16 {
        self.0
    }

    /// Red, green and blue, each in 0..=31.
    #[inline]
    pub const fn channels(self) -> [u8; 3] {
        [
            (self.0 & 31) as u8,
            (self.0 >> 5 & 31) as u8,
            (self.0 >> 10) as u8,
        ]
    }

    /// The nearest colour to `amount` of the way from `self` to `end`; `amount` is limited to 0..=1.
    #[inline]
    pub const fn lerp(self, end: Self, amount: Fixed) -> Self {
        const fn mix(start: u8, end: u8, amount: i32) -> u8 {
            (start as i32 + (((end as i32 - start as i32) * amount + 2048) >> 12)) as u8
        }
        let amount = match amount.to_bits() {
            ..0 => 0,
            bits @ 0..4096 => bits,
            4096.. => 4096,
        };
        let ([r0, g0, b0], [r1, g1, b1]) = (self.channels(), end.channels());
        Self::new(
            mix(r0, r1, amount),
            mix(g0, g1, amount),
            mix(b0, b1, amount),
        )
    }

    #[inline]
    pub(crate) const fn from_field(field: u32) -> Self {
        Self::from_bits(field as u16)
    }

    #[inline]
    pub(crate) const fn to_field(self) -> u32 {
        self.0 as u32
    }
}

impl core::fmt::Debug for Rgb15 {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let [red, green, blue] = self.channels();
        write!(f, "Rgb15({red}, {green}, {blue})")
    }
}

/// An [`Rgb15`] constant, from channels in 0..=31.
///
/// ```compile_fail,E0080
/// let too_bright = nds_gx::rgb!(32, 0, 0);
/// ```
#[macro_export]
macro_rules! rgb {
    ($red:expr, $green:expr, $blue:expr $(,)?) => {
        const { $crate::gx::Rgb15::new($red, $green, $blue) }
    };
}

bounded! {
    /// Opacity: 31 is opaque. A polygon with 0 is drawn as a wireframe.
    #[doc(alias = "POLY_ALPHA")]
    Alpha(u8): 5 bits, 0..=31
}

impl Alpha {
    /// Fully opaque.
    pub const OPAQUE: Self = Self::MAX;
}
