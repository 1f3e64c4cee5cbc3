//! Terrain as a collider.

use nds_gx::collide::{Capsule, Collider};
use nds_gx::cull::{Segment, Triangle};
use nds_gx::ground::{Map, WorldPoint};
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenery::*;

const TILES: [u8; 64] = {
    let (mut tiles, mut index) = ([0; 64], 0);
    while index < 64 {
        tiles[index] = index as u8 % 7;
        index += 1;
    }
    tiles
};

fn heights(count: usize) -> Vec<i16> {
    let mut rng = Rng::new(7);
    (0..count).map(|_| rng.range(-4..=4) as i16).collect()
}

#[test]
fn the_floor_under_a_point_is_the_maps_surface_however_far_away() {
    let heights = heights(64);
    let map = Map::endless([8, 8], fx!(3), &TILES)
        .unwrap()
        .with_heights(&heights, fx!(0.125))
        .unwrap();
    let mut rng = Rng::new(8);
    for origin in [
        WorldPoint::ORIGIN,
        WorldPoint::from_units(-900_000_000, 0, 70_000_001),
    ] {
        for _ in 0..2000 {
            // Never on an edge, where either triangle would do.
            let [x, _, z] = random_vector(&mut rng, 100.0).to_bits();
            let point = Vec3::from_bits([x & !3 | 1, 9 << 12, z & !3 | 2]);
            let contact = map
                .collision_from(origin)
                .floor_under(point, fx!(20))
                .unwrap();
            let surface = map.surface_at(origin + point).unwrap();
            assert!((contact.point.y - surface.point.height()).abs() <= Fixed::EPSILON * 2);
            assert_near(contact.normal, floats(surface.normal), 0.001);
            assert_eq!(contact.tag, u16::from(surface.tile));
        }
    }
}

#[test]
fn a_map_gives_what_all_its_triangles_give() {
    let heights = heights(81);
    let map = Map::finite([8, 8], fx!(2), &TILES)
        .unwrap()
        .with_heights(&heights, fx!(0.25))
        .unwrap();
    let corner = |x: usize, z: usize| {
        at(
            2.0 * x as f64,
            f64::from(heights[9 * z + x]) / 4.0,
            2.0 * z as f64,
        )
    };
    let cell = |x, z| {
        [corner(x + 1, z), corner(x, z + 1)]
            .map(|side| Triangle([corner(x, z), side, corner(x + 1, z + 1)]))
    };
    let triangles: Vec<_> = (0..64)
        .flat_map(|index| cell(index % 8, index / 8))
        .collect();
    let (mut rng, mut hits) = (Rng::new(9), 0);
    for _ in 0..3000 {
        let mut point = || {
            vec3!(8, 0, 8) + random_vector(&mut rng, 11.0).with_y(Fixed::new(rng.float(-2.0, 3.0)))
        };
        let (start, end) = (point(), point());
        let shape = Capsule::new(start, start + random_vector(&mut rng, 1.0), fx!(0.5));
        let ours = [
            map.cast_ray(&Segment::new(start, end)),
            map.sweep(shape, end - start),
            map.overlap(shape),
            map.overlap_box(&shape.range_cube()),
        ];
        let all = [
            triangles.cast_ray(&Segment::new(start, end)),
            triangles.sweep(shape, end - start),
            triangles.overlap(shape),
            triangles.overlap_box(&shape.range_cube()),
        ];
        for (ours, all) in ours.into_iter().zip(all) {
            let gap = ours
                .zip(all)
                .map(|(ours, all)| (ours.distance - all.distance).abs());
            assert!(
                gap.map_or(ours == all, |gap| gap <= Fixed::EPSILON),
                "{ours:?} {all:?}"
            );
            hits += usize::from(ours.is_some());
        }
    }
    assert!(hits > 3000, "{hits}");
}

#[test]
fn a_body_walks_over_hills() {
    let heights = heights(64);
    let map = Map::endless([8, 8], fx!(3), &TILES)
        .unwrap()
        .with_heights(&heights, fx!(0.125))
        .unwrap();
    let mut body = standing(&map, vec3!(0, 2, 0));
    for _ in 0..2000 {
        body.walk(&map, vec3!(0.125, 0, -0.0625));
        let above = body.position().y - map.height_at(body.position().into()).unwrap();
        assert!(
            body.on_ground() && Fixed::ZERO <= above && above < fx!(0.05),
            "{body:?}"
        );
    }
    assert_near(
        body.position().with_y(Fixed::ZERO),
        [250.0, 0.0, -125.0],
        0.1,
    );
}
