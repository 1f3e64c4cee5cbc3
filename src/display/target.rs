//! Drawing into a texture.

use super::setup::{Role, Source};
use super::{Bank, CaptureSize, DisplayError, Video, claim};
use crate::gx::{
    Frame, PaletteBase, TextureAddress, TextureBinding, TextureFormat, TextureParams, TextureSize,
    Viewport,
};

const SLOT_BYTES: u32 = 128 << 10;

/// A texture that the 3D engine draws: for a mirror, a monitor, or a frozen picture to shatter.
///
/// The engine draws one picture in each frame, and the screen shows it unless a
/// [`FrameBuffer`](super::FrameBuffer) or another capture mode holds the screen. So use one of
/// those beside this, or draw the texture while the screen is faded out.
///
/// Its format is [`Direct`](TextureFormat::Direct). Texels are transparent where the frame's alpha
/// is 0. [`CaptureSize::S256x192`] fills the first 192 rows of a 256×256 texture.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("render target", "render to texture"))]
#[must_use = "only its `release` frees the bank"]
pub struct RenderTexture {
    bank: Bank,
    slot: u8,
    size: CaptureSize,
}

impl RenderTexture {
    /// Takes `bank`, and makes a transparent texture of it. That takes a frame.
    ///
    /// # Errors
    ///
    /// The bank is not free.
    pub fn new(gpu: &mut impl Video, bank: Bank, size: CaptureSize) -> Result<Self, DisplayError> {
        claim::claim(gpu, &[bank])?;
        gpu.wait_for_blanking();
        claim::fill(gpu, bank, 0);

        // Other textures fill the slots from 0 up. With as many slots as banks, one is left.
        let roles = &mut gpu.setup().roles;
        let is_free = |&slot: &u8| !roles.contains(&Some(Role::Texture { slot }));
        let slot = (1..4).rfind(is_free).unwrap_or(0);
        roles[bank as usize] = Some(Role::Texture { slot });
        Ok(Self { bank, slot, size })
    }

    /// What [`Frame::set_texture`] takes. A reference to the texture does as well.
    pub const fn binding(&self) -> TextureBinding {
        use TextureSize::{S64, S128, S256};
        let (width, height) = match self.size {
            CaptureSize::S128x128 => (S128, S128),
            CaptureSize::S256x64 => (S256, S64),
            CaptureSize::S256x128 => (S256, S128),
            CaptureSize::S256x192 => (S256, S256),
        };
        let address = TextureAddress::new(self.slot as u32 * SLOT_BYTES);
        let params = TextureParams::new(address, TextureFormat::Direct, width, height);
        TextureBinding::new(params, PaletteBase::ZERO)
    }

    /// Draws a frame into the texture, as [`Gpu::draw`](crate::gx::Gpu::draw) does. The very next
    /// frame can use it. This one cannot: to it, the texture is transparent.
    ///
    /// `scene` starts with a viewport of the texture's size, so give its camera that aspect ratio.
    /// The viewport is the whole screen afterwards.
    pub fn draw<G: Video, R>(&self, gpu: &mut G, scene: impl FnOnce(&mut Frame<G>) -> R) -> R {
        gpu.draw(|frame| self.capture(frame, scene))
    }

    /// Runs `scene` into the texture, in a frame that something else has begun, such as
    /// [`Uploads::draw`](crate::texture::Uploads::draw).
    ///
    /// # Panics
    ///
    /// If the frame is already being captured.
    #[track_caller]
    pub fn capture<G: Video, R>(
        &self,
        frame: &mut Frame<G>,
        scene: impl FnOnce(&mut Frame<G>) -> R,
    ) -> R {
        claim::capture(frame.unchecked(), self.bank, Source::Scene(self.size));
        frame.set_viewport(self.size.viewport());
        let result = scene(frame);
        frame.set_viewport(Viewport::FULL);
        result
    }

    /// Frees the bank. From the next frame on, the texture is gone.
    pub fn release(self, gpu: &mut impl Video) {
        claim::release(gpu, &[self.bank]);
    }
}

impl From<&RenderTexture> for TextureBinding {
    fn from(texture: &RenderTexture) -> Self {
        texture.binding()
    }
}
