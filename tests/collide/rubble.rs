//! Random walks among triangles that are thrown down anyhow.

use nds_gx::cull::{Quad, Triangle};
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenery::*;
use crate::wander::Wander;

/// Whether the ends lie on opposite sides of a triangle, and the line passes inside its edges.
fn crosses(world: &[Triangle], from: [f64; 3], to: [f64; 3]) -> bool {
    let volume = |[origin, a, b, c]: [[f64; 3]; 4]| {
        let [a, b, c] = [a, b, c].map(|point| [0, 1, 2].map(|axis| point[axis] - origin[axis]));
        (0..3)
            .map(|axis| {
                a[axis]
                    * (b[(axis + 1) % 3] * c[(axis + 2) % 3]
                        - b[(axis + 2) % 3] * c[(axis + 1) % 3])
            })
            .sum::<f64>()
    };
    world.iter().any(|triangle| {
        let [a, b, c] = triangle.0.map(floats);
        volume([a, b, c, from]) * volume([a, b, c, to]) <= 0.0 && {
            let sides = [[a, b], [b, c], [c, a]].map(|[start, end]| volume([from, to, start, end]));
            sides.iter().all(|&side| side >= 0.0) || sides.iter().all(|&side| side <= 0.0)
        }
    })
}

fn yard() -> Vec<Triangle> {
    let corners = [[-9.0, -9.0], [9.0, -9.0], [9.0, 9.0], [-9.0, 9.0]];
    let walls = (0..4).map(|side| wall(corners[side], corners[(side + 1) % 4]));
    walls
        .chain([sheet([-9.0, 0.0], [9.0, 0.0])])
        .flat_map(|quad| Quad::triangles(&quad))
        .collect()
}

fn wander<'a>(
    world: &'a [Triangle],
    crosses: &'a dyn Fn([f64; 3], [f64; 3]) -> bool,
) -> Wander<'a, [Triangle]> {
    Wander {
        world,
        crosses,
        radius: RADIUS,
        height: HEIGHT,
        starts: [[-8.0, 3.0, -8.0], [8.0, 4.0, 8.0]],
    }
}

#[test]
fn a_body_passes_through_no_rubble_and_sticks_in_none() {
    for seed in 0..12 {
        let (mut rng, mut world) = (Rng::new(seed), yard());
        for _ in 0..40 {
            let (center, size) = (
                random_vector(&mut rng, 8.0).with_y(fx!(0.3)),
                rng.pick(&[0.3, 1.0, 2.0]),
            );
            world.push(Triangle(
                [(); 3].map(|()| center + random_vector(&mut rng, size)),
            ));
        }
        let tally = wander(&world, &|from, to| crosses(&world, from, to)).run(seed, 10_000);
        assert!(
            tally.dashes > 300
                && tally.jumps > 50
                && tally.at_walls > 1000
                && tally.on_ground > 5000,
            "{tally:?}"
        );
        assert!(tally.falls_off < 3, "{tally:?}");
    }
}

#[test]
fn the_watch_sees_a_passage_through_a_wall_and_a_body_in_a_well() {
    let mut world = yard();
    world.extend(wall([0.0, -3.0], [0.0, 3.0]).triangles());
    let corners = [[4.5, 4.5], [5.5, 4.5], [5.5, 5.5], [4.5, 5.5]];
    world.extend((0..4).flat_map(|side| wall(corners[side], corners[(side + 1) % 4]).triangles()));
    let crosses = |from, to| crosses(&world, from, to);
    let wander = wander(&world, &crosses);
    assert!(!wander.has_way([-0.4, 0.9, 0.0], [0.4, 0.9, 0.0], 4.0));
    assert!(wander.has_way([-0.4, 0.9, 2.0], [0.4, 0.9, 2.0], 4.0));
    assert!(!wander.has_way([2.0, 0.9, 0.0], [2.0, -3.0, 0.0], 1.0));
    assert!(!wander.can_leave(&standing(&world[..], vec3!(5, 0, 5))));
    assert!(wander.can_leave(&standing(&world[..], vec3!(3, 0, 5))));
}
