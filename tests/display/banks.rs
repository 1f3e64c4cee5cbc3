//! Who owns which bank.

use nds_gx::display::DisplayError::*;
use nds_gx::display::*;
use nds_gx::gx::Memory;
use nds_gx::hw::Banks;
use nds_gx::prelude::*;

use crate::console;

#[test]
fn a_bank_that_textures_hold_is_refused_by_name() {
    let gpu = &mut System::simulated().gpu;
    gpu.set_banks(Banks::ALL.without(Bank::C));
    let errors = [
        DualScreen::new(gpu).err(),
        TwoPass::new(gpu, [Bank::C, Bank::D]).err(),
        MotionBlur::new(gpu, Bank::D).err(),
        FrameBuffer::new(gpu, Bank::D).err(),
        RenderTexture::new(gpu, Bank::D, CaptureSize::S256x64).err(),
        BitmapLayer::new(gpu, Bank::D, Placement::Behind).err(),
        screenshot(gpu, Bank::D, &mut [[Rgb15::BLACK; 256]; 192]).err(),
    ];
    assert_eq!(errors, [Some(BankHoldsTextures(Bank::D)); 7]);
    let message = BankHoldsTextures(Bank::D).to_string();
    assert!(message.starts_with("VRAM bank D holds textures"));
    // The failures have taken nothing.
    assert!(MotionBlur::new(gpu, Bank::C).is_ok());
}

#[test]
fn banks_layers_and_the_screen_have_one_owner_until_they_are_released() {
    let gpu = &mut console().gpu;
    assert_eq!(
        MotionBlur::new(gpu, Bank::E).err(),
        Some(BankTooSmall(Bank::E))
    );
    assert_eq!(
        TwoPass::new(gpu, [Bank::A; 2]).err(),
        Some(BankInUse(Bank::A))
    );

    let two_pass = TwoPass::new(gpu, [Bank::A, Bank::B]).unwrap();
    assert_eq!(DualScreen::new(gpu).err(), Some(ScreenInUse));
    let mut layer = |bank| BitmapLayer::new(gpu, bank, Placement::Behind);
    assert_eq!(layer(Bank::B).err(), Some(BankInUse(Bank::B)));
    let layer_in_c = layer(Bank::C).unwrap();
    assert_eq!(layer(Bank::D).err(), Some(NoLayerLeft));

    two_pass.release(gpu);
    assert_eq!(DualScreen::new(gpu).err(), Some(BankInUse(Bank::C)));
    layer_in_c.release(gpu);
    DualScreen::new(gpu).unwrap().release(gpu);
    gpu.set_banks(Banks::ALL);
}

#[test]
#[should_panic = "VRAM bank B already holds"]
fn textures_cannot_take_a_bank_back_from_its_owner() {
    let gpu = &mut console().gpu;
    let _blur = MotionBlur::new(gpu, Bank::B).unwrap();
    gpu.set_banks(Banks::ALL);
}

#[test]
fn a_rendered_texture_lies_past_the_loaded_ones() {
    let gpu = &mut System::simulated().gpu;
    gpu.set_banks(Banks::ALL.without(Bank::A).without(Bank::B));
    gpu.load(Memory::Texture, (256 << 10) - 4, &[!0]).unwrap();
    let offsets = [Bank::A, Bank::B].map(|bank| {
        let texture = RenderTexture::new(gpu, bank, CaptureSize::S256x192).unwrap();
        texture.draw(gpu, |_| {});
        texture.binding().params.address().offset()
    });
    assert_eq!(offsets, [384 << 10, 256 << 10]);
    assert_eq!(gpu.reference().vram(Memory::Texture)[(256 << 10) - 1], 0xFF);
}
