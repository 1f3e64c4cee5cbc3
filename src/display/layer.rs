//! A bitmap beside the 3D picture.

use super::setup::Layer;
use super::{Bank, Blend, Canvas, DisplayError, Placement, Video, claim};

/// A 256×256 bitmap behind or in front of the 3D picture: a backdrop, a cockpit, a frame.
///
/// It costs no polygon and no drawing time. Its top 192 rows are on the screen until it is
/// scrolled. There can be two.
///
/// While there is one, the 3D picture's own alpha mixes it with whatever is behind it. Without
/// one, any alpha but 0 is shown at full strength.
///
/// ```
/// # use nds_gx::{display::{Bank, BitmapLayer, Blend, Placement}, hw::Banks, prelude::*};
/// # let mut ds = System::simulated();
/// ds.gpu.set_banks(Banks::ALL.without(Bank::D));
/// let panel = BitmapLayer::new(&mut ds.gpu, Bank::D, Placement::InFront)?;
/// panel.canvas(&ds.gpu).fill_rectangle(0..256, 160..192, Rgb15::BLUE);
/// panel.set_blend(&mut ds.gpu, Blend::opacity(10));
/// # Ok::<(), nds_gx::display::DisplayError>(())
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("bgInit", "background"))]
#[must_use = "only its `release` frees the bank"]
pub struct BitmapLayer {
    bank: Bank,
    index: usize,
}

impl BitmapLayer {
    /// Takes `bank`, and makes a transparent layer of it. That takes a frame.
    ///
    /// # Errors
    ///
    /// The bank is not free, or both layers are taken.
    pub fn new(
        gpu: &mut impl Video,
        bank: Bank,
        placement: Placement,
    ) -> Result<Self, DisplayError> {
        let index = claim::free_layer(gpu)?;
        claim::claim(gpu, &[bank])?;
        gpu.wait_for_blanking();
        claim::fill(gpu, bank, 0);
        claim::add_layer(gpu, index, bank, placement).is_visible = true;
        Ok(Self { bank, index })
    }

    /// The layer's pixels, to draw on.
    pub fn canvas<'a, G: Video>(&'a self, gpu: &'a G) -> Canvas<'a, G> {
        Canvas::new(gpu.pixels(self.bank))
    }

    /// Shows or hides the layer, from the next frame on.
    pub fn set_visible(&self, gpu: &mut impl Video, is_visible: bool) {
        self.change(gpu, |layer| layer.is_visible = is_visible);
    }

    /// Puts the layer's pixel (`x`, `y`) at the top left of the screen, from the next frame on.
    /// The bitmap repeats every 256 pixels both ways.
    #[doc(alias = "bgSetScroll")]
    pub fn set_scroll(&self, gpu: &mut impl Video, x: i32, y: i32) {
        self.change(gpu, |layer| layer.scroll = [x as u8, y as u8]);
    }

    /// Sets how the layer mixes with what is just behind it, from the next frame on.
    ///
    /// The hardware has one pair of weights: when both layers blend, the last ones set apply to both.
    pub fn set_blend(&self, gpu: &mut impl Video, blend: Blend) {
        let is_blended = blend != Blend::OPAQUE;
        self.change(gpu, |layer| layer.is_blended = is_blended);
        if is_blended {
            gpu.setup().blend = blend;
        }
    }

    /// Frees the bank. From the next frame on, the layer is gone.
    pub fn release(self, gpu: &mut impl Video) {
        claim::release(gpu, &[self.bank]);
    }

    fn change(&self, gpu: &mut impl Video, change: impl FnOnce(&mut Layer)) {
        if let Some(layer) = &mut gpu.setup().layers[self.index] {
            change(layer);
        }
    }
}
