//! Views of more objects than there is time for.

use std::sync::LazyLock;

use nds_gx::prelude::*;
use nds_gx::reference::Image;
use nds_gx_assets::level::Converted;

use crate::document::{Document, ball, block, paint, quad};
use crate::studio::{OPTIONS, Studio, camera_at, convert};

const SIDE: usize = 64;

/// A blue plain of tiles, with a red tower at its far end.
static PLAIN: LazyLock<Converted> = LazyLock::new(|| {
    let mut level = Document::default();
    let corners = [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]].map(|[x, z]| [x, 0.0, z]);
    let tile = level.mesh(&quad(corners), paint([0.0, 0.0, 1.0]));
    for index in 0..SIDE * SIDE {
        let [x, z] = [index % SIDE, index / SIDE].map(|place| place as f32);
        level.place("tile", tile, [x, 0.0, z], 0.0);
    }
    let tower = level.mesh(&block([0.0; 3], [4.0, 20.0, 4.0]), paint([1.0, 0.0, 0.0]));
    level.place("tower", tower, [30.0, 0.0, 60.0], 0.0);
    convert(&level)
});

fn across() -> Camera {
    camera_at(vec3!(32, 3, 0), vec3!(32, 3, 64))
}

/// The rows in which two pictures differ, from the top.
fn differing_rows(one: &Image, other: &Image) -> Vec<usize> {
    let rows = one.pixels().chunks(256).zip(other.pixels().chunks(256));
    let differing = rows.enumerate().filter(|(_, (a, b))| a != b);
    differing.map(|(row, _)| row).collect()
}

#[test]
fn what_looks_smallest_is_left_out_and_reported() {
    let mut studio = Studio::new(PLAIN.data());
    let (truth, _) = studio.in_full(&across(), false);
    let (picture, drawn) = studio.picture(&across());
    assert!(drawn.objects > 400 && drawn.omitted > 0, "{drawn:?}");
    // The horizon is at row 96. The tower stands above it, and the tiles 21 units away at row 120.
    let rows = differing_rows(&picture, &truth);
    assert!(
        !rows.is_empty() && rows.iter().all(|row| (96..120).contains(row)),
        "{rows:?}"
    );
}

#[test]
fn more_time_reaches_further_until_the_ram_is_full() {
    let mut studio = Studio::new(PLAIN.data());
    let objects = [0, 150_000, 265_000, u32::MAX]
        .map(|ticks| studio.draw(&across(), OPTIONS.with_ticks(ticks)).objects);
    assert!(
        objects[0] >= 20 && objects.is_sorted_by(|a, b| a < b),
        "{objects:?}"
    );
    assert!(studio.gpu.last_frame().budget().stored.vertices > 5000);
}

#[test]
fn any_reserve_is_left_among_many_objects() {
    let mut studio = Studio::new(PLAIN.data());
    for polygons in (0..2048).step_by(150) {
        let options = OPTIONS.with_ticks(u32::MAX);
        studio.draw(&across(), options.with_reserve(polygons, 3 * polygons));
        let stored = studio.gpu.last_frame().budget().stored;
        assert!(stored.polygons + polygons <= 2048 && stored.vertices + 3 * polygons <= 6144);
    }
}

#[test]
fn a_distant_object_can_be_hidden() {
    let mut studio = Studio::new(PLAIN.data());
    let (before, drawn) = studio.picture(&across());
    let tile = PLAIN.data().objects().nth(14 * SIDE + 32).unwrap();
    studio.level.hide(tile).unwrap();
    let rows = differing_rows(&studio.picture(&across()).0, &before);
    assert!(drawn.objects > 400 && rows.contains(&130), "{rows:?}");
}

#[test]
fn full_detail_draws_every_object_of_a_vast_view() {
    let camera = camera_at(vec3!(32, 80, 32.5), vec3!(32, 0, 32));
    let (_, drawn) = Studio::new(PLAIN.data()).in_full(&camera, true);
    assert_eq!(drawn.objects as usize, SIDE * SIDE + 1);
}

#[test]
fn plain_objects_all_keep_their_detail_while_there_is_time() {
    let mut level = Document::default();
    let pebble = level.mesh(&ball(0.45, 3), paint([1.0, 1.0, 0.0]));
    for index in 0..100 {
        let [x, z] = [index % 10, index / 10].map(|place| place as f32);
        level.place("pebble", pebble, [x, 0.0, z], 0.0);
    }
    let level = convert(&level);
    let camera = camera_at(vec3!(4.5, 11, 5), vec3!(4.5, 0, 4.5));
    let (_, drawn) = Studio::new(level.data()).picture(&camera);
    assert_eq!((drawn.objects, drawn.simplified), (100, 0));
}
