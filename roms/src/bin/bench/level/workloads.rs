//! What is timed in any level.

use nds_gx::gx::DepthMode;
use nds_gx::level::{Level, LevelData};
use nds_gx::prelude::*;
use static_cell::StaticCell;

use crate::measure::{Bench, report};

const VIEWS: u32 = 32;

/// `camera` gives each of the views.
#[inline(never)]
pub fn frames(bench: &mut Bench, file: &'static [u32], camera: &dyn Fn(&LevelData, u32) -> Camera) {
    let level = load(bench, file);
    let cameras = || (0..VIEWS).map(|view| camera(level.data(), view));
    let (mut sum, mut worst) = (0, 0);
    for camera in cameras() {
        level.forget_detail();
        let ticks = bench.time(|gpu| {
            let mut frame = Frame::new(gpu);
            frame.set_camera(&camera);
            frame.set_light(LightId::L0, normal!(-1, -2, -1), Rgb15::WHITE);
            level.draw(&mut frame, &camera);
            assert!(frame.ram_count().polygons > 0);
        });
        (sum, worst) = (sum + ticks, worst.max(ticks));
    }
    report("level_frame", sum, VIEWS);
    report("level_frame_worst", worst, 1);

    let view = |camera| bench.time(|_| _ = core::hint::black_box(&level.view(&camera)));
    report("level_view", cameras().map(view).sum(), VIEWS);
    bench.gpu.configure(&RenderSettings::DEFAULT);
}

/// Into statics, as a game should.
#[inline(never)]
fn load(bench: &mut Bench, file: &'static [u32]) -> &'static Level<'static> {
    static VRAM: StaticCell<Vram> = StaticCell::new();
    static LEVEL: StaticCell<Level> = StaticCell::new();
    (bench.gpu).configure(&RenderSettings::DEFAULT.with_depth_mode(DepthMode::W));
    let data = LevelData::parse(file).unwrap();
    LEVEL.init(data.load(VRAM.init(Vram::new()), &mut bench.gpu).unwrap())
}
