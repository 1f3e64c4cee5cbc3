//! Why the display cannot do something.

use core::fmt;

use super::Bank;
use crate::gx::TextureFormat;

/// Why the display cannot do something. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DisplayError {
    /// The bank is part of texture memory, until `set_banks` leaves it out.
    BankHoldsTextures(Bank),
    /// Another type of this module owns the bank, or it was named twice.
    BankInUse(Bank),
    /// Only banks A to D can hold a picture.
    BankTooSmall(Bank),
    /// A `DualScreen`, `TwoPass`, `MotionBlur` or `FrameBuffer` has not been released.
    ScreenInUse,
    /// Both of the hardware's bitmap layers are taken. A `TwoPass` takes one.
    NoLayerLeft,
    /// A canvas cannot show a texture of this format.
    Format(TextureFormat),
}

impl fmt::Display for DisplayError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::BankHoldsTextures(bank) => write!(
                f,
                "VRAM bank {0} holds textures: before loading any, call \
                 set_banks(Banks::ALL.without(Bank::{0}))",
                bank.letter()
            ),
            Self::BankInUse(bank) => write!(
                f,
                "VRAM bank {} already holds a layer or a capture: release that, or use another",
                bank.letter()
            ),
            Self::BankTooSmall(bank) => write!(
                f,
                "VRAM bank {} is too small for a picture: use A, B, C or D",
                bank.letter()
            ),
            Self::ScreenInUse => {
                f.write_str("the screen already shows captured frames: release that mode first")
            }
            Self::NoLayerLeft => {
                f.write_str("there are two bitmap layers, and two passes need one of them")
            }
            Self::Format(format) => write!(
                f,
                "a canvas takes Direct, Palette4, Palette16 or Palette256 textures, not {format:?}"
            ),
        }
    }
}

impl core::error::Error for DisplayError {}
