//! What the converter makes of a model, and what it refuses.

use nds_gx::level::{LevelData, LevelError};
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::level::{Options, Progress, Source};
use nds_gx_assets::mesh::{self, Model};
use serde_json::json;

use crate::common::Rng;
use crate::document::{Document, Triangle, ball, block, paint};
use crate::maze::maze;
use crate::studio::{MAZE, OPTIONS, PIXELS, Studio, camera_at, convert, pixels_off, stage};

fn alone(triangles: &[Triangle], material: serde_json::Value) -> Document {
    let mut level = Document::default();
    let mesh = level.mesh(triangles, material);
    level.place("thing", mesh, [1.0, 0.0, 0.0], 0.0);
    level
}

#[test]
fn full_detail_looks_like_the_same_model_as_a_mesh() {
    let (mut document, folder) = (Document::default(), tempfile::tempdir().unwrap());
    let step = [
        block([0.0; 3], [2.0, 1.0, 1.0]),
        block([0.0, 1.0, 0.0], [1.0, 2.0, 1.0]),
    ]
    .concat();
    let step = document.mesh(&step, paint([0.9, 0.6, 0.2]));
    let scales = [
        [1.0; 3],
        [-1.0, 1.0, 1.0],
        [0.5, 2.0, 1.0],
        [1.25; 3],
        [9.0, 0.25, 9.0],
    ];
    for (index, scale) in scales.into_iter().enumerate() {
        let at = [4.0 * index as f32 - 9.0, -(index as f32) / 2.0, -1.5];
        document.place("step", step, at, 50.0 * index as f32)["scale"] = json!(scale);
    }
    document.place("tilted", step, [0.0, 3.0, 0.0], 0.0)["rotation"] = json!([0.6, 0, 0, 0.8]);
    let camera = camera_at(vec3!(1, 6, 14), Vec3::ZERO);
    let (picture, _) = Studio::new(convert(&document).data()).in_full(&camera, true);

    let model = Model::open(document.write(folder.path())).unwrap();
    let mesh = mesh::convert(&model, &mesh::Options::new()).unwrap();
    let mut lit = Studio::new(MAZE.data());
    lit.draw(&camera, OPTIONS);
    let attr = PolygonAttr::LIT.with_lights(Lights::L0 | Lights::L1);
    // The lights stay from that frame.
    lit.gpu.draw(|frame| {
        frame.set_camera(&camera);
        mesh.data().with_textures(&[]).unwrap().draw_with(
            frame,
            attr,
            &camera,
            &Transform::IDENTITY,
        );
    });
    let off = pixels_off(&picture, &lit.gpu.render());
    assert!(off < PIXELS / 200, "{off}");
}

#[test]
fn the_same_model_gives_the_same_bytes_whatever_its_cameras() {
    let folder = tempfile::tempdir().unwrap();
    let path = maze().write(folder.path());
    let (source, mut steps) = (Source::open(&path, &Options::new()).unwrap(), Vec::new());
    let bytes = source
        .convert_with_progress(|step| steps.push(step))
        .unwrap()
        .to_bytes();
    assert!(bytes == MAZE.to_bytes());
    assert!(
        steps
            .iter()
            .any(|step| matches!(step, Progress::Meshes { done: 4, total: 4 }))
    );

    assert!(source.was_converted_to(&bytes));
    assert!(!source.was_converted_to(&bytes[..bytes.len() - 4]));
    assert!(
        !Source::open(&path, &Options::new().with_scale(2.0))
            .unwrap()
            .was_converted_to(&bytes)
    );
    let mut changed = maze();
    changed.nodes.truncate(changed.nodes.len() - 3);
    assert!(
        !Source::open(changed.write(folder.path()), &Options::new())
            .unwrap()
            .was_converted_to(&bytes)
    );

    let without_cameras = convert(&changed);
    let camera = MAZE.data().camera("along").unwrap();
    let [a, b] = [&*MAZE, &without_cameras].map(|level| Studio::new(level.data()).picture(&camera));
    assert_eq!((a.0.differences(&b.0).count(), a.1), (0, b.1));
}

