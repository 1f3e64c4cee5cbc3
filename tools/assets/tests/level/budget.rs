//! The level takes what it is left, and no more.

use nds_gx::display::{Bank, Pass, TwoPass};
use nds_gx::hw::Banks;
use nds_gx::prelude::*;
use nds_gx_assets::mesh::{self, Model};

use crate::common::Rng;
use crate::document::{Document, ball, paint};
use crate::studio::{MAZE, OPTIONS, PIXELS, Studio, camera_at, pixels_off, seeded_camera, stage};

fn above() -> Camera {
    MAZE.data().camera("above").unwrap()
}

#[test]
fn any_reserve_is_left_from_any_camera() {
    let (mut studio, mut rng) = (Studio::new(MAZE.data()), Rng::new(2));
    for _ in 0..400 {
        let (polygons, vertices) = (rng.range(0..=2048) as u16, rng.range(0..=6144) as u16);
        let options = OPTIONS
            .with_reserve(polygons, vertices)
            .with_occlusion(rng.one_in(2));
        studio.draw(
            &seeded_camera(&mut rng, &MAZE.data()),
            options.with_ticks(u32::MAX),
        );
        let stored = studio.gpu.last_frame().budget().stored;
        assert!(stored.polygons + polygons <= 2048 && stored.vertices + vertices <= 6144);
    }
    assert_eq!(studio.gpu.findings(), []);
}

#[test]
fn detail_goes_before_any_object_does() {
    let mut studio = Studio::new(MAZE.data());
    let (truth, all) = studio.in_full(&above(), true);
    let (picture, drawn) = studio.picture(&above());
    assert!(
        drawn.simplified > 20 && drawn.omitted == 0 && drawn.objects == all.objects,
        "{drawn:?}"
    );
    assert!(pixels_off(&picture, &truth) < PIXELS / 20);

    let starved = studio.draw(&above(), OPTIONS.with_ticks(u32::MAX).with_reserve(1950, 0));
    assert!(starved.omitted > 0 && starved.objects > 0);
    assert_eq!(starved.objects + starved.omitted, all.objects);
}

#[test]
fn less_time_means_fewer_commands_and_the_same_objects() {
    let mut studio = Studio::new(MAZE.data());
    let [(slow, many), (fast, few)] = [u32::MAX, 190_000].map(|ticks| {
        let drawn = studio.draw(&above(), OPTIONS.with_occlusion(false).with_ticks(ticks));
        (drawn, studio.gpu.last_frame().budget().fifo_words)
    });
    assert_eq!(fast.objects, slow.objects);
    assert!(3 * few < 2 * many, "{few} and {many}");
}

#[test]
fn a_trembling_camera_makes_nothing_flicker() {
    let mut studio = Studio::new(MAZE.data());
    for z in 0..8 {
        let mut sent = |frame: i32| {
            let eye = Vec3::new(
                fx!(20),
                fx!(12),
                Fixed::from_int(30 + z) + fx!(0.02) * (frame % 2),
            );
            studio.draw(
                &camera_at(eye, vec3!(20, 0, 10)),
                OPTIONS.with_occlusion(false),
            );
            studio.gpu.last_frame().budget().polygons_sent
        };
        let counts: Vec<_> = (0..10).map(&mut sent).collect();
        assert!(
            counts[8].abs_diff(counts[9]) <= counts[9] / 50,
            "{counts:?}"
        );
    }
}

#[test]
fn the_games_meshes_come_first_unless_they_are_hidden() {
    let (mut document, folder) = (Document::default(), tempfile::tempdir().unwrap());
    let ball = document.mesh(&ball(1.0, 12), paint([0.0, 1.0, 0.0]));
    document.place("ball", ball, [0.0; 3], 0.0);
    let model = Model::open(document.write(folder.path())).unwrap();
    let converted = mesh::convert(&model, &mesh::Options::new()).unwrap();
    let mesh = converted.data().with_textures(&[]).unwrap();

    let Studio { level, mut gpu, .. } = Studio::new(MAZE.data());
    let camera = camera_at(vec3!(4, 2, -6), vec3!(4, 2, 0));
    gpu.draw(|frame| {
        frame.set_camera(&camera);
        let view = level.view(&camera);
        assert!(!view.draw_mesh(frame, &mesh, &Transform::at(vec3!(4, 0.5, 4))));
        let in_front = Transform::at(vec3!(4, 0.5, -2));
        let count = (0..40)
            .filter(|_| view.draw_mesh(frame, &mesh, &in_front))
            .count();
        assert!((8..40).contains(&count), "{count}");
        assert!(view.draw_level(frame).objects > 0);
    });
    assert!(!gpu.last_frame().ram_overflow());
}

#[test]
fn two_passes_hold_more_than_one_and_look_better() {
    let mut ds = System::simulated();
    ds.gpu
        .set_banks(Banks::ALL.without(Bank::C).without(Bank::D));
    ds.gpu.configure(&stage::settings(&above()));
    let vram = Vram::new();
    let level = MAZE.data().load(&vram, &mut ds.gpu).unwrap();
    let two_pass = TwoPass::new(&mut ds.gpu, [Bank::C, Bank::D]).unwrap();
    let mut polygons = 0;
    two_pass.draw(&mut ds.gpu, |frame, pass| {
        assert_eq!(
            stage::draw(frame, &level, &pass.camera(&above()), OPTIONS).omitted,
            0
        );
        polygons += frame.ram_count().polygons;
    });
    ds.gpu.wait_for_blanking();
    assert!(polygons > 2048, "{polygons}");
    let mut studio = Studio::new(MAZE.data());
    let (truth, _) = studio.in_full(&above(), false);
    let (one, two) = (
        pixels_off(&studio.picture(&above()).0, &truth),
        pixels_off(&ds.screens().top, &truth),
    );
    assert!(two < one, "{two} pixels off, and {one} in one pass");
}

#[test]
fn an_object_across_the_middle_has_the_same_detail_in_both_passes() {
    let mut document = Document::default();
    let ball = document.mesh(&ball(1.0, 8), paint([0.0, 1.0, 0.0]));
    document.place("ball", ball, [0.0, -1.0, 0.0], 0.0);
    let level = crate::studio::convert(&document);
    let (mut studio, camera) = (
        Studio::new(level.data()),
        camera_at(vec3!(0, 0, 3), Vec3::ZERO),
    );
    assert_eq!(
        studio
            .draw(&Pass::RIGHT.camera(&camera), OPTIONS)
            .simplified,
        0
    );
    assert_eq!(
        studio
            .draw(&Pass::LEFT.camera(&camera), OPTIONS.with_reserve(1940, 0))
            .simplified,
        1
    );
    assert_eq!(
        studio
            .draw(&Pass::RIGHT.camera(&camera), OPTIONS)
            .simplified,
        1
    );
}
