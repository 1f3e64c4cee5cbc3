//! Sends the ARM culler's verdicts to the host, then holds the culler to BOX_TEST.

#![no_std]
#![no_main]

mod verdicts;

use nds_gx::cull::{ExactVolume, TwoProjections};
use nds_gx::gx::{Commands, Readback, TestBox};
use nds_gx::hw::Hardware;
use nds_gx::prelude::*;

use verdicts::Random;

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    for number in 0..verdicts::ROUNDS {
        nds_gx::rt::send(&verdicts::round(number));
    }
    let (mut random, mut tally) = (Random(7), [0; 2]);
    let mut frame = Frame::new(&mut ds.gpu);
    frame.triangles(
        PolygonAttr::OPAQUE
            .with_far_clipping(true)
            .with_far_dots(true),
        |_| {},
    );
    for _ in 0..200 {
        compare_with_box_test(&mut frame, &mut random, &mut tally);
        nds_gx::rt::heartbeat();
    }
    nds_gx::rt::send(&tally);
    nds_gx::rt::exit(0)
}

/// Slides boxes to the edge of one camera's view, and counts those BOX_TEST rejects and accepts.
fn compare_with_box_test(frame: &mut Frame<Hardware>, random: &mut Random, tally: &mut [u32; 2]) {
    let eye = random.vector(14);
    let camera = random.camera(eye);
    frame.set_camera(&camera);
    let gpu = frame.unchecked();
    let (world, shadows) = (
        ViewVolume::from_camera(&camera),
        TwoProjections::new(&camera),
    );
    let model = ExactVolume::new(&ViewVolume::from_clip_matrix(&gpu.clip_matrix()));

    for size_bits in [2, 5, 8, 11, 12, 12, 13, 13, 13, 13] {
        let size = random.vector(size_bits).abs();
        let (mut inside, mut outside) = (eye + camera.forward() * 3, random.vector(16) * fx!(0.85));
        for _ in 0..17 {
            let origin = inside.lerp(outside, Fixed::HALF);
            let [at, sides] = [origin, size].map(Position::saturating_from_vec3);
            gpu.box_test(TestBox::new(at, sides));
            let is_visible = gpu.box_result();
            tally[usize::from(is_visible)] += 1;
            if is_visible {
                let cube = RangeCube::new(origin, origin + size);
                let is_kept =
                    world.is_visible(&cube) && shadows.is_visible(&cube) && model.is_visible(&cube);
                assert!(is_kept, "{cube:?} was culled under {camera:?}");
                inside = origin;
            } else {
                outside = origin;
            }
        }
    }
}
