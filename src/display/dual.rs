//! 3D on both screens.

use super::screenshot::read_picture;
use super::setup::{OPAQUE, Output, Source, bank_of};
use super::{Bank, DisplayError, Lcd, Picture, Video, claim};
use crate::gx::Frame;

const BANKS: [Bank; 2] = [bank_of(Lcd::Top), bank_of(Lcd::Bottom)];

/// 3D on both screens. Drawn in turn, each gets 30 frames a second of 2,048 polygons.
///
/// A screen keeps its picture until it is drawn again, so the turns need not be equal, and a late
/// frame only makes both pictures stay longer. `System`'s text and bitmap are hidden meanwhile.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("NE_InitDual3D", "dual3d"))]
#[must_use = "only its `draw` changes the pictures, and only its `release` frees the banks"]
pub struct DualScreen(());

impl DualScreen {
    /// Takes banks C and D, the only ones that the second screen can show. The 3D screen keeps
    /// its picture, and the other starts black. That takes two frames.
    ///
    /// # Errors
    ///
    /// One of the banks is not free, or another mode has the screen.
    pub fn new(gpu: &mut impl Video) -> Result<Self, DisplayError> {
        let lcd = gpu.setup().lcd;
        claim::claim_screen(gpu, &BANKS, bank_of(lcd))?;
        claim::fill(gpu, bank_of(lcd.other()), OPAQUE);
        claim::start_output(gpu, Output::BothScreens(lcd));
        Ok(Self(()))
    }

    /// Draws a frame for `lcd`, as [`Gpu::draw`](crate::gx::Gpu::draw) does. It appears one frame
    /// later than usual, in 15-bit colour.
    pub fn draw<G: Video, R>(
        &self,
        gpu: &mut G,
        lcd: Lcd,
        scene: impl FnOnce(&mut Frame<G>) -> R,
    ) -> R {
        gpu.draw(|frame| {
            self.capture(frame, lcd);
            scene(frame)
        })
    }

    /// Sends `frame` to `lcd`. This is for a frame that something else has begun, such as
    /// [`Uploads::draw`](crate::texture::Uploads::draw).
    ///
    /// # Panics
    ///
    /// If the frame is already being captured.
    #[track_caller]
    pub fn capture(&self, frame: &mut Frame<impl Video>, lcd: Lcd) {
        let gpu = frame.unchecked();
        claim::capture(gpu, bank_of(lcd), Source::Screen);
        gpu.setup().output = Output::BothScreens(lcd);
    }

    /// Copies the last picture that was drawn for `lcd`. It waits for a frame first.
    pub fn screenshot(&self, gpu: &mut impl Video, lcd: Lcd, picture: &mut Picture) {
        claim::start_output(gpu, Output::BothScreens(lcd));
        read_picture(gpu, bank_of(lcd), picture);
    }

    /// Frees the banks. From the next frame on, 3D is on one screen and text on the other again.
    pub fn release(self, gpu: &mut impl Video) {
        claim::release_screen(gpu, &BANKS);
    }
}
