//! Immediate vertices: a normal, texture coordinates and a VTX_16 each.

use core::hint::black_box;

use nds_gx::hw::Hardware;
use nds_gx::prelude::*;

use crate::measure::{Bench, report};

/// Twelve times what the FIFO holds, so that the engine's own pace counts too.
const TRIANGLES: usize = 256;

type Corner = (Normal, TexCoord, Position);

/// Lit, in view and facing the camera: the engine does all of its work for each.
static TYPED: [[Corner; 3]; TRIANGLES] = [[
    (normal!(0, 1, 1), tex_coord!(16, 0), position!(0, 0.1, 0)),
    (normal!(-1, 0, 1), tex_coord!(0, 32), position!(-0.1, 0, 0)),
    (normal!(1, 0, 1), tex_coord!(32, 32), position!(0.1, 0, 0)),
]; TRIANGLES];

/// The same, as the four words of each vertex.
static RAW: [[[u32; 4]; 3]; TRIANGLES] = {
    const fn words((normal, tex_coord, position): Corner) -> [u32; 4] {
        let [x, y, z] = position.to_bits();
        [
            normal.to_bits(),
            tex_coord.to_bits(),
            x as u16 as u32 | (y as u32) << 16,
            z as u16 as u32,
        ]
    }
    let [a, b, c] = TYPED[0];
    [[words(a), words(b), words(c)]; TRIANGLES]
};

pub fn run(bench: &mut Bench) {
    bench.gpu.draw(|frame| frame.set_camera(&Camera::default()));
    for (name, draw) in [
        ("vertex_immediate", typed as fn(&mut Hardware)),
        ("vertex_immediate_each", each),
        ("vertex_raw", raw),
    ] {
        let ticks = bench.time(draw);
        assert_eq!(usize::from(bench.gpu.ram_count().polygons), TRIANGLES);
        report(name, ticks, 3 * TRIANGLES as u32);
    }
}

#[inline(never)]
fn typed(gpu: &mut Hardware) {
    Frame::new(gpu).triangles(PolygonAttr::LIT, |triangles| {
        triangles.push_all(black_box(&TYPED));
    });
}

#[inline(never)]
fn each(gpu: &mut Hardware) {
    Frame::new(gpu).triangles(PolygonAttr::LIT, |triangles| {
        for &triangle in black_box(&TYPED) {
            triangles.push(triangle);
        }
    });
}

#[inline(never)]
fn raw(gpu: &mut Hardware) {
    const NORMAL: *mut u32 = 0x0400_0484 as _;
    const TEXCOORD: *mut u32 = 0x0400_0488 as _;
    const VTX_16: *mut u32 = 0x0400_048C as _;
    Frame::new(gpu).triangles(PolygonAttr::LIT, |_| {
        for triangle in black_box(&RAW) {
            for &[normal, tex_coord, xy, z] in triangle {
                // SAFETY: these are command ports, and `gpu` is borrowed.
                unsafe {
                    NORMAL.write_volatile(normal);
                    TEXCOORD.write_volatile(tex_coord);
                    VTX_16.write_volatile(xy);
                    VTX_16.write_volatile(z);
                }
            }
        }
    });
}
