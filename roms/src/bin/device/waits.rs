//! Waits that must end, whatever interrupt handlers or the engine do.

use nds_gx::gx::{DisplayList, Memory, Opcode, Readback};
use nds_gx::hw::{Bank, Banks, Channel, Timer, TimerPair, registers as reg, without_interrupts};
use nds_gx::prelude::*;
use nds_gx::rt::{self, Interrupt};
use portable_atomic::{AtomicU32, Ordering::Relaxed};

use crate::uploads::{assert_holds, counting_words};

/// Has a handler use up `ticks` in every frame.
pub fn set_slow_handler(interrupt: Interrupt, ticks: u32) {
    static TICKS: AtomicU32 = AtomicU32::new(0);
    TICKS.store(ticks, Relaxed);
    let handler = || {
        let timer = Timer::running(TimerPair::High);
        let start = timer.ticks();
        while timer.ticks().wrapping_sub(start) < TICKS.load(Relaxed) {}
    };
    rt::set_handler(interrupt, Some(handler));
}

/// Handlers that leave some of the window, none of it, and none of the whole V-blank.
pub fn slow_handlers(ds: &mut System) {
    let mut words = counting_words().chunks(10 << 10);
    for (interrupt, ticks) in [
        (Interrupt::VBlank, 30_000),
        (Interrupt::VBlank, 44_500),
        (Interrupt::VBlank, 50_000),
        (Interrupt::VBlank, 200_000),
        (Interrupt::Line(150), 300_000),
        (Interrupt::Line(191), 50_000),
        (Interrupt::Line(193), 50_000),
    ] {
        set_slow_handler(interrupt, ticks);
        let start = rt::vblank_count();
        upload_in_every_way(ds, words.next().unwrap());
        let frames = rt::vblank_count() - start;
        nds_gx::log!("{interrupt:?}, {ticks} ticks: {frames} frames");
        rt::set_handler(interrupt, None);
    }
}

pub fn interrupts_off(ds: &mut System) {
    without_interrupts(|| {
        rt::wait_for_vblank();
        assert_eq!(reg::VCOUNT.read(), 192);
        upload_in_every_way(ds, &counting_words()[..10 << 10]);
    });

    static WOKEN: AtomicU32 = AtomicU32::new(0);
    let handler = || {
        rt::set_handler(Interrupt::Line(100), None);
        rt::wait_for_vblank();
        WOKEN.store(reg::VCOUNT.read().into(), Relaxed);
    };
    rt::set_handler(Interrupt::Line(100), Some(handler));
    (0..2).for_each(|_| rt::wait_for_vblank());
    assert_eq!(WOKEN.load(Relaxed), 192);
}

fn upload_in_every_way(ds: &mut System, words: &[u32]) {
    ds.gpu.set_banks(Banks::NONE);
    ds.gpu.set_banks(Banks::NONE.with(Bank::A));
    ds.gpu.configure(&RenderSettings::DEFAULT);

    let (textures, rest) = words.split_at(1024);
    let data = |texels| TextureData::new(TextureFormat::Direct, 32, 32, texels, &[]);
    let vram = Vram::new().with_size(Memory::Texture, 4096);
    // It is filled from the top.
    let _first = vram.load(&mut ds.gpu, data(&textures[512..])).unwrap();
    let mut uploads = Uploads::new(&vram);
    let second = uploads.push(data(&textures[..512])).unwrap();
    while !second.is_ready() {
        uploads.draw(&mut ds.gpu, |_| {}).unwrap();
    }
    ds.gpu.load(Memory::Texture, 4096, rest).unwrap();
    assert_holds(0, words);
}

/// melonDS has no lock-ups, but an engine without power keeps its commands in the same way.
fn stop_the_engine(ds: &mut System) {
    ds.gpu.write(Opcode::SwapBuffers, &[0]);
    ds.gpu.write(Opcode::BoxTest, &[0; 3]);
    // SAFETY: this only stops the picture.
    unsafe { reg::POWCNT1.modify(|power| power & !8) };
}

pub fn locked_frame(ds: &mut System) {
    stop_the_engine(ds);
    ds.gpu.wait_for_blanking();
}

pub fn locked_count(ds: &mut System) {
    stop_the_engine(ds);
    _ = ds.gpu.ram_count();
}

pub fn locked_test(ds: &mut System) {
    stop_the_engine(ds);
    _ = ds.gpu.box_result();
}

pub fn locked_transfer(ds: &mut System) {
    static MOVES: [[u32; 4]; 400] = [[Opcode::Translate.id() as u32, 0, 0, 0]; _];
    let list = DisplayList::from_packed(MOVES.as_flattened()).unwrap();
    ds.gpu.write(Opcode::SwapBuffers, &[0]);
    let transfer = ds.gpu.start_list(list, Channel::Dma0).unwrap();
    // SAFETY: this only stops the picture.
    unsafe { reg::POWCNT1.modify(|power| power & !8) };
    transfer.wait();
}

/// A list of 100 frames keeps its caller waiting, and is no lock-up.
pub fn long_list(ds: &mut System) {
    static SWAPS: [[u32; 2]; 100] = [[Opcode::SwapBuffers.id() as u32, 0]; _];
    let start = rt::vblank_count();
    ds.gpu
        .call(DisplayList::from_packed(SWAPS.as_flattened()).unwrap());
    ds.gpu.wait_until_idle();
    assert!(rt::vblank_count() - start >= 99);
}
