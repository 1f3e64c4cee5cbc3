//! Tiles at different levels of detail leave no crack between them.

use std::f64::consts::PI;

use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::mesh::{Converted, Options};

use crate::camera_at;
use crate::common::Rng;
use crate::pictures::Picture;
use crate::shapes::{Obj, hills};

/// At this size a tile's lists need no scale, whose rounding would part even full tiles.
const SCALE: f64 = 511.0 / 64.0;

/// The pixels that show the background through floors of tiles, each at a random level.
/// `axes` lead from a tile to its neighbours.
fn cracks(tiles: &[&Converted], [across, along]: [Vec3; 2]) -> usize {
    let meshes: Vec<_> = tiles
        .iter()
        .map(|tile| tile.data().with_textures(&[]).unwrap())
        .collect();
    let (mut gpu, mut rng) = (Reference::new(), Rng::new(3));
    gpu.lift_ram_limits();
    let mut floor = |turn: i32| {
        let eye =
            Mat3::from_rotation_y(Angle::from_degrees(turn)).transform_vector(vec3!(0, 28, 16));
        let picture = Picture::of(&mut gpu, &camera_at(eye, Vec3::ZERO), |frame, view| {
            for (x, z) in (-3..=3).flat_map(|x| (-3..=3).map(move |z| (x, z))) {
                let mesh = &meshes[rng.below(meshes.len())];
                let level = rng.below(mesh.data().level_count());
                mesh.draw_level(
                    frame,
                    PolygonAttr::LIT,
                    view,
                    &Transform::at((across * x + along * z) * Fixed::new(SCALE)),
                    level,
                );
            }
        });
        picture.0.len() - picture.covered()
    };
    (0..360).step_by(37).map(&mut floor).sum()
}

/// What the rasteriser leaves out of ten pictures even between exact neighbours.
const PINHOLES: usize = 4;

const SQUARE: [Vec3; 2] = [vec3!(2, 0, 0), vec3!(0, 0, 2)];

#[track_caller]
fn assert_no_cracks(tile: &Obj, axes: [Vec3; 2], most_polygons: u32) {
    let options = Options::new().with_scale(SCALE);
    let tile = tile.convert(&options.with_detail_levels(true)).unwrap();
    let coarsest = tile.data().level(tile.data().level_count() - 1).unwrap();
    assert!(
        coarsest.polygon_count() <= most_polygons,
        "{}",
        tile.report()
    );
    let cracks = cracks(&[&tile], axes);
    assert!(cracks <= PINHOLES, "{cracks}");
}

#[test]
fn sheets_keep_their_rims() {
    assert_no_cracks(&Obj::default().terrain(8, hills), SQUARE, 50);
    let mound = |u: f64, v: f64| 0.4 * (PI * u).sin() * (PI * v).sin();
    assert_no_cracks(&Obj::default().terrain(8, mound), SQUARE, 50);
}

#[test]
fn a_sheet_that_is_not_square_to_the_axes_keeps_its_rim() {
    let diamond = Obj::default().grid([8; 2], |u, v| {
        [2.0 * (u + v - 1.0), hills(u, v), 2.0 * (v - u), u, v]
    });
    assert_no_cracks(&diamond, [vec3!(2, 0, -2), vec3!(2, 0, 2)], 50);
}

#[test]
fn a_hexagonal_sheet_keeps_its_rim() {
    let spokes = [[2.0, 0.0], [-1.0, 2.0], [-1.0, -2.0], [2.0, 0.0]];
    let hexagon = spokes.windows(2).fold(Obj::default(), |obj, pair| {
        obj.grid([4; 2], |u, v| {
            let [x, z] = [0, 1].map(|axis| pair[0][axis] * u + pair[1][axis] * v);
            [x, hills(x / 3.0, z / 4.0 - x / 6.0), z, u, v]
        })
    });
    assert_no_cracks(&hexagon, [vec3!(3, 0, 2), vec3!(0, 0, 4)], 40);
}

#[test]
fn a_solid_tile_covers_any_step_with_few_polygons() {
    let mut slab = Obj::default().terrain(8, hills);
    for side in 0..4 {
        slab = slab.grid([8, 1], |along, down| {
            let (u, v) = [
                (along, 1.0),
                (1.0, 1.0 - along),
                (1.0 - along, 0.0),
                (0.0, along),
            ][side];
            [
                2.0 * u - 1.0,
                hills(u, v) * (1.0 - down),
                2.0 * v - 1.0,
                u,
                v,
            ]
        });
    }
    assert_no_cracks(&slab, SQUARE, 8);
}

#[test]
fn a_budget_opens_a_seam_only_if_it_must() {
    let tile = Obj::default().terrain(8, hills);
    let options = Options::new().with_scale(SCALE);
    let fitted = |most| {
        tile.convert(&options.clone().with_max_polygons(most))
            .unwrap()
    };
    let (full, roomy, tight) = (fitted(1000), fitted(50), fitted(8));
    assert!(cracks(&[&full, &roomy], SQUARE) <= PINHOLES);
    assert!(tight.report().polygons() <= 8);
    assert!(cracks(&[&full, &tight], SQUARE) > 100 * PINHOLES);
}
