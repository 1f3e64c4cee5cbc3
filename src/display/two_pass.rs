//! One picture from two frames of polygons.

use super::setup::{Output, Source};
use super::{Bank, DisplayError, Pass, Placement, Video, claim};
use crate::gx::{Frame, Viewport};

/// Draws the left and the right half of the screen in a frame each: up to 4,096 polygons and
/// 12,288 vertices, at 30 frames a second.
///
/// The screen changes only when both halves are done, so a late frame never shows half a picture.
///
/// ```
/// # use nds_gx::{display::{Bank, TwoPass}, hw::Banks, prelude::*};
/// # let (mut ds, camera) = (System::simulated(), Camera::default());
/// # ds.gpu.set_banks(Banks::NONE);
/// let two_pass = TwoPass::new(&mut ds.gpu, [Bank::C, Bank::D])?;
/// two_pass.draw(&mut ds.gpu, |frame, pass| {
///     let camera = pass.camera(&camera);
///     frame.set_camera(&camera);
///     let volume = ViewVolume::from_camera(&camera);
///     // Draw what `volume` sees.
/// });
/// # Ok::<(), nds_gx::display::DisplayError>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "only its `draw` changes the picture, and only its `release` frees the banks"]
pub struct TwoPass {
    whole: Bank,
    left_half: Bank,
}

impl TwoPass {
    /// Takes two banks and one of the two bitmap layers, and starts with the picture that is on
    /// the screen. That takes two frames.
    ///
    /// # Errors
    ///
    /// A bank or a layer is not free, or another mode has the screen.
    pub fn new(gpu: &mut impl Video, banks: [Bank; 2]) -> Result<Self, DisplayError> {
        let [whole, left_half] = banks;
        let layer = claim::free_layer(gpu)?;
        claim::claim_screen(gpu, &banks, whole)?;
        claim::add_layer(gpu, layer, left_half, Placement::InFront).is_left_half = true;
        claim::start_output(gpu, Output::Buffered(whole));
        Ok(Self { whole, left_half })
    }

    /// Draws two frames, and runs `scene` for each. The picture appears one frame after the
    /// second, in 15-bit colour.
    ///
    /// `scene` must draw the same world both times, each with [`Pass::camera`]. Move things
    /// between calls of this, not inside it.
    pub fn draw<G: Video>(&self, gpu: &mut G, mut scene: impl FnMut(&mut Frame<G>, Pass)) {
        for pass in [Pass::LEFT, Pass::RIGHT] {
            gpu.draw(|frame| self.capture(frame, pass, &mut scene));
        }
    }

    /// Runs `scene` as one pass of a frame that something else has begun, such as
    /// [`Uploads::draw`](crate::texture::Uploads::draw). Draw [`Pass::LEFT`] first. The viewport is
    /// the whole screen afterwards.
    ///
    /// # Panics
    ///
    /// If the frame is already being captured.
    #[track_caller]
    pub fn capture<G: Video, R>(
        &self,
        frame: &mut Frame<G>,
        pass: Pass,
        scene: impl FnOnce(&mut Frame<G>, Pass) -> R,
    ) -> R {
        let gpu = frame.unchecked();
        let pass = pass.suited_to(gpu.settings());
        match pass.is_first() {
            true => claim::capture(gpu, self.left_half, Source::Screen),
            false => claim::capture(gpu, self.whole, Source::BothHalves),
        }
        frame.layers.region = pass.viewport();
        frame.set_viewport(pass.viewport());
        let result = scene(frame, pass);
        frame.set_viewport(Viewport::FULL);
        result
    }

    /// Frees the banks. Draw a frame next: the engine's last one has only half of the picture.
    pub fn release(self, gpu: &mut impl Video) {
        claim::release_screen(gpu, &[self.whole, self.left_half]);
    }
}
