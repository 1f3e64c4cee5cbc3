//! What is timed. The `collision` ROM times the same on other meshes and levels.

use core::array::from_fn;
use core::hint::black_box;

use nds_gx::collide::{Body, Collider, CollisionMesh, FollowCamera};
use nds_gx::cull::Sphere;
use nds_gx::level::{Level, LevelData};
use nds_gx::prelude::*;
use static_cell::StaticCell;

use super::random::Random;
use crate::measure::Bench;

const CALLS: usize = 512;

/// The percentages of the queries that found something.
pub struct Shares {
    pub touching: usize,
    pub hitting: usize,
}

#[inline(never)]
pub fn queries(bench: &mut Bench, mesh: &CollisionMesh) -> Shares {
    let (cube, mut random) = (mesh.range_cube(), Random(1));
    let radius = cube.size().max_element() / 20;
    let ball = |random: &mut Random| Sphere::new(random.point_in(&cube), radius);
    let across = |random: &mut Random| random.segment_across(&cube);
    let through = |random: &mut Random| random.segment_through(&cube);
    let throw = |random: &mut Random| {
        (
            ball(random),
            random.point_in(&RangeCube::around(Vec3::ZERO, Vec3::splat(radius * 2))),
        )
    };

    let touching = time(
        bench,
        "collide_sphere",
        || ball(&mut random),
        |ball| black_box(mesh.overlap(*ball)).is_some(),
    );
    let hitting = time(
        bench,
        "collide_ray",
        || across(&mut random),
        |ray| black_box(mesh.cast_ray(ray)).is_some(),
    );
    time(
        bench,
        "collide_ray_through",
        || through(&mut random),
        |ray| black_box(mesh.cast_ray(ray)).is_some(),
    );
    time(
        bench,
        "collide_sweep",
        || throw(&mut random),
        |&(ball, motion)| black_box(mesh.sweep(ball, motion)).is_some(),
    );
    time(
        bench,
        "collide_box",
        || ball(&mut random).range_cube(),
        |cube| black_box(mesh.overlap_box(cube)).is_some(),
    );
    Shares { touching, hitting }
}

/// On the stack, a level would push the rest of it out of DTCM.
#[inline(never)]
fn load(bench: &mut Bench, file: &'static [u32]) -> &'static Level<'static> {
    static VRAM: StaticCell<Vram> = StaticCell::new();
    static LEVEL: StaticCell<Level> = StaticCell::new();
    let data = LevelData::parse(file).unwrap();
    LEVEL.init(data.load(VRAM.init(Vram::new()), &mut bench.gpu).unwrap())
}

/// Walks to and fro along the inside of the wall at z = 0, pressing into it at 45°.
#[inline(never)]
pub fn walk(bench: &mut Bench, file: &'static [u32]) {
    let level = load(bench, file);
    let world = || black_box(level).collision();
    let mut body = Body::new(vec3!(2, 0.5, 1.5), fx!(0.4), fx!(1.8));
    (0..30).for_each(|_| body.walk(&world(), vec3!(0, 0, -0.08)));
    let (start, mut pressed, mut furthest) = (body, 0, Fixed::ZERO);
    bench.measure("collide_walk", CALLS as u32, |_, frame| {
        let along = if frame & 64 == 0 {
            fx!(0.08)
        } else {
            fx!(-0.08)
        };
        body.walk(&world(), black_box(vec3!(0, 0, -0.08).with_x(along)));
        pressed += usize::from(body.on_ground() && body.wall().is_some());
        furthest = furthest.max(body.position().x);
    });
    assert!(
        pressed > CALLS * 8 / 10 && furthest > fx!(6),
        "{pressed} {furthest}"
    );

    body = start;
    bench.measure("collide_walk_open", CALLS as u32, |_, frame| {
        let along = if frame & 32 == 0 {
            fx!(0.08)
        } else {
            fx!(-0.08)
        };
        body.walk(&world(), black_box(Vec3::new(along, Fixed::ZERO, along)));
    });

    let (room, mut random) = (
        RangeCube::new(vec3!(2, 1.5, 2), vec3!(10, 1.5, 10)),
        Random(2),
    );
    time(
        bench,
        "collide_floor",
        || random.point_in(&room),
        |&point| black_box(world().floor_under(point, fx!(4))).is_some(),
    );

    let lens = Camera::perspective(Angle::from_degrees(60), fx!(0.25), fx!(60));
    let mut follower = FollowCamera::new(&lens, fx!(5));
    bench.measure("collide_camera", CALLS as u32, |_, _| {
        follower.turn(Angle::from_bits(128));
        black_box(follower.follow(&world(), black_box(vec3!(4, 1.5, 3))));
    });
}

/// Returns the percentage of the calls that gave `true`.
#[inline(never)]
fn time<T>(
    bench: &mut Bench,
    name: &str,
    mut input: impl FnMut() -> T,
    query: impl Fn(&T) -> bool,
) -> usize {
    // In small batches, so that the inputs leave the stack in DTCM, as a game's is.
    const BATCH: usize = 32;
    let (mut ticks, mut found) = (0, 0);
    for _ in 0..CALLS / BATCH {
        let inputs: [T; BATCH] = from_fn(|_| input());
        ticks += bench.time(|_| {
            found += black_box(&inputs)
                .iter()
                .filter(|input| query(input))
                .count()
        });
    }
    crate::measure::report(name, ticks, CALLS as u32);
    100 * found / CALLS
}