#[test]
fn copies_share_a_mesh_even_with_their_transforms_applied() {
    let mut level = Document::default();
    for copy in 0..6 {
        let (sine, cosine) = (copy as f32).sin_cos();
        let applied = |[x, y, z]: [f32; 3]| {
            [
                x * cosine + z * sine + 5.0 * copy as f32,
                y,
                z * cosine - x * sine,
            ]
        };
        let shape = block([0.0; 3], [1.0, 2.0, if copy == 5 { 3.1 } else { 3.0 }]);
        let shape: Vec<_> = shape
            .into_iter()
            .map(|triangle| triangle.map(applied))
            .collect();
        let mesh = level.mesh(&shape, paint([0.5; 3]));
        level.place(&format!("copy{copy}"), mesh, [0.0; 3], 0.0);
    }
    let level = convert(&level);
    assert_eq!((level.report().objects(), level.report().meshes()), (6, 2));
    let cube = level.data().object("copy3").unwrap().range_cube();
    assert!(
        (cube.center() - vec3!(14.717, 1, -1.556)).length() < fx!(0.02),
        "{cube:?}"
    );
}

#[test]
fn buried_faces_go_and_backs_are_drawn_only_from_inside() {
    let nested = [block([-2.0; 3], [2.0; 3]), block([-1.0; 3], [1.0; 3])].concat();
    assert_eq!(
        convert(&alone(&nested, paint([0.5; 3])))
            .report()
            .dropped_triangles(),
        12
    );

    let room = convert(&alone(
        &block([-2.0; 3], [2.0; 3]),
        json!({ "doubleSided": true }),
    ));
    let mut studio = Studio::new(room.data());
    for (eye, polygons) in [(vec3!(1, 0, 9), 1), (vec3!(1, 0, 1.9), 5)] {
        studio.draw(&camera_at(eye, vec3!(1, 0, -2)), OPTIONS);
        assert_eq!(studio.gpu.last_frame().budget().stored.polygons, polygons);
    }
}

#[test]
fn an_artists_levels_of_detail_win() {
    let mut level = alone(&ball(1.0, 8), paint([0.5; 3]));
    let coarse = level.mesh(&block([-0.7, 0.3, -0.7], [0.7, 1.7, 0.7]), paint([0.5; 3]));
    level.place("thing_LOD1", coarse, [9.0, 0.0, 0.0], 0.0);
    let level = convert(&level);
    let mut studio = Studio::new(level.data());
    let [near, far] = [vec3!(1, 1, 4), vec3!(1, 1, 99)].map(|eye| {
        let drawn = studio.draw(&camera_at(eye, vec3!(1, 1, 0)), OPTIONS);
        assert_eq!(drawn.objects, 1);
        studio.gpu.last_frame().budget().polygons_sent
    });
    assert!(near > 60 && far <= 6, "{near} and {far}");
}

#[test]
fn a_level_that_cannot_fit_says_what_to_do() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = |level: &Document, options: Options| {
        let source = Source::open(level.write(folder.path()), &options);
        source
            .and_then(|source| source.convert())
            .unwrap_err()
            .to_string()
    };
    let level = alone(&ball(1.0, 5), paint([0.5; 3]));
    for bytes in [500, 1500] {
        let message = refusal(&level, Options::new().with_max_bytes(bytes));
        assert!(
            message.contains("`thing`") && message.contains("decimate"),
            "{message}"
        );
    }
    assert!(refusal(&level, Options::new().with_scale(1e5)).contains("smaller scale"));
    let limited = Options::new().with_mesh_options(|mesh| mesh.with_max_polygons(9));
    assert!(refusal(&level, limited).contains("with_reserve"));
}

#[test]
fn a_damaged_file_is_refused_or_draws_within_the_ram() {
    let (mut rng, mut refused) = (Rng::new(9), 0);
    let camera = MAZE.data().camera("along").unwrap();
    assert_eq!(
        LevelData::parse(&[1, 2, 3]).unwrap_err(),
        LevelError::NotALevel
    );
    for _ in 0..1500 {
        let mut words = MAZE.words().to_vec();
        let index = if rng.one_in(4) {
            rng.below(48)
        } else {
            rng.below(words.len())
        };
        words[index] ^= if rng.one_in(2) {
            rng.u32()
        } else {
            1 << rng.below(32)
        };
        let Ok(data) = LevelData::parse(&words) else {
            refused += 1;
            continue;
        };
        let (vram, mut gpu) = (Vram::new(), Reference::new());
        let level = data.load(&vram, &mut gpu).unwrap();
        gpu.draw(|frame| stage::draw(frame, &level, &camera, OPTIONS));
        assert!(!gpu.last_frame().ram_overflow() && !gpu.last_frame().stack_error());
        assert!(
            data.objects()
                .all(|object| object.name().len() < 4 * words.len())
        );
    }
    assert!((200..1400).contains(&refused), "{refused}");
}
