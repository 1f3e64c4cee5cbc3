//! Rays, against every triangle of the map.

use nds_gx::cull::{Segment, Triangle};
use nds_gx::ground::{Map, WorldPoint};
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenario::{Land, cases, vector};

const REACH: i32 = 14;

fn triangles_near_the_origin(land: &Land) -> Vec<Triangle> {
    let corner = |column: i32, row: i32| {
        let [x, z] = [column, row].map(|along| f64::from(along) * land.cell);
        // A finite map's far edges belong to no cell.
        let height = land.height(x, z).or(land.height(x - 1e-9, z));
        let height = height
            .or(land.height(x, z - 1e-9))
            .or(land.height(x - 1e-9, z - 1e-9));
        Some(vector([x, height?, z]))
    };
    let halves = |x, z| {
        let [a, b, c, d] = [
            corner(x, z)?,
            corner(x + 1, z)?,
            corner(x + 1, z + 1)?,
            corner(x, z + 1)?,
        ];
        Some([Triangle([a, b, c]), Triangle([a, d, c])])
    };
    let cells = (-REACH..REACH).flat_map(|x| (-REACH..REACH).map(move |z| (x, z)));
    cells.filter_map(|(x, z)| halves(x, z)).flatten().collect()
}

#[test]
fn the_first_hit_is_that_of_all_the_triangles() {
    let mut hits = 0;
    for seed in cases(60) {
        let mut rng = Rng::new(seed);
        let land = Land::random(&mut rng, seed % 4 > 0, seed % 2 > 0);
        let (map, triangles) = (land.map(), triangles_near_the_origin(&land));
        for _ in 0..60 {
            // On the grid, segments run along edges and through corners.
            let on_grid = rng.one_in(2);
            let [start, mut end] = [0; 2].map(|_| {
                let at = [13.0, 1.5, 13.0].map(|reach| rng.float(-reach, reach));
                vector(at.map(|along| if on_grid { along.round() } else { along } * land.cell))
            });
            match rng.below(6) {
                0 => (end.x, end.z) = (start.x, start.z),
                1 => end.x = start.x,
                2 => end.y = start.y,
                _ => {}
            }
            let segment = Segment::new(start, end);
            let expected = segment.hit(&&triangles[..]);
            assert_eq!(segment.hit(&map), expected, "seed {seed}: {segment:?}");

            let from_start = map.hit(start.into(), &Segment::new(Vec3::ZERO, end - start));
            let found = from_start.map(|(_, surface)| surface.point);
            assert_eq!(found, expected.map(|hit| hit.point().into()), "seed {seed}");
            if let (Some((_, surface)), false) = (from_start, on_grid) {
                let below = map.surface_at(surface.point).unwrap();
                hits += usize::from((below.normal, below.tile) == (surface.normal, surface.tile));
            }
        }
    }
    assert!(hits > 450, "{hits}");
}

#[test]
fn the_longest_segments_at_the_ends_of_the_world() {
    let diagonal = Segment::new(Vec3::splat(Fixed::MAX), Vec3::splat(Fixed::MIN));
    let endless = Map::endless([1, 1], fx!(0.0625), &[3]).unwrap();
    let finite = Map::finite([1, 1], fx!(64), &[3]).unwrap();
    for x in [i32::MIN, i32::MAX] {
        let origin = WorldPoint::from_units(x, 0, x);
        let (hit, surface) = endless.hit(origin, &diagonal).unwrap();
        assert!(hit.point().length() < fx!(0.001) && surface.tile == 3);
        assert_eq!(finite.hit(origin, &diagonal), None);
        assert_eq!(
            endless.hit(WorldPoint::from_units(0, x, 0), &diagonal),
            None
        );
    }
}
