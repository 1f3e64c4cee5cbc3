//! The rendering engine's output.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use crate::gx::{Rgb15, SCREEN_HEIGHT, SCREEN_WIDTH};

/// One pixel at the engine's own precision: 6 bits of each colour and 5 of alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C, align(4))]
pub struct Pixel {
    /// From 0 to 63.
    pub red: u8,
    /// From 0 to 63.
    pub green: u8,
    /// From 0 to 63.
    pub blue: u8,
    /// From 0, transparent, to 31.
    pub alpha: u8,
}

impl Pixel {
    /// Eight bits a channel, with the high bits repeated in the low ones.
    pub const fn to_rgba8(self) -> [u8; 4] {
        const fn widen(channel: u8) -> u8 {
            channel << 2 | channel >> 4
        }
        [
            widen(self.red),
            widen(self.green),
            widen(self.blue),
            self.alpha << 3 | self.alpha >> 2,
        ]
    }

    /// Widens a 15-bit colour as the engine does. Bit 15 is ignored.
    #[inline]
    pub(super) const fn from_rgb15(color: u16, alpha: u8) -> Self {
        const fn widen(channel: u16) -> u8 {
            let channel = channel as u8 & 31;
            channel * 2 + (channel != 0) as u8
        }
        Self {
            red: widen(color),
            green: widen(color >> 5),
            blue: widen(color >> 10),
            alpha,
        }
    }

    /// Widens a 15-bit colour whose bit 15 says whether it is opaque.
    #[inline]
    pub(super) const fn from_direct_color(color: u16) -> Self {
        Self::from_rgb15(color, 31 * (color >> 15) as u8)
    }

    #[inline]
    pub(super) const fn with_alpha(self, alpha: u8) -> Self {
        Self { alpha, ..self }
    }

    /// Combines two pixels channel by channel, alpha included.
    #[inline]
    pub(crate) fn zip(self, other: Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        let channel = |a: u8, b: u8| combine(a.into(), b.into()) as u8;
        Self {
            red: channel(self.red, other.red),
            green: channel(self.green, other.green),
            blue: channel(self.blue, other.blue),
            alpha: channel(self.alpha, other.alpha),
        }
    }

    /// Lays this pixel over another, with a weight from 0 to 31.
    #[inline]
    pub(super) fn blend(self, under: Self, weight: u8) -> Self {
        let weight = u32::from(weight);
        self.zip(under, |over, under| {
            (over * (weight + 1) + under * (31 - weight)) >> 5
        })
    }
}

/// The engine's opaque pixel for a colour.
impl From<Rgb15> for Pixel {
    fn from(color: Rgb15) -> Self {
        Self::from_rgb15(color.to_bits(), 31)
    }
}

/// A rendered frame, before the 2D engine lays it over anything.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    pixels: Box<[Pixel]>,
}

impl Image {
    /// The screen's width in pixels.
    pub const WIDTH: usize = SCREEN_WIDTH;
    /// The screen's height in pixels.
    pub const HEIGHT: usize = SCREEN_HEIGHT;

    pub(crate) fn new(pixels: Box<[Pixel]>) -> Self {
        debug_assert_eq!(pixels.len(), Self::WIDTH * Self::HEIGHT);
        Self { pixels }
    }

    /// The pixel in column `x` and row `y`, counted from the top left.
    ///
    /// # Panics
    ///
    /// If the position is off the screen.
    #[inline]
    #[track_caller]
    pub fn pixel(&self, x: usize, y: usize) -> Pixel {
        assert!(
            x < Self::WIDTH && y < Self::HEIGHT,
            "({x}, {y}) is off the 256×192 screen"
        );
        self.pixels[y * Self::WIDTH + x]
    }

    /// Every pixel, row by row from the top left.
    pub fn pixels(&self) -> &[Pixel] {
        &self.pixels
    }

    /// Four bytes a pixel, in the order of [`pixels`](Self::pixels).
    pub fn to_rgba8(&self) -> Vec<u8> {
        self.pixels
            .iter()
            .flat_map(|pixel| pixel.to_rgba8())
            .collect()
    }

    /// The column and row of each pixel in which two images differ.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (usize, usize)> + 'a {
        let pairs = self.pixels.iter().zip(&other.pixels).enumerate();
        pairs
            .filter(|(_, (a, b))| a != b)
            .map(|(index, _)| (index % Self::WIDTH, index / Self::WIDTH))
    }
}

/// Prints a checksum, so that a failed `assert_eq!` does not list 49,152 pixels.
impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fnv = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        write!(
            f,
            "Image({:08x})",
            self.to_rgba8().iter().fold(0x811C_9DC5, fnv)
        )
    }
}
