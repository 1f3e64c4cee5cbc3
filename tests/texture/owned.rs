//! A queue that owns its words.

use std::rc::Rc;

use nds_gx::gx::Memory;
use nds_gx::gx::TextureFormat::{Compressed, Direct, Palette16};
use nds_gx::texture::{DataError, LoadError, OwnedUploads, Texture, TextureData, Vram};

use crate::console::Console;
use crate::{KIB, noise, texture};

struct Level<'v> {
    textures: [Texture<'v>; 2],
    uploads: OwnedUploads<'v, Rc<[u32]>>,
}

fn load(vram: &Vram, words: Rc<[u32]>) -> Level<'_> {
    let mut uploads = OwnedUploads::new(vram, words);
    let palette = uploads.push_palette(|words| &words[5..13]).unwrap();
    let textures = [
        uploads.push(|words| Ok(texture(Compressed, 256, 256, &words[99..]))),
        uploads.push_with_palette(
            |words| Ok(texture(Palette16, 64, 64, &words[5..])),
            &palette,
        ),
    ];
    let textures = textures.map(Result::unwrap);
    Level { textures, uploads }
}

#[test]
fn a_level_uploads_from_its_own_words_and_frees_everything() {
    let (words, vram) = (Rc::<[u32]>::from(noise()), Vram::new());
    let mut console = Console::new(10 * KIB);
    for frames in [1, 3] {
        let mut level = Box::new(load(&vram, words.clone()));
        assert_eq!(level.uploads.pending_bytes(), 26 * KIB + 64);
        (0..frames).for_each(|_| level.uploads.draw(&mut console, |_| {}).unwrap());
        assert_eq!(level.uploads.is_empty(), frames == 3);
        if level.uploads.is_empty() {
            let [first, second] = level.textures.each_ref().map(Into::into);
            assert!(console.holds(first, texture(Compressed, 256, 256, &words[99..])));
            assert!(console.holds(second, texture(Palette16, 64, 64, &words[5..])));
        }
        drop(level);
        assert_eq!(Rc::strong_count(&words), 1);
        for memory in [Memory::Texture, Memory::Palette] {
            assert_eq!(vram.largest_free(memory), memory.size());
        }
    }
}

#[test]
fn data_that_is_damaged_or_elsewhere_is_refused_and_keeps_nothing() {
    static ELSEWHERE: [u32; 32] = [0; 32];
    let vram = Vram::new();
    let mut uploads = OwnedUploads::new(&vram, [7; 64]);
    let error = uploads.push(|words| TextureData::parse(words)).unwrap_err();
    assert_eq!(error, LoadError::Data(DataError::NotATexture));
    let error = uploads
        .push(|_| Ok(texture(Direct, 8, 8, &ELSEWHERE)))
        .unwrap_err();
    assert_eq!(error, LoadError::NotOwned);
    let error =
        uploads.push(|words| TextureData::try_new(Palette16, 8, 8, &words[..8], &ELSEWHERE));
    assert_eq!(error.unwrap_err(), LoadError::NotOwned);
    assert!(uploads.is_empty());
    assert_eq!(vram.free_bytes(Memory::Texture), 512 * KIB);
    assert_eq!(uploads.into_words(), [7; 64]);
}
