//! Power-up, pacing, settings, status and results.

use nds_gx::gx::{
    Commands, Depth, MatrixMode, Opcode, PopCount, Primitive, Readback, TestBox, Viewport,
};
use nds_gx::hw::registers as reg;
use nds_gx::prelude::*;
use nds_gx::rt;
use portable_atomic::{AtomicBool, Ordering::Relaxed};

use crate::{TRIANGLE, triangles};

pub fn results(ds: &mut System) {
    ds.gpu.draw(|frame| {
        let crossing = TestBox::new(position!(-0.5, -0.5, 0.5), position!(1, 1, 1));
        // Each of its faces reaches past the far plane, which hides it from a careless test.
        let side_on = TestBox::new(position!(0.5, -2, -2), position!(4, 4, 4));
        let outside = TestBox::new(position!(2, 0, 0), position!(1, 1, 1));
        let unclipped = PolygonAttr::OPAQUE.with_far_clipping(false);
        frame.triangles(unclipped, |_| {});
        let verdicts = [crossing, outside, side_on].map(|it| frame.test_box(it, unclipped));
        assert_eq!(verdicts, [true, false, true]);

        // The attributes are those asked for, which drop a polygon across the far plane.
        let gpu = frame.unchecked();
        gpu.begin(Primitive::Triangles);
        for corner in [position!(0, 1, 2), TRIANGLE[1], TRIANGLE[2]] {
            gpu.vertex(corner);
        }
        assert_eq!(frame.ram_count().polygons, 0);

        let turn = Mat3::from_rotation_y(Angle::from_degrees(90));
        frame.with_matrix(&Mat4x3::new(turn, vec3!(1, 2, 3)), |frame| {
            let point = frame.test_position(position!(0, 0, 1));
            assert_eq!(point, vec3!(2, 2, 3).extend(Fixed::ONE));
            let half_x = Normal::saturating_from_vec3(vec3!(0.5, 0, 0));
            assert_eq!(frame.test_vector(half_x), vec3!(0, 0, -0.5));
            assert_eq!(frame.unchecked().direction_matrix(), turn);
            assert_eq!(frame.unchecked().status().position_stack_level(), 1);
        });
    });
}

pub fn flags(ds: &mut System) {
    let flags = |ds: &System| {
        let overflow = ds.gpu.display_control().ram_overflow();
        (overflow, ds.gpu.status().stack_error())
    };
    ds.gpu.draw(|frame| triangles(frame, 2048));
    assert_eq!(flags(ds), (false, false));

    ds.gpu.matrix_mode(MatrixMode::Projection);
    ds.gpu.push_matrix();
    ds.gpu.push_matrix();
    ds.gpu.draw(|frame| triangles(frame, 2049));
    ds.gpu
        .configure(&RenderSettings::DEFAULT.with_anti_aliasing(true));
    assert_eq!(flags(ds), (true, true));

    ds.gpu.clear_errors();
    assert_eq!(flags(ds), (false, false));
    assert!(ds.gpu.display_control().anti_aliasing());
    assert_eq!(ds.gpu.lines_in_hand(), 46);
}

/// The CPU is done before V-blank, but the engine is not: that window belongs to the old frame.
pub fn slow_frame(ds: &mut System) {
    ds.gpu.draw(|_| {});
    let first = rt::vblank_count();
    ds.gpu.draw(|frame| {
        while reg::VCOUNT.read() != 190 {}
        for _ in 0..80 {
            frame.unchecked().write(Opcode::BoxTest, &[0; 3]);
        }
        assert_eq!(rt::vblank_count(), first);
    });
    assert_eq!((rt::vblank_count() - first, reg::VCOUNT.read()), (2, 192));
}

pub fn dot_limit(ds: &mut System) {
    let attr = PolygonAttr::OPAQUE.with_far_dots(false);
    let dot = |frame: &mut Frame<_>| frame.triangles(attr, |it| it.push([TRIANGLE[0]; 3]));
    ds.gpu.draw(|frame| {
        // These keep the first dot in the queue.
        (0..20).for_each(|_| frame.unchecked().write(Opcode::BoxTest, &[0; 3]));
        dot(frame);
        let no_dots = RenderSettings::DEFAULT.with_one_dot_depth(Depth::ZERO);
        frame.unchecked().set_settings(&no_dots);
        dot(frame);
        assert_eq!(frame.ram_count().polygons, 1);
    });
}

/// Each frame's clear colour is its triangle's with red and blue exchanged.
pub fn settings(ds: &mut System) {
    for level in (1..32).cycle() {
        let settings = RenderSettings::DEFAULT.with_clear_color(Rgb15::new(0, 0, level));
        ds.gpu.set_settings(&settings);
        ds.gpu.draw(|frame| {
            frame.set_color(Rgb15::new(level, 0, 0));
            triangles(frame, 1);
        });
    }
}

/// Draws with nothing but what start-up has set.
pub fn clean_start(ds: &mut System) {
    assert_eq!(ds.gpu.status().position_stack_level(), 0);
    assert!(!ds.gpu.status().stack_error());
    ds.screen.print("A clean start");
    for _ in 0..4 {
        ds.gpu.draw(|frame| {
            triangles(frame, 1);
            // A dot, which the 1-dot limit can hide.
            let attr = PolygonAttr::OPAQUE.with_far_dots(false);
            frame.triangles(attr, |dots| dots.push([position!(0.9, 0.9, 0); 3]));
            assert_eq!(frame.ram_count().polygons, 2);
        });
    }
}

/// Leaves the console as a careless loader might, and starts the program again.
pub fn dirty_start(ds: &mut System) {
    // Start-up does not reload `.data`.
    #[unsafe(link_section = ".data.first_time")]
    static FIRST_TIME: AtomicBool = AtomicBool::new(true);
    if !core::hint::black_box(&FIRST_TIME).swap(false, Relaxed) {
        return clean_start(ds);
    }
    ds.screen.bitmap().fill(nds_gx::system::Ink::Red);
    let gpu = &mut ds.gpu;
    gpu.configure(&RenderSettings::DEFAULT.with_clear_color(Rgb15::BLUE));
    gpu.viewport(Viewport::new(0, 0, 10, 10));
    gpu.color(Rgb15::GREEN);
    gpu.pop_matrix(PopCount::ONE);
    (0..6).for_each(|_| gpu.push_matrix());
    for mode in [MatrixMode::Position, MatrixMode::Projection] {
        gpu.matrix_mode(mode);
        gpu.scale(vec3!(0.5, 2, 1));
    }
    gpu.wait_until_idle();

    unsafe extern "C" {
        fn __nds_gx_start() -> !;
    }
    // SAFETY: these change only the picture, and nothing runs on after the restart.
    unsafe {
        reg::GXFIFO[0].write(Opcode::Load4x4.id().into());
        reg::DISP_1DOT_DEPTH.write(0);
        reg::VRAMCNT[2].write(0x84);
        reg::BGOFS[0].write(40);
        reg::DB_BGOFS[0].write(0x0020_0020);
        reg::MASTER_BRIGHT.write(0x8008);
        reg::DB_MASTER_BRIGHT.write(0x4008);
        reg::DISPCNT.write(0x0002_0000);
        reg::POWCNT1.write(0x0001);
        __nds_gx_start()
    }
}
