//! Turns the mesh file that `ndsgx view` has appended to it, and shows what it costs.

#![no_std]
#![no_main]

mod turntable;

use core::fmt::Write;

use nds_gx::gx::RamCount;
use nds_gx::prelude::*;
use nds_gx::rt;
use turntable::{ATTR, SETTINGS, Turntable};

const STEP: Angle = Angle::from_degrees(1);

const HELP: &str = "
 Pad   turn and tilt
 L, R  zoom
 A     stop or start turning
 B     hold for the wireframe";

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let vram = Vram::new();
    let mesh = MeshData::parse(rt::payload()).and_then(|data| data.load(&vram, &mut ds.gpu));
    let mesh = mesh.unwrap_or_else(|error| panic!("{error}"));
    ds.gpu.configure(&SETTINGS);
    ds.screen.move_to(0, 5).print(HELP);

    let mut turntable = Turntable::new(mesh.data());
    let (mut is_turning, mut is_first) = (true, true);
    loop {
        let input = ds.input();
        let attr = if input.held(Keys::B) {
            ATTR.with_alpha(Alpha::ZERO)
        } else {
            ATTR
        };
        let stored = ds.gpu.draw(|frame| {
            turntable.draw(frame, &mesh, attr);
            frame.ram_count()
        });
        show(&mut ds, stored);
        if core::mem::take(&mut is_first) {
            let (polygons, vertices) = (stored.polygons, stored.vertices);
            writeln!(rt::Output, "polygons {polygons} vertices {vertices}").unwrap();
        }
        is_turning ^= input.pressed(Keys::A);
        steer(&mut turntable, input, is_turning);
    }
}

fn steer(turntable: &mut Turntable, input: Input, is_turning: bool) {
    let turn = match input.axis(Keys::LEFT, Keys::RIGHT) {
        0 => i32::from(is_turning),
        pressed => 2 * pressed,
    };
    turntable.turn += STEP * turn;
    turntable.tilt += STEP * (2 * input.axis(Keys::DOWN, Keys::UP));
    let zoom = turntable.distance * input.axis(Keys::R, Keys::L) / 32;
    turntable.distance = (turntable.distance + zoom).clamp(fx!(0.125), fx!(16));
}

fn show(ds: &mut System, stored: RamCount) {
    let rows = [
        ("Polygons ", stored.polygons, RamCount::CAPACITY.polygons),
        ("Vertices ", stored.vertices, RamCount::CAPACITY.vertices),
    ];
    for (row, (label, count, capacity)) in (1..).zip(rows) {
        let line = ds.screen.move_to(1, row).print(label);
        line.print_number(count.into(), 4)
            .print(" of ")
            .print_number(capacity.into(), 4);
    }
}
