//! An endless landscape whose textures are loaded just before they scroll in, and freed as they
//! scroll out. Hold A to go faster.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod art;
mod landscape;

use nds_gx::gx::Memory;
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use crate::art::Art;
use crate::landscape::Landscape;

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    static ART: ConstStaticCell<Art> = ConstStaticCell::new(Art::blank());
    let art = ART.take().paint();
    let vram = Vram::new();
    let mut landscape = Landscape::load(art, &vram, &mut ds.gpu).expect("VRAM is empty");
    let mut uploads = Uploads::new(&vram);
    ds.screen
        .print("Streaming textures\n\nHold A to go faster.");
    loop {
        let pixels = if ds.input().held(Keys::A) { 8 } else { 1 };
        landscape
            .scroll(pixels, &mut uploads)
            .expect("a tile fits where the last one was");

        let figures = [
            ("Texture bytes free", vram.free_bytes(Memory::Texture)),
            ("Palette bytes free", vram.free_bytes(Memory::Palette)),
            ("Bytes to upload   ", uploads.pending_bytes()),
        ];
        for (row, (label, bytes)) in (4..).zip(figures) {
            ds.screen
                .move_to(0, row)
                .print(label)
                .print_number(bytes, 8);
        }

        uploads
            .draw(&mut ds.gpu, |frame| landscape.draw(frame))
            .expect("every bank is mapped");
    }
}
