//! The state of the screens as a plain value. The types of this module edit it, and a back end
//! shows it: the hardware by its registers, and a PC by computing the pixels.
//!
//! The items are `pub` because a public trait names them, but programs cannot reach this module.

use super::{Bank, Blend, CaptureSize, DisplayError, Fade, Lcd, Placement};

/// Marks a pixel of a bank as not transparent.
pub const OPAQUE: u16 = 1 << 15;

/// What [`Video`](super::Video) needs of the hardware, or of its stand-in.
pub trait Backend {
    type Pixel: PixelCell;

    /// What the next V-blank will show.
    fn setup(&mut self) -> &mut Setup;

    fn holds_textures(&self, bank: Bank) -> bool;

    /// The 256×256 pixels of a bank that was a picture or a layer at the last V-blank.
    fn pixels(&self, bank: Bank) -> &[Self::Pixel];
}

/// A pixel in a bank: a 15-bit colour, and [`OPAQUE`].
pub trait PixelCell {
    fn get(&self) -> u16;
    fn set(&self, bits: u16);
}

/// Everything about one displayed frame, but for its polygons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setup {
    /// Where the main engine is shown, unless it takes turns on both screens.
    pub lcd: Lcd,
    /// By [`Lcd`].
    pub fades: [Fade; 2],
    /// The column of the 3D picture that is at the left edge.
    pub scroll: i16,
    /// The hardware's layers 2 and 3.
    pub layers: [Option<Layer>; 2],
    pub blend: Blend,
    pub output: Output,
    /// By [`Bank`].
    pub roles: [Option<Role>; 4],
    /// For this frame alone.
    pub capture: Option<Capture>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layer {
    pub bank: Bank,
    pub placement: Placement,
    pub scroll: [u8; 2],
    pub is_visible: bool,
    pub is_blended: bool,
    /// Whether it holds the first of two passes, and shows only while the second is captured.
    pub is_left_half: bool,
}

/// What the main engine sends to its screen.
///
/// While that is a bank, no frame can be seen before a capture has put it where it belongs. That
/// is why a late frame, or one for a texture, does no harm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Live,
    Buffered(Bank),
    /// Each screen shows its own bank: this one by the main engine, the other by the second.
    BothScreens(Lcd),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Picture,
    Layer,
    Texture { slot: u8 },
}

/// Who can reach a bank in one frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mapping {
    Off,
    /// The CPU, the capture unit, and the main screen as a whole picture.
    Cpu,
    MainLayer,
    SecondScreen,
    Texture {
        slot: u8,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capture {
    pub bank: Bank,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The 3D picture with the layers.
    Screen,
    /// The same, with the first pass in its left half.
    BothHalves,
    /// The same, mixed with `kept` sixteenths of the bank that is shown.
    Blurred { kept: u8 },
    /// The 3D picture alone.
    Scene(CaptureSize),
}

/// The second engine can reach only these two banks.
pub const fn bank_of(lcd: Lcd) -> Bank {
    match lcd {
        Lcd::Top => Bank::C,
        Lcd::Bottom => Bank::D,
    }
}

impl Setup {
    pub fn main_lcd(&self) -> Lcd {
        match self.output {
            Output::BothScreens(lcd) => lcd,
            _ => self.lcd,
        }
    }

    pub fn fade(&self, lcd: Lcd) -> Fade {
        self.fades[lcd as usize]
    }

    pub fn is_on_both_screens(&self) -> bool {
        matches!(self.output, Output::BothScreens(_))
    }

    /// The bank that the main engine shows in place of its live picture.
    pub fn shown_bank(&self) -> Option<Bank> {
        match self.output {
            Output::Live => None,
            Output::Buffered(bank) => Some(bank),
            Output::BothScreens(lcd) => Some(bank_of(lcd)),
        }
    }

    /// A texture is captured unscrolled.
    pub fn scroll_3d(&self) -> i16 {
        match self.capture.map(|capture| capture.source) {
            Some(Source::Scene(_)) => 0,
            _ => self.scroll,
        }
    }

    /// Whether translucent 3D pixels mix with what is behind them, or are shown at full strength.
    pub fn blends_3d(&self) -> bool {
        self.layers
            .iter()
            .flatten()
            .any(|layer| !layer.is_left_half)
    }

    /// While two passes are joined: the layer with the first, and the column at which it ends.
    pub fn left_half(&self) -> Option<(usize, u16)> {
        self.capture
            .filter(|capture| capture.source == Source::BothHalves)?;
        let is_it = |layer: &Option<Layer>| layer.is_some_and(|layer| layer.is_left_half);
        let index = self.layers.iter().position(is_it)?;
        Some((index, (128 - self.scroll).clamp(0, 256) as u16))
    }

    pub fn mapping(&self, bank: Bank) -> Mapping {
        let is_captured_into = self.capture.is_some_and(|capture| capture.bank == bank);
        match (self.role(bank), self.output) {
            (None, _) => Mapping::Off,
            _ if is_captured_into => Mapping::Cpu,
            (Some(Role::Layer), _) => Mapping::MainLayer,
            (Some(Role::Texture { slot }), _) => Mapping::Texture { slot },
            (_, Output::BothScreens(main)) if bank == bank_of(main.other()) => {
                Mapping::SecondScreen
            }
            (Some(Role::Picture), _) => Mapping::Cpu,
        }
    }

    pub fn role(&self, bank: Bank) -> Option<Role> {
        *self.roles.get(bank as usize)?
    }

    /// Checks that texture memory can be made of the banks for which `is_wanted` holds.
    #[track_caller]
    pub fn assert_free(&self, is_wanted: impl Fn(Bank) -> bool) {
        let slots = Bank::LARGE
            .into_iter()
            .filter(|&bank| is_wanted(bank))
            .count();
        for bank in Bank::LARGE {
            let is_in_the_way = match self.role(bank) {
                Some(Role::Texture { slot }) if usize::from(slot) < slots => true,
                role => role.is_some() && is_wanted(bank),
            };
            assert!(!is_in_the_way, "{}", DisplayError::BankInUse(bank));
        }
    }
}

/// The setup that is on the screens, and the one that the next V-blank will bring.
#[derive(Debug)]
pub struct Stage {
    pub shown: Setup,
    pub wanted: Setup,
}

impl Stage {
    pub fn new(lcd: Lcd) -> Self {
        let setup = Setup {
            lcd,
            fades: [Fade::NONE; 2],
            scroll: 0,
            layers: [None; 2],
            blend: Blend::OPAQUE,
            output: Output::Live,
            roles: [None; 4],
            capture: None,
        };
        Self {
            shown: setup,
            wanted: setup,
        }
    }

    /// Whether the next V-blank has anything to do.
    pub fn is_due(&self) -> bool {
        self.wanted.capture.is_some() || self.wanted != self.shown
    }

    /// Shows what is wanted, and returns what was shown.
    pub fn advance(&mut self) -> Setup {
        let before = core::mem::replace(&mut self.shown, self.wanted);
        self.wanted.capture = None;
        before
    }
}
