//! Walls that are built of tiles look like one wall, and hide like one.

use nds_gx::prelude::*;

use crate::common::Rng;
use crate::document::{Document, Triangle, block, paint};
use crate::studio::{Studio, camera_at, convert};

fn wall() -> Vec<Triangle> {
    block([-2.0, 0.0, -0.25], [2.0, 4.0, 0.25])
}

/// So many tiles along x, from the origin.
fn row(level: &mut Document, tiles: usize) -> usize {
    let mesh = level.mesh(&wall(), paint([0.9; 3]));
    for tile in 0..tiles {
        level.place("wall", mesh, [4.0 * tile as f32 + 2.0, 0.0, 0.0], 0.0);
    }
    mesh
}

#[test]
fn no_line_shows_where_tiles_meet() {
    let mut level = Document::default();
    row(&mut level, 20);
    let level = convert(&level);
    let (mut studio, mut rng) = (Studio::new(level.data()), Rng::new(3));
    for _ in 0..40 {
        let mut near_middle = || Fixed::new(rng.float(38.0, 42.0));
        let eye = vec3!(0, 2.2, 5).with_x(near_middle());
        let camera = camera_at(eye, vec3!(0, 1.8, 0).with_x(near_middle()));
        let (picture, _) = studio.picture(&camera);
        // The wall is flat, and fills these rows.
        let band = &picture.pixels()[90 * 256..100 * 256];
        let greys: Vec<_> = band.iter().map(|pixel| pixel.to_rgba8()[1]).collect();
        let contrast = greys.iter().max().unwrap() - greys.iter().min().unwrap();
        assert!(contrast <= 32, "{contrast} from {eye:?}");
    }
}

#[test]
fn a_long_wall_is_a_few_occluders() {
    let mut level = Document::default();
    row(&mut level, 40);
    let level = convert(&level);
    let camera = camera_at(vec3!(80, 2, 5), vec3!(80, 2, 0));
    let (_, drawn) = Studio::new(level.data()).picture(&camera);
    assert!(
        level.report().occluders() <= 4 && drawn.occluders > 0,
        "{}",
        level.report()
    );
}

#[test]
fn a_wall_that_meets_another_hides_from_beside_that_one() {
    let mut level = Document::default();
    let mesh = row(&mut level, 10);
    for z in [2.0, 6.0] {
        level.place("partition", mesh, [12.0, 0.0, z], 90.0);
    }
    let level = convert(&level);
    let (studio, camera) = (
        Studio::new(level.data()),
        camera_at(vec3!(20, 2, 4), vec3!(0, 2, 4)),
    );
    let behind = RangeCube::around(vec3!(8, 2, 4), Vec3::ONE);
    assert!(!studio.level.view(&camera).is_visible(&behind));
}
