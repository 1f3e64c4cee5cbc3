//! Whole frames of the `city` example, from moving the traffic to the last polygon stored.

#[path = "../../../../examples/city/town/mod.rs"]
#[expect(
    dead_code,
    unused_imports,
    reason = "the example's panel uses the rest"
)]
mod town;

use nds_gx::cull::{Visible, VisibleSet};
use nds_gx::gx::{Commands, Readback, TestBox};
use nds_gx::hw::Hardware;
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use crate::cull::prepare_box_test;
use crate::measure::{Bench, report};
use town::{OBJECTS, Pose, STATIC_OBJECTS, Town};

const POSES: u32 = 32;
const FRAMES_A_LAP: u32 = 4096;
/// BOX_TEST reaches only ±8, so it is given the city at an eighth of its size.
const BOX_SCALE: i32 = 8;

type Set = VisibleSet<OBJECTS>;

pub fn run(bench: &mut Bench) {
    static SET: ConstStaticCell<Set> = ConstStaticCell::new(Set::new());
    static BOXES: ConstStaticCell<heapless::Vec<TestBox, STATIC_OBJECTS>> =
        ConstStaticCell::new(heapless::Vec::new());
    let (set, boxes, mut town) = (SET.take(), BOXES.take(), Town::build(&mut bench.gpu));
    boxes.extend((0..STATIC_OBJECTS).map(|index| test_box(town.world().range_cube(index))));

    let mut measure = |name, choose: &mut Choose| {
        let mut ticks = 0;
        for pose in (0..POSES).map(|pose| Pose::on_tour(pose * FRAMES_A_LAP / POSES)) {
            ticks += bench.time(|gpu| {
                let (mut frame, camera) = (Frame::new(gpu), pose.camera());
                town.advance();
                let objects = choose(&mut frame, &town, &camera, pose.eye, set);
                town.draw(&mut frame, &camera, objects, None);
                assert!((500..2048).contains(&frame.ram_count().polygons));
            });
        }
        report(name, ticks, POSES);
    };
    measure("city_frame_culled", &mut |_, town, camera, eye, set| {
        set.cull(&town.world(), &ViewVolume::from_camera(camera), eye)
            .unwrap()
    });
    measure(
        "city_frame_box_test",
        &mut |frame, town, camera, eye, set| {
            let world = town.world();
            frame.set_camera(camera);
            prepare_box_test(frame);
            frame.with_scale(Vec3::ONE * BOX_SCALE, |frame| {
                let gpu = frame.unchecked();
                let is_visible = |index: usize| {
                    gpu.box_test(
                        boxes
                            .get(index)
                            .copied()
                            .unwrap_or_else(|| test_box(world.range_cube(index))),
                    );
                    gpu.box_result()
                };
                set.select(&world, is_visible, eye).unwrap()
            })
        },
    );
    measure("city_frame_unculled", &mut |_, town, _, eye, set| {
        set.select(&town.world(), |_| true, eye).unwrap()
    });
    bench.gpu.configure(&RenderSettings::DEFAULT);
}

/// A way to choose the objects to draw.
type Choose<'a> = dyn for<'s> FnMut(&mut Frame<Hardware>, &Town, &Camera, Vec3, &'s mut Set) -> &'s [Visible]
    + 'a;

fn test_box(cube: &RangeCube) -> TestBox {
    let cube = cube.grown(Fixed::EPSILON * 2 * BOX_SCALE);
    let [origin, size] = [cube.min(), cube.max() - cube.min()];
    let shrunk =
        |vector: Vec3| Position::from_bits(vector.to_bits().map(|bits| (bits / BOX_SCALE) as i16));
    TestBox::new(shrunk(origin), shrunk(size))
}
