//! The VRAM allocator and the upload queue.

use core::hint::black_box;

use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use crate::measure::Bench;

const CALLS: u32 = 256;

pub fn run(bench: &mut Bench) {
    static WORDS: ConstStaticCell<[u32; 512]> = ConstStaticCell::new([0; _]);
    let words = &*WORDS.take();
    let vram = Vram::new();
    let mut uploads = Uploads::new(&vram);

    let small = TextureData::new(TextureFormat::Palette16, 64, 64, words, &words[..8]);
    let resident = [(); 32].map(|()| vram.load(&mut bench.gpu, small).unwrap());
    bench.measure("texture_push", CALLS, |_, _| {
        drop(uploads.push(black_box(small)).unwrap())
    });
    bench.measure("texture_bind", CALLS, |gpu, call| {
        Frame::new(gpu).set_texture(black_box(&resident[call as usize % 32]));
    });
    bench.gpu.draw(|frame| frame.clear_texture());
}
