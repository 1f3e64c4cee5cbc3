//! The steps that the owners of banks have in common.

use super::setup::{Capture, Layer, Output, PixelCell, Role, Source};
use super::{Bank, DisplayError, Placement, Video};

/// Takes all of `banks` as pictures, or none. They can be reached after the next V-blank.
pub(super) fn claim(gpu: &mut impl Video, banks: &[Bank]) -> Result<(), DisplayError> {
    let mut roles = gpu.setup().roles;
    for &bank in banks {
        let role = roles.get_mut(bank as usize);
        let role = role.ok_or(DisplayError::BankTooSmall(bank))?;
        if gpu.holds_textures(bank) {
            return Err(DisplayError::BankHoldsTextures(bank));
        }
        if role.replace(Role::Picture).is_some() {
            return Err(DisplayError::BankInUse(bank));
        }
    }
    gpu.setup().roles = roles;
    Ok(())
}

/// Gives up `banks`, and the layers that show them.
pub(super) fn release(gpu: &mut impl Video, banks: &[Bank]) {
    let setup = gpu.setup();
    for &bank in banks {
        setup.roles[bank as usize] = None;
        setup.capture.take_if(|capture| capture.bank == bank);
        for layer in &mut setup.layers {
            layer.take_if(|layer| layer.bank == bank);
        }
    }
}

/// Takes `banks` for a mode that decides what the screen shows. The picture that is on the screen
/// now goes into `first_shown`, so that starting the mode cannot be seen.
pub(super) fn claim_screen(
    gpu: &mut impl Video,
    banks: &[Bank],
    first_shown: Bank,
) -> Result<(), DisplayError> {
    if gpu.setup().output != Output::Live {
        return Err(DisplayError::ScreenInUse);
    }
    claim(gpu, banks)?;
    capture(gpu, first_shown, Source::Screen);
    gpu.wait_for_blanking();
    Ok(())
}

/// Changes the output before any new frame can be handed over.
pub(super) fn start_output(gpu: &mut impl Video, output: Output) {
    gpu.setup().output = output;
    gpu.wait_for_blanking();
}

/// Undoes [`claim_screen`] and [`start_output`].
pub(super) fn release_screen(gpu: &mut impl Video, banks: &[Bank]) {
    release(gpu, banks);
    gpu.setup().output = Output::Live;
}

/// Captures the picture that is on show after the next V-blank.
#[track_caller]
pub(super) fn capture(gpu: &mut impl Video, bank: Bank, source: Source) {
    let earlier = gpu.setup().capture.replace(Capture { bank, source });
    assert!(earlier.is_none(), "a frame can be captured only once");
}

pub(super) fn fill(gpu: &impl Video, bank: Bank, bits: u16) {
    gpu.pixels(bank).iter().for_each(|pixel| pixel.set(bits));
}

pub(super) fn free_layer(gpu: &mut impl Video) -> Result<usize, DisplayError> {
    let free = gpu.setup().layers.iter().rposition(Option::is_none);
    free.ok_or(DisplayError::NoLayerLeft)
}

/// Makes a claimed bank the layer `index`, which is hidden at first.
pub(super) fn add_layer(
    gpu: &mut impl Video,
    index: usize,
    bank: Bank,
    placement: Placement,
) -> &mut Layer {
    let setup = gpu.setup();
    setup.roles[bank as usize] = Some(Role::Layer);
    setup.layers[index].insert(Layer {
        bank,
        placement,
        scroll: [0; 2],
        is_visible: false,
        is_blended: false,
        is_left_half: false,
    })
}
