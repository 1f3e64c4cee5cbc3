//! Copying the picture to memory.

use super::setup::PixelCell;
use super::{Bank, DisplayError, Video, claim};
use crate::gx::{Rgb15, SCREEN_HEIGHT, SCREEN_WIDTH};

/// A screen's pixels, row by row from the top. At 96 KiB, it belongs in a static.
pub type Picture = [[Rgb15; SCREEN_WIDTH]; SCREEN_HEIGHT];

/// Copies the last frame that was drawn for the 3D screen, with its layers and without its fade.
///
/// It borrows the bank `spare`, and waits for two frames. A capture mode already has the picture
/// in a bank: then it waits for one, and leaves `spare` alone.
///
/// # Errors
///
/// The bank is needed, and is not free.
#[doc(alias("DISPCAPCNT", "NE_ScreenshotPNG"))]
pub fn screenshot(
    gpu: &mut impl Video,
    spare: Bank,
    picture: &mut Picture,
) -> Result<(), DisplayError> {
    if let Some(bank) = gpu.setup().shown_bank() {
        gpu.wait_for_blanking();
        read_picture(gpu, bank, picture);
    } else {
        claim::claim_screen(gpu, &[spare], spare)?;
        gpu.wait_for_blanking();
        read_picture(gpu, spare, picture);
        claim::release(gpu, &[spare]);
    }
    Ok(())
}

pub(super) fn read_picture(gpu: &impl Video, bank: Bank, picture: &mut Picture) {
    for (color, pixel) in picture.as_flattened_mut().iter_mut().zip(gpu.pixels(bank)) {
        *color = Rgb15::from_bits(pixel.get());
    }
}
