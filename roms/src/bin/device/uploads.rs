//! Banks, and the blanking window.

use nds_gx::gx::{Memory, VramError};
use nds_gx::hw::{Bank, Banks, registers as reg};
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

const BANK_WORDS: usize = 128 << 8;

pub fn counting_words() -> &'static [u32] {
    static WORDS: ConstStaticCell<[u32; 4 * BANK_WORDS]> = ConstStaticCell::new([0; _]);
    let words = WORDS.take();
    words.iter_mut().zip(1..).for_each(|(word, n)| *word = n);
    words
}

/// Checks what the banks hold from word `start` of bank A, by taking them all from the engine.
#[track_caller]
pub fn assert_holds(start: usize, words: &[u32]) {
    // SAFETY: the case draws no textures.
    unsafe { reg::VRAMCNT.iter().for_each(|control| control.write(0x80)) };
    let held = reg::LCDC_VRAM[start..].iter().map(|word| word.read());
    assert!(held.take(words.len()).eq(words.iter().copied()));
}

pub fn window(ds: &mut System) {
    let words = counting_words();
    for line in [214, 262, 0, 190] {
        while reg::VCOUNT.read() != line {}
        assert_eq!(ds.gpu.write_vram(Memory::Texture, 0, words), Ok(0));
    }

    ds.gpu.wait_for_blanking();
    assert_eq!(ds.gpu.write_vram(Memory::Texture, 0, words), Ok(7 << 10));
    assert_eq!(ds.gpu.write_vram(Memory::Texture, 0, words), Ok(0));

    ds.gpu.wait_for_blanking();
    while reg::VCOUNT.read() != 205 {}
    let written = ds.gpu.write_vram(Memory::Texture, 0, words).unwrap();
    assert_eq!(reg::VCOUNT.read(), 213);
    assert!((4000..5000).contains(&written));

    // An odd start and length, across every bank.
    let texels = &words[..words.len() - 6];
    let colors = &words[7..][..(96 << 8) - 1];
    ds.gpu.load(Memory::Texture, 12, texels).unwrap();
    ds.gpu.load(Memory::Palette, 4, colors).unwrap();
    assert_holds(3, texels);
    assert_holds(4 * BANK_WORDS - 3, &[0; 4]);
    assert_holds(4 * BANK_WORDS + 1, colors);
}

pub fn banks(ds: &mut System) {
    let words = &counting_words()[..8];
    while reg::VCOUNT.read() != 100 {}
    ds.gpu
        .set_banks(Banks::NONE.with(Bank::B).with(Bank::D).with(Bank::G));
    assert_eq!(reg::VCOUNT.read(), 192);

    for (memory, offset) in [(Memory::Texture, 256 << 10), (Memory::Palette, 16 << 10)] {
        let refusal = ds.gpu.load(memory, offset - 16, words);
        assert_eq!(refusal, Err(VramError::Unmapped { memory, offset }));
    }
    ds.gpu
        .load(Memory::Texture, (128 << 10) - 16, words)
        .unwrap();
    ds.gpu.load(Memory::Palette, 0, words).unwrap();
    assert_holds(2 * BANK_WORDS - 4, &[1, 2, 3, 4, 0]);
    assert_holds(3 * BANK_WORDS, &words[4..]);
    assert_holds(4 * BANK_WORDS - 4, &[0; 4]);
    assert_holds(592 << 8, words);
}
