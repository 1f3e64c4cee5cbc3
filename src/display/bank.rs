//! The screens and the banks, by name.

/// One of the two physical screens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Lcd {
    /// The upper screen.
    #[default]
    Top,
    /// The touch screen.
    Bottom,
}

impl Lcd {
    /// The screen that this is not.
    #[inline]
    #[must_use]
    pub const fn other(self) -> Self {
        match self {
            Self::Top => Self::Bottom,
            Self::Bottom => Self::Top,
        }
    }
}

/// A VRAM bank that the 3D engine can use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Bank {
    /// 128 KiB for textures.
    A,
    /// 128 KiB for textures.
    B,
    /// 128 KiB for textures. libnds' `consoleDemoInit` takes this one.
    C,
    /// 128 KiB for textures.
    D,
    /// 64 KiB for palettes.
    E,
    /// 16 KiB for palettes.
    F,
    /// 16 KiB for palettes.
    G,
}

impl Bank {
    /// Those that can hold a picture.
    pub(crate) const LARGE: [Self; 4] = [Self::A, Self::B, Self::C, Self::D];

    pub(super) const fn letter(self) -> char {
        (b'A' + self as u8) as char
    }
}
