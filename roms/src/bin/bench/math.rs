//! Mathematics. The three matrices are timed up to being sent, as libnds' calls are.

use core::hint::black_box;

use nds_gx::gx::Commands;
use nds_gx::prelude::*;

use crate::measure::Bench;

const CALLS: u32 = 256;

/// A different vector for each call, with no component zero.
#[inline(always)]
fn vector(call: u32) -> Vec3 {
    let call = call as i32;
    black_box(Vec3::from_bits([call * 64 + 100, 9000 - call, 20_000]))
}

#[inline(always)]
fn angle(call: u32) -> Angle {
    black_box(Angle::from_bits((call * 251) as u16))
}

pub fn run(bench: &mut Bench) {
    bench.measure("look_at", CALLS, |gpu, call| {
        gpu.multiply_4x3(&Mat4x3::look_at(
            vector(call),
            black_box(Vec3::X),
            black_box(Vec3::Y),
        ));
    });
    bench.measure("perspective", CALLS, |gpu, call| {
        let fov = Angle::from_bits(8000 + 32 * call as u16);
        let [aspect, near, far] = black_box([Camera::SCREEN_ASPECT, fx!(0.1), fx!(40)]);
        gpu.multiply_4x4(&Mat4::perspective(black_box(fov), aspect, near, far));
    });
    bench.measure("rotate", CALLS, |gpu, call| {
        gpu.multiply_3x3(&Mat3::from_axis_angle(vector(call), angle(call)));
    });
    bench.measure("normalize", CALLS, |_, call| {
        _ = black_box(vector(call).normalize())
    });
    // A dividend of 128 or more takes the divider's slower, 64-bit mode.
    for (name, dividend) in [("divide", fx!(100)), ("divide_large", fx!(1000))] {
        bench.measure(name, CALLS, |_, call| {
            black_box(black_box(dividend) / Fixed::from_bits(call as i32 + 4000));
        });
    }
    bench.measure("divide_mixed", CALLS, |_, call| {
        let dividend = if call % 2 == 0 { fx!(100) } else { fx!(1000) };
        black_box(black_box(dividend) / Fixed::from_bits(call as i32 + 4000));
    });
    bench.measure("sin", CALLS, |_, call| _ = black_box(angle(call).sin()));
    bench.gpu.draw(|frame| frame.set_camera(&Camera::default()));
}
