//! A cached ground against the same ground drawn afresh.

use nds_gx::ground::{
    CachedGround, DepthCue, Detail, FirstPerson, Ground, GroundChunk, GroundStats, PaletteFog,
    WorldPoint,
};
use nds_gx::gx::TextureBinding;
use nds_gx::prelude::*;
use nds_gx::reference::{Problem, Reference, ScreenVertex};

use crate::common::Rng;
use crate::picture::{engine, load, load_tiles, varied_ground};
use crate::scenario::{Land, cases, degrees, vector};

type Stored = Vec<(Vec<ScreenVertex>, TextureBinding, PolygonAttr)>;

fn stored(
    gpu: &mut Reference,
    camera: &FirstPerson,
    draw: impl FnOnce(&mut Frame<Reference>) -> GroundStats,
) -> (Stored, GroundStats) {
    let stats = gpu.draw(|frame| {
        frame.set_camera(&camera.view().camera);
        frame.set_light(LightId::L0, normal!(1, -2, 1), Rgb15::WHITE);
        draw(frame)
    });
    let polygons = gpu.last_frame().polygons().iter();
    let polygons = polygons.map(|it| (it.vertices().to_vec(), it.texture(), it.attr()));
    (polygons.collect(), stats)
}

/// Mostly a small step and turn, and now and then a leap, or a step back to where it has been.
fn wander(camera: &mut FirstPerson, rng: &mut Rng, land: &Land) {
    let stride = if rng.one_in(10) { 30.0 } else { 1.5 } * land.cell;
    camera.position += vector([rng.float(-stride, stride), 0.0, rng.float(-stride, stride)]);
    camera.turn(degrees(rng, -20.0, 20.0));
    if land.endless && rng.one_in(12) {
        let [x, z] = [(); 2].map(|()| rng.pick(&[0, 16_384, 65_536, -2_000_000_000]));
        camera.position = WorldPoint::from_units(x, 0, z).with_height(camera.position.height());
    }
}

#[test]
fn every_frame_of_a_flight_stores_what_the_ground_itself_does() {
    let (mut polygons, mut reused, mut reduced) = (0, 0, 0);
    let mut chunks = vec![GroundChunk::EMPTY; 400];
    for seed in cases(120) {
        let (mut rng, mut gpu) = (Rng::new(seed), engine());
        let mut land = Land::random(&mut rng, seed % 20 > 0, seed / 8 % 3 > 0);
        if seed % 10 == 1 {
            land.reshape([168, 8]);
        }
        let mut ground = varied_ground(&mut gpu, &mut rng, &land, seed % 10 == 1);
        let depth = |cells: f64| Fixed::new(cells * land.cell);
        if rng.one_in(3) {
            let cue = DepthCue::new(Rgb15::WHITE, depth(2.0), depth(20.0)).unwrap();
            ground = ground.with_palette_fog(PaletteFog::new(cue, 16, 8).unwrap());
        }
        if rng.one_in(3) && land.size[0] <= 64 {
            let overview = load(&mut gpu, 2, 2, |column, row| (column + row) as u8 % 16);
            ground = ground.with_overview(overview).unwrap();
        }
        if rng.one_in(3) {
            let smallest = load_tiles(&mut gpu, 3, 4);
            ground = ground.with_atlas_beyond(depth(9.0), smallest).unwrap();
        }
        if rng.one_in(4) {
            let detail = land.detail(&mut rng).with_budget(rng.pick(&[0, 60, 300]));
            ground = ground.with_detail(detail).unwrap();
        }
        let room = rng.pick(&[0, 1, 7, 400, 400, 400, 400]);
        let mut cached = CachedGround::new(ground.clone(), &mut chunks[..room]);
        let mut camera = land.camera(&mut rng, seed, if seed % 10 == 1 { 90.0 } else { 16.0 });
        for number in 0..10 {
            let view = camera.view();
            let (expected, fresh) = stored(&mut gpu, &camera, |frame| ground.draw(frame, &view));
            let (found, kept) = stored(&mut gpu, &camera, |frame| cached.draw(frame, &view));
            assert!(found == expected, "seed {seed}, frame {number}");
            assert!(kept.polygons >= fresh.polygons && kept.reduced == fresh.reduced);
            let is_misuse = |problem| matches!(problem, Problem::TextureChangeInList);
            assert!(
                !gpu.command_findings()
                    .into_iter()
                    .any(|it| is_misuse(it.problem))
            );
            polygons += found.len();
            reused += u32::from(kept.built > 0 && kept.built < kept.quads / 2);
            reduced += u32::from(kept.reduced);
            wander(&mut camera, &mut rng, &land);
        }
    }
    assert!(
        polygons > 50_000 && reused > 80 && reduced > 30,
        "{polygons}, {reused}, {reduced}"
    );
}

#[test]
fn only_what_comes_into_view_is_built() {
    let (mut rng, mut gpu) = (Rng::new(1), engine());
    let mut land = Land::random(&mut rng, true, true);
    land.reshape([64, 64]);
    let depth = |cells: f64| Fixed::new(cells * land.cell);
    let detail = Detail::UNIFORM
        .with_merges(&[depth(18.0), depth(32.0)])
        .unwrap();
    let ground = Ground::new(land.map()).with_detail(detail).unwrap();
    let mut camera = FirstPerson::new(Angle::from_degrees(60), depth(0.5), depth(60.0));
    camera.position += Vec3::Y * depth(3.0);

    let mut chunks = vec![GroundChunk::EMPTY; 192];
    let mut cached = CachedGround::new(ground.clone(), &mut chunks);
    let mut draw = |cached: &mut CachedGround, camera: &FirstPerson| {
        gpu.draw(|frame| cached.draw(frame, &camera.view()))
    };
    let first = draw(&mut cached, &camera);
    assert!(first.quads > 500 && first.built == first.quads, "{first:?}");
    assert_eq!(draw(&mut cached, &camera).built, 0);
    let mut built = 0;
    for _ in 0..200 {
        camera.advance(Vec3::Z * depth(-0.15));
        camera.turn(Angle::from_degrees(1));
        let stats = draw(&mut cached, &camera);
        assert!(stats.built < stats.quads / 3, "{stats:?}");
        built += stats.built;
    }
    assert!(built / 200 < first.quads / 10, "{built}");
    cached.set_ground(ground);
    let afresh = draw(&mut cached, &camera);
    assert_eq!(afresh.built, afresh.quads);
}
