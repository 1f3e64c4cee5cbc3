//! The two levels of ../shared. `NDSGX_WALK_STEPS` sets the length of the random walks.

use nds_gx::collide::{Body, Collider};
use nds_gx::level::Level;
use nds_gx::prelude::*;
use nds_gx_assets::level::{CollisionOptions, Options, Source};
use parry3d::shape::Triangle;

use crate::common::shared;
use crate::surface::Surface;
use crate::wander::Wander;
use crate::{faces_of, load, oracle};

const STEPS_A_SEED: usize = 10_000;

/// Converts a level, and checks it with a body of this height. `more` is given the level.
fn check(name: &str, height: f64, more: impl FnOnce(&Level)) {
    let Some(path) = shared(&format!("levels/{name}.glb")) else {
        return;
    };
    let options = Options::new().with_collision(CollisionOptions::new());
    let converted = Source::open(&path, &options).unwrap().convert().unwrap();
    println!(
        "{name}: {} bytes; {}",
        converted.report().bytes(),
        converted.report().collision().unwrap()
    );
    assert!(converted.to_bytes().len() <= 1 << 20);

    let level = load(converted.data());
    let (world, faces) = (level.collision(), faces_of(&level));
    oracle::check(&world, &faces, height / 4.0, 150);

    let original = Surface::open(&path, height as f32);
    let solid = faces
        .iter()
        .map(|face| Triangle::from(face.0.0.map(oracle::vector)));
    let solid = Surface::new(solid.collect(), height as f32);
    let error = world.error().to_f64() as f32 + 0.0005;
    original.assert_near(&solid, error, 10_000);
    solid.assert_near(&original, error, 10_000);

    let [low, high] = [
        level.data().range_cube().min(),
        level.data().range_cube().max(),
    ]
    .map(|end| end.to_array().map(Fixed::to_f64));
    let wander = Wander {
        world: &world,
        crosses: &|from, to| original.crosses(from, to),
        radius: height / 4.5,
        height,
        starts: [
            [low[0] + height, 0.0, low[2] + height],
            [high[0] - height, height, high[2] - height],
        ],
    };
    let steps = std::env::var("NDSGX_WALK_STEPS").map_or(40_000, |steps| steps.parse().unwrap());
    let tallies: Vec<_> = (0..usize::div_ceil(steps, STEPS_A_SEED))
        .map(|seed| wander.run(seed as u64, STEPS_A_SEED))
        .collect();
    let total =
        |count: fn(&crate::wander::Tally) -> usize| tallies.iter().map(count).sum::<usize>();
    let [dashes, jumps, at_walls] = [
        total(|tally| tally.dashes),
        total(|tally| tally.jumps),
        total(|tally| tally.at_walls),
    ];
    println!(
        "{name}: {steps} steps, {dashes} of ten widths, {jumps} jumps, {at_walls} at walls, {} falls off the edge",
        total(|tally| tally.falls_off)
    );
    assert!(
        dashes > steps / 30
            && jumps > steps / 200
            && at_walls > steps / 20
            && total(|tally| tally.on_ground) > steps / 3
    );
    more(&level);
}

#[test]
fn keep_can_be_walked_and_its_doorways_let_a_body_through() {
    check("keep", 1.8, |level| {
        // From the start to the doorway at (2, 0, 12), and on into the next room.
        let world = level.collision();
        let mut body = Body::new(
            level.object("start").unwrap().position(),
            fx!(0.4),
            fx!(1.8),
        );
        for target in [vec3!(2, 0, 10), vec3!(2, 0, 14)] {
            let way = |body: &Body| (target - body.position()).with_y(Fixed::ZERO);
            for _ in 0..100 {
                body.walk(&world, way(&body).clamp_length_max(fx!(0.1)));
            }
            assert!(
                way(&body).length() < fx!(0.01) && body.on_ground(),
                "{body:?}"
            );
        }
        let lintel = world
            .sweep(body.capsule().translated(vec3!(0, 0.2, -2)), vec3!(0, 3, 0))
            .unwrap();
        assert_eq!(world.object(&lintel).unwrap().name(), "wall_doorway.0019");

        // The wall beside it does not.
        body.set_position(vec3!(6, 0.1, 10.5));
        (0..100).for_each(|_| body.walk(&world, vec3!(0, 0, 0.1)));
        assert!(body.position().z < fx!(11.5), "{body:?}");
    });
}

#[test]
fn town_can_be_walked() {
    check("town", 0.18, |_| {});
}
