//! Every vertex is near where glTF puts it. `NDSGX_POSES` sets how many poses of a clip are tried.

use std::fs;

use nds_gx::animation::{AnimatedData, AnimatedMesh, Clip, Pose};
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::mesh::{self, Converted, Model, Options};

use crate::common::shared;
use crate::oracle::{Oracle, Point};
use crate::surface::{Surface, distance};
use crate::{convert, load, rigs};

fn without_textures() -> Options {
    Options::new().with_texture_size(128, 128)
}

/// Runs `work` on the mesh, with blank textures.
fn with_mesh<R>(data: AnimatedData, work: impl FnOnce(&AnimatedMesh) -> R) -> R {
    let blank = TextureData::new(TextureFormat::Palette4, 128, 128, &[0; 1024], &[0; 2]);
    let vram = Vram::new();
    let texture = vram.load(&mut Reference::new(), blank).unwrap();
    let textures = vec![texture; data.mesh().texture_sizes().len()];
    work(&data.with_textures(&textures).unwrap())
}

fn size_of(points: &[Point]) -> f64 {
    let side = |axis: usize| {
        let along = || points.iter().map(|point| point[axis]);
        along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min)
    };
    side(0).max(side(1)).max(side(2))
}

/// The furthest that a vertex of the model is from one that is drawn, or the other way round, as
/// a share of the model's size. Only vertices that lie together at rest are compared.
fn worst_error(oracle: &Oracle, file: &Converted, poses: usize) -> f64 {
    let poses = std::env::var("NDSGX_POSES").map_or(poses, |text| text.parse().unwrap());
    let (data, rest) = (file.animated_data().unwrap(), oracle.vertices("", 0.));
    let size = size_of(&rest);
    with_mesh(data, |mesh| {
        let (drawn, mut pairs) = (Surface::of(mesh, &Pose::rest()).points, Vec::new());
        for (vertex, &exact) in rest.iter().enumerate() {
            let near = drawn
                .iter()
                .enumerate()
                .filter(|&(_, &point)| distance(point, exact) < size * 0.002);
            pairs.extend(near.map(|(corner, _)| (vertex, corner)));
        }
        let mut worst = 0.;
        for (name, length) in oracle.clips() {
            let clip = data
                .find_clip(name)
                .or(data.find_clip(name.trim_end_matches(".md5anim")));
            let Ok(clip) = clip else { continue };
            for step in 0..poses {
                let time = clip.duration() * Fixed::new((step as f64 + 0.37) / poses as f64);
                let seconds = time.to_f64() / f64::from(Clip::FRAMES_PER_SECOND);
                assert!(
                    (clip.duration().to_f64() / 60. - length).abs() < 1e-4,
                    "{name}"
                );
                let (exact, played) = (
                    oracle.vertices(name, seconds),
                    Surface::of(mesh, &Pose::at(clip, time)).points,
                );
                let mut gaps = vec![f64::INFINITY; exact.len() + played.len()];
                for &(vertex, corner) in &pairs {
                    let gap = distance(exact[vertex], played[corner]) / size;
                    for place in [vertex, exact.len() + corner] {
                        gaps[place] = gaps[place].min(gap);
                    }
                }
                worst = gaps.into_iter().fold(worst, f64::max);
            }
        }
        assert!(worst > 0., "no clip was played");
        worst
    })
}

#[test]
fn real_characters_stay_within_their_errors() {
    let cases = [
        ("robot/robot.glb", 0.005, 16),
        ("soldier/soldier.glb", 0.005, 4),
        ("platformer/character.glb", 0.005, 16),
        ("knight.glb", 0.02, 1),
    ];
    for (name, limit, poses) in cases {
        let Some(path) = shared(&format!("models/animated/{name}")) else {
            return;
        };
        let file = mesh::convert(&Model::open(&path).unwrap(), &without_textures()).unwrap();
        let oracle = Oracle::new(&fs::read(&path).unwrap());
        assert_eq!(
            file.animated_data().unwrap().clips().len(),
            oracle.clips().len()
        );
        let error = worst_error(&oracle, &file, poses);
        let reported = file.report().animation().unwrap().worst_error();
        println!(
            "{name}: {:.3}%, reported as {:.3}%",
            100. * error,
            100. * reported
        );
        assert!(
            error <= limit && error <= 1.2 * reported,
            "{name}: {error}, reported as {reported}"
        );
    }
}

#[test]
fn the_robot_is_small_and_moves_alike_from_md5() {
    let Some(folder) = shared("models/animated/robot") else {
        return;
    };
    let [gltf, md5] = ["robot.glb", "Robot.md5mesh"].map(|name| {
        mesh::convert(
            &Model::open(folder.join(name)).unwrap(),
            &without_textures(),
        )
        .unwrap()
    });
    assert!(gltf.to_bytes().len() <= 20_000, "{}", gltf.report());
    let names = md5.animated_data().unwrap().clip_names();
    assert_eq!(Vec::from_iter(names), ["Walk", "Wave"]);
    let oracle = Oracle::new(&fs::read(folder.join("robot.glb")).unwrap());
    let error = worst_error(&oracle, &md5, 16);
    assert!(error <= 0.005, "{error}");
}

