//! The ground: whole frames, and queries.

use core::hint::black_box;

use nds_gx::cull::Segment;
use nds_gx::ground::{
    Atlas, CachedGround, Detail, FirstPerson, Ground, GroundChunk, Map, WorldPoint, WorldView,
};
use nds_gx::gx::{TextureAddress, TextureParams, TextureSize};
use nds_gx::hw::Hardware;
use nds_gx::prelude::*;

use crate::arena::Arena;
use crate::measure::{Bench, report};

const SMALL: u16 = 64;
const LARGE: u16 = 10 * SMALL;
const POSES: u32 = 32;
const FLIGHT_FRAMES: u32 = 384;
const CHUNKS: usize = 192;

pub fn run(bench: &mut Bench) {
    Arena::with(|arena| measure(bench, arena));
}

fn measure(bench: &mut Bench, mut arena: Arena) {
    let tiles = arena.take(usize::from(LARGE).pow(2), 0u8);
    let heights = arena.take(usize::from(SMALL).pow(2), 0i16);
    for (index, tile) in (0u32..).zip(&mut *tiles) {
        *tile = (index.wrapping_mul(0x9E37_79B9) >> 26) as u8;
    }
    for (index, height) in (0u16..).zip(&mut *heights) {
        let wave = |at: u16, bumps: u16| Angle::from_bits(at.wrapping_mul(1024 * bumps)).sin();
        *height = (wave(index % SMALL, 3) * wave(index / SMALL, 5)).to_bits() as i16;
    }
    let map =
        |side: u16| Map::endless([side; 2], fx!(1), &tiles[..usize::from(side).pow(2)]).unwrap();
    let side = TextureSize::S256;
    let texture = TextureParams::new(TextureAddress::ZERO, TextureFormat::Palette256, side, side);
    let ground = |map| {
        Ground::new(map)
            .with_atlas(Atlas::from_binding(texture.into(), 32).unwrap())
            .unwrap()
    };

    frames(bench, "ground_frame", &ground(map(SMALL)), fx!(24));
    frames(bench, "ground_frame_large", &ground(map(LARGE)), fx!(24));

    let hills = map(SMALL).with_heights(heights, fx!(1.0 / 2048.0)).unwrap();
    let detail = Detail::UNIFORM
        .with_merges(&[fx!(18), fx!(32)])
        .unwrap()
        .with_budget(1750);
    let lit = ground(hills)
        .with_detail(detail)
        .unwrap()
        .with_attr(PolygonAttr::LIT);
    frames(bench, "ground_frame_hills_uncached", &lit, fx!(60));
    let mut cached = CachedGround::new(lit, arena.take(CHUNKS, GroundChunk::EMPTY));
    flight(bench, &mut cached);
    leaps(
        bench,
        "ground_frame_hills_leaping",
        fx!(60),
        |frame, view| {
            cached.draw(frame, view);
        },
    );

    bench.measure("ground_height", 256, |_, call| {
        black_box(black_box(&hills).height_at(pose(call)));
    });
    let down_a_slope = Segment::new(Vec3::ZERO, vec3!(24, -6, 17));
    bench.measure("ground_hit", 256, |_, call| {
        black_box(black_box(&hills).hit(pose(call), &down_a_slope)).unwrap();
    });
}

fn pose(number: u32) -> WorldPoint {
    (vec3!(0, 3, 0) + vec3!(37.3, 0, -21.7) * number as i32).into()
}

fn frames(bench: &mut Bench, name: &str, ground: &Ground, far: Fixed) {
    leaps(bench, name, far, |frame, view| {
        black_box(ground).draw(frame, view);
    });
}

/// The mean over a full turn of the camera, which is somewhere else in each frame.
fn leaps(
    bench: &mut Bench,
    name: &str,
    far: Fixed,
    mut draw: impl FnMut(&mut Frame<Hardware>, &WorldView),
) {
    let mut camera = FirstPerson::new(Angle::from_degrees(60), fx!(0.5), far);
    let mut ticks = 0;
    for number in 0..POSES {
        camera.position = pose(number);
        face(&mut camera, number * 0x10000 / POSES);
        ticks += frame(bench, &camera, &mut draw);
    }
    report(name, ticks, POSES);
}

/// The mean and the worst over a full turn, at the `ground` example's top speed and nearly its
/// fastest turning. The mean includes the first frame, which finds nothing kept.
fn flight(bench: &mut Bench, ground: &mut CachedGround) {
    let mut camera = FirstPerson::new(Angle::from_degrees(60), fx!(0.5), fx!(60));
    camera.position = pose(0);
    let (mut all, mut worst) = (0, 0);
    for number in 0..FLIGHT_FRAMES {
        face(&mut camera, number * 0x10000 / FLIGHT_FRAMES);
        camera.advance(vec3!(0, 0, -0.155));
        camera.position = camera.position.with_height(pose(0).height());
        let ticks = frame(bench, &camera, &mut |frame, view| {
            ground.draw(frame, view);
        });
        all += ticks;
        worst = if number == 0 { 0 } else { ticks.max(worst) };
    }
    report("ground_frame_hills", all, FLIGHT_FRAMES);
    report("ground_frame_hills_worst", worst, 1);
}

fn face(camera: &mut FirstPerson, heading: u32) {
    let heading = Angle::from_bits((heading + 300) as u16);
    camera.set_angles(heading, Angle::from_degrees(-15), Angle::ZERO);
}

/// The ticks from the camera's matrices until the engine has stored all of a frame.
fn frame(
    bench: &mut Bench,
    camera: &FirstPerson,
    draw: &mut dyn FnMut(&mut Frame<Hardware>, &WorldView),
) -> u32 {
    bench.time(|gpu| {
        draw(&mut Frame::new(gpu), &camera.view());
        let stored = gpu.ram_count().polygons;
        assert!(stored >= 500, "only {stored} polygons are visible");
    })
}
