//! Whole frames of the `city` example, from moving the traffic to the last polygon stored.

#[path = "../../../../examples/city/town/mod.rs"]
#[expect(
    dead_code,
    unused_imports,
    reason = "the example's panel uses the rest"
)]
mod town;

use nds_gx::cull::DistanceBuckets;
use nds_gx::gx::{Commands, Readback, TestBox};
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use crate::cull::prepare_box_test;
use crate::measure::{Bench, report};
use town::{MOST_IN_VIEW, OBJECTS, Pose, STATIC_OBJECTS, Town};

const POSES: u32 = 32;
const FRAMES_A_LAP: u32 = 4096;
/// BOX_TEST reaches only ±8, so it is given the city at an eighth of its size.
const BOX_SCALE: i32 = 8;

pub fn run(bench: &mut Bench) {
    static EVERYTHING: ConstStaticCell<DistanceBuckets<OBJECTS>> =
        ConstStaticCell::new(DistanceBuckets::new());
    static BOXES: ConstStaticCell<heapless::Vec<TestBox, STATIC_OBJECTS>> =
        ConstStaticCell::new(heapless::Vec::new());
    // As in the example, these two are on the stack, in DTCM.
    let (mut town, mut in_view) = (
        Town::build(&mut bench.gpu),
        DistanceBuckets::<MOST_IN_VIEW>::new(),
    );
    let (everything, boxes) = (EVERYTHING.take(), BOXES.take());
    boxes.extend((0..STATIC_OBJECTS).map(|index| test_box(&town.cube(index))));

    let mut measure = |name, choice| {
        let mut ticks = 0;
        for pose in (0..POSES).map(|pose| Pose::on_tour(pose * FRAMES_A_LAP / POSES)) {
            ticks += bench.time(|gpu| {
                let (mut frame, camera) = (Frame::new(gpu), pose.camera());
                town.advance();
                let (world, eye) = (town.world(), pose.eye);
                let objects = match choice {
                    Choice::Culled => in_view.cull(&world, &ViewVolume::from_camera(&camera), eye),
                    Choice::All => everything.select(&world, |_| true, eye),
                    Choice::BoxTest => {
                        frame.set_camera(&camera);
                        prepare_box_test(&mut frame);
                        frame.with_scale(Vec3::ONE * BOX_SCALE, |frame| {
                            let gpu = frame.unchecked();
                            let is_visible = |index: usize| {
                                let fixed = boxes.get(index).copied();
                                gpu.box_test(fixed.unwrap_or_else(|| test_box(&town.cube(index))));
                                gpu.box_result()
                            };
                            in_view.select(&world, is_visible, eye)
                        })
                    }
                };
                town.draw(&mut frame, &camera, objects.unwrap(), None);
                assert!((500..2048).contains(&frame.ram_count().polygons));
            });
        }
        report(name, ticks, POSES);
    };
    measure("city_frame_culled", Choice::Culled);
    measure("city_frame_box_test", Choice::BoxTest);
    measure("city_frame_unculled", Choice::All);
    bench.gpu.configure(&RenderSettings::DEFAULT);
}

/// A way to choose the objects to draw.
#[derive(Clone, Copy)]
enum Choice {
    Culled,
    BoxTest,
    All,
}

fn test_box(cube: &RangeCube) -> TestBox {
    let cube = cube.grown(Fixed::EPSILON * 2 * BOX_SCALE);
    let [origin, size] = [cube.min(), cube.max() - cube.min()];
    let shrunk =
        |vector: Vec3| Position::from_bits(vector.to_bits().map(|bits| (bits / BOX_SCALE) as i16));
    TestBox::new(shrunk(origin), shrunk(size))
}
