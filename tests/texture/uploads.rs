use nds_gx::gx::TextureFormat::{Compressed, Direct, Palette16};
use nds_gx::gx::{Memory, TextureParams, VramError};
use nds_gx::texture::{LoadError, Uploads, Vram};

use crate::console::Console;
use crate::{KIB, noise, texture};

#[test]
fn a_large_texture_takes_several_frames_and_is_not_drawn_meanwhile() {
    let (noise, mut console, vram) = (noise(), Console::new(10 * KIB), Vram::new());
    let mut uploads = Uploads::new(&vram);
    let data = texture(Compressed, 256, 256, &noise);
    let texture = uploads.push(data).unwrap();
    for left in [24 * KIB + 32, 14 * KIB + 32, 4 * KIB + 32] {
        assert_eq!(uploads.pending_bytes(), left);
        uploads
            .draw(&mut console, |frame| frame.set_texture(&texture))
            .unwrap();
        assert_eq!(console.on_screen, [TextureParams::NONE]);
    }
    assert!(uploads.is_empty() && console.holds((&texture).into(), data));
    uploads
        .draw(&mut console, |frame| frame.set_texture(&texture))
        .unwrap();
    assert_eq!(console.on_screen, [texture.params()]);
}

#[test]
fn a_texture_waits_for_its_shared_palette() {
    let (noise, mut console, vram) = (noise(), Console::new(KIB), Vram::new());
    let mut uploads = Uploads::new(&vram);
    let palette = uploads.push_palette(&noise[..8]).unwrap();
    let texture = vram
        .load_with_palette(&mut console, texture(Palette16, 8, 8, &noise), &palette)
        .unwrap();
    assert!(!texture.is_ready());
    uploads.draw(&mut console, |_| {}).unwrap();
    assert!(texture.is_ready());
}

#[test]
fn dropping_a_waiting_texture_cancels_it() {
    let (noise, mut console, vram) = (noise(), Console::new(KIB), Vram::new());
    let mut uploads = Uploads::new(&vram);
    let everything = texture(Direct, 512, 512, &noise);
    let first = uploads.push(everything).unwrap();
    uploads.draw(&mut console, |_| {}).unwrap();
    drop(first);
    assert!(uploads.is_empty());
    assert_eq!(vram.free_bytes(Memory::Texture), 512 * KIB);
    let _second = vram.reserve(Memory::Texture, 0..512 * KIB).unwrap();
    uploads.draw(&mut console, |_| {}).unwrap();
    assert_eq!(console.words_written, 256);
}

#[test]
fn a_full_queue_refuses_and_keeps_nothing() {
    let (noise, vram) = (noise(), Vram::new());
    let mut uploads = Uploads::<3>::with_capacity(&vram);
    let data = texture(Palette16, 8, 8, &noise);
    let _first = uploads.push(data).unwrap();
    assert_eq!(
        uploads.push(data).unwrap_err(),
        LoadError::QueueFull { capacity: 3 }
    );
    assert_eq!(vram.free_bytes(Memory::Palette), 96 * KIB - 32);
    assert!(uploads.push(texture(Direct, 8, 8, &noise)).is_ok());
}

#[test]
fn a_refused_write_is_reported_once() {
    let (noise, mut console, vram) = (noise(), Console::new(KIB), Vram::new());
    console.mapped = 0;
    let mut uploads = Uploads::new(&vram);
    let texture = uploads.push(texture(Direct, 8, 8, &noise)).unwrap();
    assert!(matches!(
        uploads.draw(&mut console, |_| {}),
        Err(VramError::Unmapped { .. })
    ));
    assert_eq!(uploads.draw(&mut console, |_| 7), Ok(7));
    assert!(!texture.is_ready());
}
