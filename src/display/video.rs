//! An engine together with its screens.

use super::setup::Backend;
use super::{Fade, Lcd};
use crate::gx::Gpu;

/// A [`Gpu`] that is connected to the screens: the hardware, or `System`'s engine on a PC.
///
/// What is set here takes effect with the next frame that is handed over, and then stays.
///
/// ```
/// use nds_gx::display::{Fade, Video};
///
/// fn fade_out(gpu: &mut impl Video) {
///     for step in 1..=Fade::STEPS {
///         gpu.set_fade_both(Fade::to_black(step));
///         gpu.wait_for_blanking();
///     }
/// }
/// # fade_out(&mut nds_gx::system::System::simulated().gpu);
/// ```
pub trait Video: Gpu + Backend {
    /// Fades everything on one screen.
    #[doc(alias = "setBrightness")]
    #[inline]
    fn set_fade(&mut self, lcd: Lcd, fade: Fade) {
        self.setup().fades[lcd as usize] = fade;
    }

    /// Fades everything on both screens.
    #[inline]
    fn set_fade_both(&mut self, fade: Fade) {
        self.setup().fades = [fade; 2];
    }

    /// Slides the 3D picture left by `pixels`, or right if that is negative. What it uncovers is
    /// transparent, and from 256 pixels on it is out of sight. The hardware has no vertical scroll.
    #[doc(alias = "BG0HOFS")]
    #[inline]
    fn set_scroll(&mut self, pixels: i32) {
        self.setup().scroll = pixels.clamp(-256, 256) as i16;
    }
}