#[test]
fn every_kind_of_key_and_skin_is_followed() {
    let options = Options::new().with_weight_error(0.002);
    let cases = [
        ("crane", rigs::crane(), 0.005),
        ("few joints", rigs::tentacle(4), 0.005),
        // Rounding adds up along a chain, and this one is 70 joints long.
        ("more joints than slots", rigs::tentacle(70), 0.01),
        ("crooked", rigs::crooked(), 0.005),
        ("telescope", rigs::telescope(), 0.005),
    ];
    for (name, glb, limit) in cases {
        let error = worst_error(&Oracle::new(&glb.to_bytes()), &convert(&glb, &options), 24);
        assert!(error <= limit, "{name}: {error}");
    }
}

#[test]
fn larger_errors_buy_fewer_keys_and_matrices() {
    let mut glb = rigs::tentacle(4);
    let wobble = Vec::from_iter((0..=120).map(|key| 40. * (key as f32 / 10.).sin()));
    glb.swing("wobble", 1, 2, 2., &wobble);
    let [fine, coarse] = [0.0005, 0.02].map(|share| {
        let file = convert(
            &glb,
            &Options::new()
                .with_key_error(share)
                .with_weight_error(share),
        );
        let error = worst_error(&Oracle::new(&glb.to_bytes()), &file, 24);
        assert!(
            error <= Options::DEFAULT_POSITION_ERROR + 2. * share,
            "{share}: {error}"
        );
        file.report().animation().unwrap().clone()
    });
    assert!(coarse.bytes() * 3 < fine.bytes() * 2, "{fine}{coarse}");
    assert!(coarse.blended_matrices() < fine.blended_matrices());
}

#[test]
fn quads_are_merged_only_where_no_clip_twists_them() {
    let polygons = |axis: usize| {
        let mut glb = rigs::telescope();
        glb.json["nodes"][1]["translation"][1] = 1.into();
        glb.swing(
            "turn",
            1,
            axis,
            1.,
            &[0., if axis == 1 { 40. } else { 0.01 }],
        );
        convert(&glb, &Options::new()).report().polygons()
    };
    assert_eq!([polygons(0), polygons(1)], [12, 16]);
}

#[test]
fn a_seam_that_opens_in_a_clip_is_kept() {
    let [moving, still] = [Options::new(), Options::new().without_animation()]
        .map(|options| convert(&rigs::telescope(), &options).report().polygons());
    assert_eq!([moving, still], [16, 8]);
}

#[test]
fn normals_turn_with_their_limbs_and_keep_their_length() {
    let file = convert(&rigs::crane(), &Options::new());
    let mesh = load(&file);
    let rest = Surface::of(&mesh, &Pose::rest());
    let quarter_turn = Surface::of(&mesh, &Pose::at(mesh.data().clip("spin"), fx!(4.5)));
    assert_eq!(rest.normals.len(), rest.points.len());
    for (&[x, y, z], &turned) in rest.normals.iter().zip(&quarter_turn.normals) {
        assert!(distance([z, y, -x], turned) < 0.01);
    }
    let stretched = Surface::of(&mesh, &Pose::at(mesh.data().clip("CUBICSPLINE"), fx!(26)));
    let file = convert(&rigs::tentacle(2), &Options::new());
    let bent = Surface::of(
        &load(&file),
        &Pose::at(load(&file).data().clip("curl"), fx!(30)),
    );
    for normal in stretched.normals.into_iter().chain(bent.normals) {
        assert!((distance(normal, [0.; 3]) - 1.).abs() < 0.06, "{normal:?}");
    }
}

#[test]
fn a_simplified_knight_still_moves_as_the_model_does() {
    let Some(path) = shared("models/animated/knight.glb") else {
        return;
    };
    let options = without_textures()
        .with_clips(["Running_A"])
        .with_max_polygons(600);
    let file = mesh::convert(&Model::open(&path).unwrap(), &options).unwrap();
    assert!(file.report().polygons() <= 600);
    let (oracle, data) = (
        Oracle::new(&fs::read(path).unwrap()),
        file.animated_data().unwrap(),
    );
    let (exact, size) = (
        oracle.vertices("Running_A", 0.25),
        size_of(&oracle.vertices("", 0.)),
    );
    let pose = Pose::at(data.clip("Running_A"), fx!(15));
    let [moving, still] = [pose, Pose::rest()].map(|pose| {
        let points = with_mesh(data, |mesh| Surface::of(mesh, &pose))
            .points
            .into_iter();
        let gap = |point| {
            exact
                .iter()
                .map(|&vertex| distance(vertex, point))
                .fold(f64::MAX, f64::min)
        };
        points.map(gap).fold(0., f64::max) / size
    });
    assert!(moving < 0.08 && still > 0.16, "{moving}, {still}");
}
