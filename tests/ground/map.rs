//! Queries on a map, and the refusal of bad ones.

use nds_gx::ground::{Atlas, DepthCue, Detail, Ground, GroundError, Map, PaletteFog, WorldPoint};
use nds_gx::gx::{TextureAddress, TextureParams, TextureSize};
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenario::{Land, cases, floats, place, vector};

#[test]
fn heights_normals_and_tiles_are_those_of_the_triangles() {
    for seed in cases(200) {
        let mut rng = Rng::new(seed);
        let land = Land::random(&mut rng, seed % 4 > 0, seed % 2 > 0);
        let far = if land.endless {
            rng.range(-1 << 30..=1 << 30)
        } else {
            0
        };
        for _ in 0..100 {
            let offset = vector([0; 3].map(|_| rng.float(-5.0, 45.0) * land.cell));
            let point = WorldPoint::from_units(far, 0, -far) + offset;
            let [x, _, z] = place(point);
            let surface = land.map().surface_at(point);
            assert_eq!(
                surface.map(|surface| surface.tile),
                land.tile(x, z),
                "seed {seed}"
            );
            assert_eq!(land.map().height_at(point).is_some(), surface.is_some());
            let (Some(surface), Some(height)) = (surface, land.height(x, z)) else {
                continue;
            };
            assert_eq!(land.map().height_at(point), Some(surface.point.height()));
            assert!(
                (surface.point.height().to_f64() - height).abs() < 3e-4,
                "seed {seed}"
            );

            // A step towards the middle of the triangle stays in it, at right angles to the normal.
            let [s, t] = [x, z].map(|along| (along / land.cell).rem_euclid(1.0));
            let middle = if s >= t { [0.7, 0.3] } else { [0.3, 0.7] };
            let (dx, dz) = ((middle[0] - s) * land.cell, (middle[1] - t) * land.cell);
            let dy = land.height(x + dx, z + dz).unwrap() - height;
            let [nx, ny, nz] = floats(surface.normal);
            assert!(
                (nx * dx + ny * dy + nz * dz).abs() < 1e-3 * land.cell,
                "seed {seed}"
            );
            assert!(ny > 0.0 && (surface.normal.length() - fx!(1)).abs() < fx!(0.001));
        }
    }
}

#[test]
fn a_finite_map_holds_its_low_edges_only() {
    let map = Map::finite([2, 1], fx!(3), &[4, 5]).unwrap();
    let tile = |x, z| {
        map.surface_at(Vec3::from_bits([x, 0, z]).into())
            .map(|at| at.tile)
    };
    assert_eq!(
        [tile(0, 0), tile(6 * 4096 - 1, 3 * 4096 - 1)],
        [Some(4), Some(5)]
    );
    assert_eq!(
        [
            tile(-1, 0),
            tile(0, -1),
            tile(6 * 4096, 0),
            tile(0, 3 * 4096)
        ],
        [None; 4]
    );
    assert_eq!(
        map.height_at(WorldPoint::from_units(i32::MIN, 0, i32::MAX)),
        None
    );
}

#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T, GroundError>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn bad_maps_are_refused() {
    refused(Map::finite([0, 1], fx!(1), &[]), "1 to 4096");
    refused(Map::endless([4097, 1], fx!(1), &[0; 4097]), "1 to 4096");
    refused(Map::finite([1, 1], fx!(0), &[0]), "1/16 to 64");
    refused(Map::finite([1, 1], fx!(65), &[0]), "1/16 to 64");
    refused(Map::finite([2, 2], fx!(1), &[0; 3]), "4 cells but 3 tiles");
    let map = Map::finite([2, 2], fx!(1), &[0; 4]).unwrap();
    refused(
        map.with_heights(&[0; 4], fx!(1)),
        "9 vertices but 4 heights",
    );
    refused(map.with_heights(&[0; 9], fx!(0)), "height step");
    refused(map.with_heights(&[i16::MIN; 9], fx!(0.2)), "within 4096");
}

#[test]
fn bad_grounds_are_refused() {
    let side = TextureSize::S16;
    let texture = TextureParams::new(TextureAddress::ZERO, TextureFormat::Direct, side, side);
    let atlas = |tile_size| Atlas::from_binding(texture.into(), tile_size);
    for size in [0, 6, 32] {
        refused(atlas(size), "power of two");
    }
    let ground = || Ground::new(Map::finite([6, 1], fx!(1), &[0, 0, 4, 0, 0, 0]).unwrap());
    refused(
        ground().with_atlas(atlas(8).unwrap()),
        "tile 4, but the atlas has only 4",
    );
    refused(
        ground().with_overview(atlas(4).unwrap()),
        "a tile for each cell",
    );
    let beyond = |depths: &[Fixed]| {
        depths.iter().try_fold(ground(), |ground, &at| {
            ground.with_atlas_beyond(at, atlas(2)?)
        })
    };
    refused(beyond(&[fx!(2), fx!(2)]), "rise");
    refused(beyond(&[fx!(1), fx!(2), fx!(3), fx!(4)]), "at most 3");

    let merged = Detail::UNIFORM.with_merges(&[fx!(5)]).unwrap();
    refused(ground().with_detail(merged), "multiples of 2");
    refused(merged.with_splits(&[fx!(6)]), "rise");
    refused(merged.with_splits(&[fx!(1), fx!(2)]), "rise");
    refused(merged.with_splits(&[fx!(0)]), "positive");
    refused(merged.with_splits(&[fx!(1); 5]), "at most 4");
    refused(merged.with_merges(&[fx!(1); 6]), "at most 5");
}

#[test]
fn bad_fogs_are_refused() {
    refused(DepthCue::new(Rgb15::RED, fx!(2), fx!(2)), "start < end");
    refused(DepthCue::new(Rgb15::RED, fx!(-1), fx!(2)), "0 <= start");
    let cue = DepthCue::new(Rgb15::RED, fx!(1), fx!(2)).unwrap();
    for (colors, copies) in [(16, 1), (16, 6), (16, 64), (0, 4), (u32::MAX, 2)] {
        refused(PaletteFog::new(cue, colors, copies), "copies");
    }
    let fog = PaletteFog::new(cue, 4, 4).unwrap();
    refused(fog.blend(&[0; 5], &mut [0; 16]), "8 colours");
    refused(fog.blend(&[0; 2], &mut [0; 15]), "16 words");
}
