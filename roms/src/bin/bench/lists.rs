//! Display lists by DMA and by the CPU, and uploads.

use core::hint::black_box;

use nds_gx::gx::{DisplayList, Memory, Recorder};
use nds_gx::hw::{Channel, Hardware};
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use crate::measure::{Bench, report};

/// Each has a normal, a texture coordinate and a full position at each corner: 14¼ words.
const TRIANGLES: i16 = 772;
const CALLS: u32 = 256;

pub fn run(bench: &mut Bench) {
    static WORDS: ConstStaticCell<[u32; 11_100]> = ConstStaticCell::new([0; _]);
    let words = WORDS.take();
    bench.gpu.draw(|frame| {
        frame.set_camera(&Camera::new(Mat4::IDENTITY, Mat4x3::IDENTITY));
        frame.set_light(LightId::L0, normal!(0, 0, -1), Rgb15::WHITE);
    });

    let recorder = record(words, TRIANGLES);
    let list = recorder.list().unwrap();
    assert!(list.word_count().abs_diff(11_000) < 20);
    // As `glCallList` does it.
    ticks_lost(bench, "list_blocking", |gpu| {
        gpu.start_list(list, Channel::Dma0).unwrap().wait();
        other_work();
    });
    ticks_lost(bench, "list_cpu", |gpu| {
        gpu.call(list);
        other_work();
    });
    ticks_lost(bench, "list_async", |gpu| gpu.call_during(list, other_work));

    short_lists(bench, record(words, 4).list().unwrap());

    let mut written = 0;
    let ticks =
        bench.time(|gpu| written = gpu.write_vram(Memory::Texture, 0, &words[..4096]).unwrap());
    report("upload_word", ticks, written as u32);
}

/// A grid of small lit triangles, all in view.
fn record(words: &mut [u32], triangles: i16) -> Recorder<&mut [u32]> {
    let mut recorder = Recorder::new(words);
    Frame::new(&mut recorder).triangles(PolygonAttr::LIT, |polygons| {
        for index in 0..triangles {
            let (x, y) = (index % 28 * 256 - 3584, index / 28 * 256 - 3584);
            polygons.push([[x, y], [x + 250, y], [x, y + 250]].map(|[x, y]| {
                let position = Position::from_bits([x, y, 0]);
                (tex_coord!(1, 2), normal!(0, 0, 1), position)
            }));
        }
    });
    recorder
}

/// Reports how much longer `list_and_work` takes than the work alone.
fn ticks_lost(bench: &mut Bench, name: &str, list_and_work: impl Fn(&mut Hardware)) {
    const FRAMES: u32 = 8;
    let mut lost = 0;
    for _ in 0..FRAMES {
        lost += bench.time(&list_and_work) - bench.time(|_| other_work());
        bench.time(&list_and_work);
        assert_eq!(bench.gpu.ram_count().polygons, TRIANGLES as u16);
    }
    report(name, lost, FRAMES);
}

/// Ordinary code in main RAM that outlasts the list: about a quarter of a frame.
#[inline(never)]
fn other_work() {
    let mut state = 1u32;
    for _ in 0..25_000 {
        state = black_box(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    }
}

/// What one call of a 60-word list costs the CPU when the FIFO has room for it.
fn short_lists(bench: &mut Bench, list: DisplayList<'_>) {
    let clock = bench.clock.clone();
    let mut time_calls = |name, send: &dyn Fn(&mut Hardware)| {
        let mut ticks = 0;
        bench.time(|gpu| {
            for _ in 0..CALLS {
                gpu.wait_until_idle();
                let [before, start] = [clock.ticks(), clock.ticks()];
                send(gpu);
                ticks += clock.ticks() - start - (start - before);
            }
        });
        report(name, ticks, CALLS);
    };
    time_calls("list_short_cpu", &|gpu| gpu.call(list));
    time_calls("list_short_dma", &|gpu| gpu.call_during(list, || ()));
}
