//! The values that describe the 2D engine's effects.

use crate::gx::Viewport;

/// How far a whole screen is faded, in sixteenths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("MASTER_BRIGHT", "brightness"))]
pub struct Fade(i8);

impl Fade {
    /// The picture as it is.
    pub const NONE: Self = Self(0);
    /// Nothing but black.
    pub const BLACK: Self = Self::to_black(Self::STEPS);
    /// Nothing but white.
    pub const WHITE: Self = Self::to_white(Self::STEPS);
    /// The steps from no fade to a whole one.
    pub const STEPS: u32 = 16;

    /// `steps` sixteenths of the way to black. More than 16 is black too, so a count of frames
    /// can run on.
    #[inline]
    pub const fn to_black(steps: u32) -> Self {
        Self(-(at_most_sixteen(steps) as i8))
    }

    /// `steps` sixteenths of the way to white. More than 16 is white too.
    #[inline]
    pub const fn to_white(steps: u32) -> Self {
        Self(at_most_sixteen(steps) as i8)
    }

    /// From −16 for black to 16 for white.
    #[inline]
    pub const fn toward_white(self) -> i8 {
        self.0
    }
}

/// How a [`BitmapLayer`](super::BitmapLayer) mixes with what is just behind it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "BLDALPHA")]
pub struct Blend([u8; 2]);

impl Blend {
    /// The layer hides what is behind it.
    pub const OPAQUE: Self = Self::opacity(16);
    /// The two are added, as for a glow or a lens flare.
    pub const ADD: Self = Self::new(16, 16);

    /// The layer is `sixteenths` opaque. More than 16 counts as 16.
    #[inline]
    pub const fn opacity(sixteenths: u32) -> Self {
        Self::new(sixteenths, 16u32.saturating_sub(sixteenths))
    }

    /// The sum of so many sixteenths of the layer, and of what is behind it. More than 16 counts
    /// as 16.
    #[inline]
    pub const fn new(layer: u32, behind: u32) -> Self {
        Self([at_most_sixteen(layer), at_most_sixteen(behind)])
    }

    /// The sixteenths of the layer, and of what is behind it.
    #[inline]
    pub const fn weights(self) -> [u8; 2] {
        self.0
    }
}

/// On which side of the 3D picture a [`BitmapLayer`](super::BitmapLayer) lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Placement {
    /// It shows where the 3D picture is not opaque, so give that a transparent
    /// [`Clear`](crate::gx::Clear).
    Behind,
    /// The 3D picture shows where the layer is transparent or blended.
    InFront,
}

/// The sizes in which the hardware captures, from the top left of the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum CaptureSize {
    /// 128×128 pixels.
    S128x128,
    /// 256×64 pixels.
    S256x64,
    /// 256×128 pixels.
    S256x128,
    /// The whole screen.
    S256x192,
}

impl CaptureSize {
    /// The part of the screen that is captured.
    #[inline]
    pub const fn viewport(self) -> Viewport {
        match self {
            Self::S128x128 => Viewport::new(0, 0, 128, 128),
            Self::S256x64 => Viewport::new(0, 0, 256, 64),
            Self::S256x128 => Viewport::new(0, 0, 256, 128),
            Self::S256x192 => Viewport::FULL,
        }
    }
}

#[inline]
const fn at_most_sixteen(count: u32) -> u8 {
    if count < 16 { count as u8 } else { 16 }
}
