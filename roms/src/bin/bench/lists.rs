//! Display lists by DMA and by the CPU, and uploads.

use core::hint::black_box;

use nds_gx::gx::{Commands, DisplayList, Memory, Primitive, Recorder};
use nds_gx::hw::{Channel, Hardware};
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use crate::measure::{Bench, report};

/// Vertices in a run. Each has a normal, a texture coordinate and a full position.
const RUN: i16 = 15;
/// Runs in a list of 11,000 words.
const RUNS: i16 = 150;
const CALLS: u32 = 256;

pub fn run(bench: &mut Bench) {
    static WORDS: ConstStaticCell<[u32; 11_100]> = ConstStaticCell::new([0; _]);
    let words = WORDS.take();
    bench.gpu.draw(|frame| {
        frame.set_camera(&Camera::new(Mat4::IDENTITY, Mat4x3::IDENTITY));
        frame.set_light(LightId::L0, normal!(0, 0, -1), Rgb15::WHITE);
    });

    // The engine is slower than the bus with strips, and as fast with separate triangles.
    let strips = ["list_blocking", "list_async", "list_cpu"];
    let separate = [
        "list_blocking_separate",
        "list_async_separate",
        "list_cpu_separate",
    ];
    for (primitive, names, triangles) in [
        (Primitive::TriangleStrip, strips, RUNS * (RUN - 2)),
        (Primitive::Triangles, separate, RUNS * RUN / 3),
    ] {
        let recorder = record(words, primitive, RUNS, RUN);
        let list = recorder.list().unwrap();
        assert!(list.word_count().abs_diff(11_000) < 100);
        bench.time(|gpu| gpu.call(list));
        assert_eq!(bench.gpu.ram_count().polygons, triangles as u16);
        long_list(bench, list, names);
    }

    for (name, vertices) in [("list_19_words", 3), ("list_62_words", 12)] {
        let recorder = record(words, Primitive::Triangles, 1, vertices);
        short_list(bench, recorder.list().unwrap(), name);
    }

    let mut written = Ok(0);
    let ticks = bench.time(|gpu| written = gpu.write_vram(Memory::Texture, 0, &words[..4096]));
    report("upload_word", ticks, written.unwrap() as u32);
}

/// Rows of small lit triangles, all in view.
fn record(words: &mut [u32], primitive: Primitive, runs: i16, run: i16) -> Recorder<&mut [u32]> {
    let mut recorder = Recorder::new(words);
    recorder.polygon_attr(PolygonAttr::LIT.with_faces(Faces::Both));
    for row in 0..runs {
        recorder.begin(primitive);
        for index in 0..run {
            let (x, y) = (row % 5 * 8 + index / 2, row / 5 + index % 2);
            recorder.tex_coord(tex_coord!(1, 2));
            recorder.normal(normal!(0, 0, 1));
            recorder.vertex(Position::from_bits([x * 180 - 3600, y * 240 - 3600, 0]));
        }
        recorder.end();
    }
    recorder
}

fn long_list(bench: &mut Bench, list: DisplayList<'_>, [blocking, at_once, cpu]: [&str; 3]) {
    // As `glCallList` does it.
    ticks_lost(bench, blocking, |gpu| {
        gpu.start_list(list, Channel::Dma0).unwrap().wait();
        other_work();
    });
    ticks_lost(bench, at_once, |gpu| gpu.call_during(list, other_work));
    bench.gpu.set_list_channel(None);
    ticks_lost(bench, cpu, |gpu| gpu.call_during(list, other_work));
    bench.gpu.set_list_channel(Some(Channel::Dma0));
}

/// Reports how much longer `list_and_work` takes than the work alone.
fn ticks_lost(bench: &mut Bench, name: &str, list_and_work: impl Fn(&mut Hardware)) {
    const FRAMES: u32 = 4;
    let lost = (0..FRAMES).map(|_| bench.time(&list_and_work) - bench.time(|_| other_work()));
    report(name, lost.sum(), FRAMES);
}

/// Ordinary code in main RAM that outlasts the list: about a quarter of a frame.
#[inline(never)]
fn other_work() {
    let mut state = 1u32;
    for _ in 0..25_000 {
        state = black_box(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    }
}

/// What one `call` costs the CPU when the FIFO has room for the list.
fn short_list(bench: &mut Bench, list: DisplayList<'_>, name: &str) {
    let clock = bench.clock.clone();
    let mut ticks = 0;
    bench.time(|gpu| {
        for _ in 0..CALLS {
            gpu.wait_until_idle();
            let [before, start] = [clock.ticks(), clock.ticks()];
            gpu.call(list);
            ticks += clock.ticks() - start - (start - before);
        }
    });
    report(name, ticks, CALLS);
}
