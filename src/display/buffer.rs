//! A screen that shows a captured picture, with or without the ones before it.

use super::setup::{Output, Source};
use super::{Bank, DisplayError, Video, claim};
use crate::gx::Frame;

/// Keeps a picture on the screen while the 3D engine draws something else, such as a
/// [`RenderTexture`](super::RenderTexture).
///
/// The screen shows only the frames that are drawn through this, one frame later than usual and
/// in 15-bit colour. It can take one in every frame.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "only its `draw` changes the picture, and only its `release` frees the bank"]
pub struct FrameBuffer {
    bank: Bank,
}

impl FrameBuffer {
    /// Takes `bank`, and starts with the picture that is on the screen. That takes two frames.
    ///
    /// # Errors
    ///
    /// The bank is not free, or another mode has the screen.
    pub fn new(gpu: &mut impl Video, bank: Bank) -> Result<Self, DisplayError> {
        claim::claim_screen(gpu, &[bank], bank)?;
        claim::start_output(gpu, Output::Buffered(bank));
        Ok(Self { bank })
    }

    /// Draws a frame for the screen, as [`Gpu::draw`](crate::gx::Gpu::draw) does.
    pub fn draw<G: Video, R>(&self, gpu: &mut G, scene: impl FnOnce(&mut Frame<G>) -> R) -> R {
        gpu.draw(|frame| {
            self.capture(frame);
            scene(frame)
        })
    }

    /// Sends `frame` to the screen. This is for a frame that something else has begun, such as
    /// [`Uploads::draw`](crate::texture::Uploads::draw).
    ///
    /// # Panics
    ///
    /// If the frame is already being captured.
    #[track_caller]
    pub fn capture(&self, frame: &mut Frame<impl Video>) {
        claim::capture(frame.unchecked(), self.bank, Source::Screen);
    }

    /// Frees the bank. From the next frame on, the screen shows every frame again.
    pub fn release(self, gpu: &mut impl Video) {
        claim::release_screen(gpu, &[self.bank]);
    }
}

/// Mixes each frame with those before it, so that what moves leaves a trail.
///
/// It runs at 60 frames a second, one frame later than usual and in 15-bit colour.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "only its `draw` changes the picture, and only its `release` frees the bank"]
pub struct MotionBlur {
    buffer: FrameBuffer,
    kept: u8,
}

impl MotionBlur {
    /// Takes `bank`, and starts with the picture that is on the screen and a
    /// [strength](Self::set_strength) of 7. That takes two frames.
    ///
    /// # Errors
    ///
    /// The bank is not free, or another mode has the screen.
    pub fn new(gpu: &mut impl Video, bank: Bank) -> Result<Self, DisplayError> {
        let buffer = FrameBuffer::new(gpu, bank)?;
        Ok(Self { buffer, kept: 7 })
    }

    /// Sets how many sixteenths of the old picture stay in each frame. At 0 there is no blur,
    /// and from 16 on the picture is frozen.
    ///
    /// From 8 on, the hardware's rounding leaves a faint trail for good: 1 step of 31 in each
    /// channel at 8, and 2 at 12.
    pub fn set_strength(&mut self, sixteenths: u32) {
        self.kept = sixteenths.min(16) as u8;
    }

    /// Draws a frame as [`Gpu::draw`](crate::gx::Gpu::draw) does, and mixes it into the picture.
    pub fn draw<G: Video, R>(&self, gpu: &mut G, scene: impl FnOnce(&mut Frame<G>) -> R) -> R {
        gpu.draw(|frame| {
            self.capture(frame);
            scene(frame)
        })
    }

    /// Mixes in a frame that something else has begun: see [`FrameBuffer::capture`].
    ///
    /// # Panics
    ///
    /// If the frame is already being captured.
    #[track_caller]
    pub fn capture(&self, frame: &mut Frame<impl Video>) {
        let source = Source::Blurred { kept: self.kept };
        claim::capture(frame.unchecked(), self.buffer.bank, source);
    }

    /// Frees the bank. From the next frame on, there is no blur.
    pub fn release(self, gpu: &mut impl Video) {
        self.buffer.release(gpu);
    }
}
