//! Damaged collision data gives wrong answers, and nothing worse.

use std::hint::black_box;

use nds_gx::collide::{Body, Capsule, Collider};
use nds_gx::cull::Segment;
use nds_gx::level::LevelData;
use nds_gx::prelude::*;
use serde_json::json;

use crate::common::Rng;
use crate::models::{Gltf, block, halls};
use crate::{EXACT, level_of, load, mesh_of, section_start};

fn damaged(words: &[u32], bytes: usize, rng: &mut Rng) -> Vec<u32> {
    let (start, mut words) = (section_start(words), words.to_vec());
    for _ in 0..3 {
        let word = &mut words[start + rng.below(bytes / 4)];
        let choices = [
            0,
            u32::MAX,
            1 << 31,
            u32::MAX >> 1,
            rng.u32(),
            *word ^ 1 << rng.below(32),
        ];
        *word = rng.pick(&choices);
    }
    words
}

/// Returns whether anything was met.
fn ask(world: &impl Collider, rng: &mut Rng) -> bool {
    let mut point = || Vec3::from([(); 3].map(|()| Fixed::new(rng.float(-1.0, 5.0))));
    let (start, end) = (point(), point());
    let shape = Capsule::new(start, start + (end - start) / 4, fx!(0.5));
    let mut body = Body::new(start, fx!(0.4), fx!(1.8));
    (0..2).for_each(|_| body.walk(world, end / 8));
    let answers = [
        world.cast_ray(&Segment::new(start, end)),
        world.sweep(shape, end - start),
        world.overlap(shape),
        world.overlap_box(&shape.range_cube()),
    ];
    answers.iter().any(Option::is_some)
}

#[test]
fn in_a_mesh() {
    let mesh = mesh_of(&Gltf::of(block([0.0; 3], [3.0; 3])), EXACT);
    let (mut rng, mut met) = (Rng::new(1), 0);
    for _ in 0..3000 {
        let words = damaged(
            mesh.words(),
            mesh.report().collision().unwrap().bytes,
            &mut rng,
        );
        if let Some(mesh) = MeshData::parse(&words).unwrap().collision() {
            black_box((mesh.triangles().count(), mesh.tags().find("stone")));
            met += usize::from(ask(&mesh, &mut rng));
            let placed = mesh.checked_at(&Transform::IDENTITY.with_yaw(Angle::from_degrees(20)));
            placed.map(|placed| ask(&placed, &mut rng));
        }
    }
    assert!(met > 1000, "{met}");
}

#[test]
fn in_a_level() {
    let mut model = halls(1);
    model.place("lift", 0, [2.0, 1.0, 2.0])["extras"] = json!({ "moving": true });
    let level = level_of(&model);
    let (mut rng, mut met) = (Rng::new(2), 0);
    for _ in 0..3000 {
        let words = damaged(
            level.words(),
            level.report().collision().unwrap().bytes,
            &mut rng,
        );
        if let Some(world) = load(LevelData::parse(&words).unwrap()).checked_collision() {
            black_box(world.triangles().count());
            met += usize::from(ask(&world, &mut rng));
        }
    }
    assert!(met > 1000, "{met}");
}
