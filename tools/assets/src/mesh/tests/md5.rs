//! MD5 meshes and animations.

use std::path::Path;

use super::gltf::assert_near;
use super::{Folder, Rng, area, error_of, shared};
use crate::mesh::read::{self, ReadOptions};
use crate::mesh::scene::{Channel, Clip, ImageSource, Scene};
use crate::mesh::vector::{Vector, area_normal};
use crate::mesh::{Error, Model, Options, Place, convert};

/// The top joint is turned a quarter about Z, so its y is the model's −x.
const MESH: &str = r#"MD5Version 10
commandline ""
numJoints 2
numMeshes 1
joints {
  "foot" -1 ( 0 0 0 ) ( 0 0 0 ) // a comment
  "top hat" 0 ( 0 0 2 ) ( 0 0 -0.70710678 )
}
mesh {
  shader "models/flag"
  numverts 3
  vert 0 ( 0 1 ) 0 1
  vert 1 ( 1 1 ) 1 1
  vert 2 ( 0 0 ) 2 2
  numtris 1
  tri 0 0 2 1
  numweights 4
  weight 0 0 1.0 ( 0 0 0 )
  weight 1 1 1.0 ( 0 -1 -2 )
  weight 2 0 0.25 ( 0 0 2 )
  weight 3 1 0.75 ( 0 0 0 )
}
"#;

const ANIMATION: &str = r#"MD5Version 10
numFrames 2
numJoints 2
frameRate 4
numAnimatedComponents 2
hierarchy {
  "foot" -1 6 0
  "top hat" 0 0 0
}
bounds {
  ( 0 0 0 ) ( 1 1 1 )
}
baseframe {
  ( 5 0 0 ) ( 0 0 0 )
  ( 0 0 3 ) ( 0 0 0 )
}
frame 1 { 3 4 }
frame 0 { 1 2 }
"#;

fn read(name: &str, text: impl AsRef<[u8]>) -> Result<Scene, Error> {
    read::scene_of(Path::new(name), text.as_ref(), &ReadOptions::default())
}

#[test]
fn a_mesh_stands_upright_with_its_weights_and_its_image() {
    let folder = Folder::new();
    let image = folder.write("flag.tga", "");
    let model = Model::open(folder.write("flag.md5mesh", MESH)).unwrap();
    let [a, b, c] = model.triangles[0].corners;
    assert_near(b.position, [1.0, 0.0, 0.0]);
    assert_near(c.position, [0.0, 2.0, 0.0]);
    assert_near(a.normal, [0.0, 0.0, 1.0]);
    assert_eq!(a.uv, Some([0.0, 1.0]));
    assert_eq!(Vec::from_iter(c.influences.iter()), [(1, 0.75), (0, 0.25)]);
    assert_eq!(model.scene.nodes[1].name, "top hat");
    assert_eq!(model.images, [ImageSource::File(image)]);
}

#[test]
fn an_animation_fills_its_frames_from_the_base_frame() {
    let scene = read("hop.md5anim", ANIMATION).unwrap();
    let Clip { name, tracks } = &scene.clips[0];
    assert_eq!(
        (name.as_str(), &tracks[0].times[..]),
        ("hop", &[0.0, 0.25][..])
    );
    assert_eq!(
        tracks[0].values,
        [[5.0, 2.0, -1.0, 0.0], [5.0, 4.0, -3.0, 0.0]]
    );
    assert_eq!(tracks[2].values, [[0.0, 0.0, 3.0, 0.0]; 2]);
    let error = error_of("hop.md5anim", ANIMATION);
    assert!(error.to_string().contains("it has only clips"), "{error}");
}

#[test]
fn how_a_file_is_saved_changes_nothing() {
    let triangles = |bytes: &[u8]| read("a.md5mesh", bytes).unwrap().meshes.remove(0).triangles;
    let utf16 = format!("\u{FEFF}{MESH}");
    for saved in [
        MESH.replace('\n', "\r\n").into_bytes(),
        MESH.replace('\n', "\r").into(),
        MESH.replace("( ", "(")
            .replace(" )", ")/* x */")
            .replace("  ", "\t")
            .into(),
        MESH.to_uppercase().into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert_eq!(triangles(&saved), triangles(MESH.as_bytes()));
    }
}

#[test]
fn faults_are_errors_with_their_line() {
    let mesh = ("a.md5mesh", MESH);
    let animation = ("a.md5anim", ANIMATION);
    for ((name, text), good, bad, line, cause) in [
        (
            mesh,
            "Version 10",
            "Version 6",
            1,
            "version 6 is not supported",
        ),
        (
            mesh,
            "\"foot\" -1",
            "\"foot\" 1",
            6,
            "`foot` hangs from a cycle",
        ),
        (
            mesh,
            "hat\" 0",
            "hat\" 2",
            7,
            "parent 2, which is out of range",
        ),
        (mesh, "hat\"", "hat", 7, "no closing quote"),
        (
            mesh,
            "numverts 3",
            "numverts 4",
            11,
            "4 vertices are announced, but there are 3",
        ),
        (mesh, ") 2 2", ") 3 2", 14, "weight index 4 is out of range"),
        (
            mesh,
            "tri 0 0",
            "tri 0 3",
            16,
            "vertex index 3 is out of range",
        ),
        (
            mesh,
            "weight 1 1",
            "weight 1 2",
            19,
            "joint index 2 is out of range",
        ),
        (mesh, "0.25", "0,25", 20, "decimal comma"),
        (mesh, "( 0 0 0 )\n}\n", "( 0", 21, "cut short"),
        (animation, "Rate 4", "Rate 0", 4, "not a frame rate"),
        (
            animation,
            "-1 6 0",
            "-1 6 1",
            18,
            "too few numbers for joint `foot`",
        ),
        (animation, "{ 3 4 }", "{ 3 nan }", 17, "not a finite number"),
        (animation, "frame 0", "frame 1", 18, "already a frame 1"),
    ] {
        for line_end in ["\n", "\r\n", "\r"] {
            let error = read(name, text.replace(good, bad).replace('\n', line_end)).unwrap_err();
            assert_eq!(error.place(), &Place::Line(line), "{error}");
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}

#[test]
fn weights_that_sum_to_0_are_repaired_with_a_warning() {
    let scene = read("a.md5mesh", MESH.replace("1 1 1.0", "1 1 0")).unwrap();
    let warnings = scene.warnings.as_slice();
    assert!(
        warnings[1].contains(":13: the weights of some vertices sum to 0"),
        "{warnings:?}"
    );
    assert_near(
        scene.meshes[0].triangles[0].corners[1].position,
        [1.0, 0.0, 0.0],
    );
}

#[test]
fn damaged_files_convert_or_are_refused() {
    let (folder, mut rng, mut converted) = (Folder::new(), Rng::new(3), 0);
    for round in 0..300 {
        let mut files = [MESH, ANIMATION].map(Vec::from);
        let bytes = &mut files[round % 2];
        let digits = Vec::from_iter((0..bytes.len()).filter(|&at| bytes[at].is_ascii_digit()));
        bytes[digits[rng.below(digits.len())]] = b"0123456789-\"({/"[rng.below(15)];
        folder.write("a.md5anim", &files[1]);
        let model = Model::open(folder.write("a.md5mesh", &files[0]));
        converted += usize::from(model.and_then(|it| convert(&it, &Options::new())).is_ok());
    }
    assert!((60..240).contains(&converted), "{converted}");
}

#[test]
fn the_robot_is_the_same_in_md5_as_in_gltf() {
    let Some(folder) = shared("models/animated/robot") else {
        return;
    };
    let [md5, gltf] =
        ["Robot.md5mesh", "robot.glb"].map(|name| Model::open(folder.join(name)).unwrap());
    assert!((area(&md5) / area(&gltf) - 1.0).abs() < 1e-3);
    let corners = Vec::from_iter(gltf.triangles.iter().flat_map(|triangle| triangle.corners));
    for corner in md5.triangles.iter().flat_map(|triangle| triangle.corners) {
        let uv = |uv: Option<[f64; 2]>| uv.map_or(Vector::ZERO, |[u, v]| Vector([u, v, 0.0]));
        let mut near = corners
            .iter()
            .filter(|it| (it.position - corner.position).length() < 1e-3);
        assert!(
            near.any(|it| (uv(it.uv) - uv(corner.uv)).length() < 1e-3),
            "{corner:?}"
        );
    }
    let volume = |model: &Model| -> f64 {
        let corners = model.triangles.iter().map(|triangle| triangle.positions());
        corners
            .map(|points| area_normal(points).dot(points[0]))
            .sum()
    };
    assert!((volume(&md5) / volume(&gltf) - 1.0).abs() < 0.01);

    let walk = read::scene(&folder.join("Walk.md5anim"), &ReadOptions::default()).unwrap();
    let exported = gltf
        .scene
        .clips
        .iter()
        .find(|clip| clip.name.starts_with("Walk"))
        .unwrap();
    let mut compared = 0;
    for track in exported
        .tracks
        .iter()
        .filter(|track| track.channel == Channel::Rotation)
    {
        let name = &gltf.scene.nodes[track.node].name;
        let mut tracks = walk.clips[0].tracks.iter();
        let ours =
            tracks.find(|it| walk.nodes[it.node].name == *name && it.channel == track.channel);
        for (a, b) in ours.unwrap().values.iter().zip(&track.values) {
            let cosine: f64 = a.iter().zip(b).map(|(a, b)| a * b).sum();
            assert!(cosine.abs() > 0.9999, "{name}: {a:?} and {b:?}");
            compared += 1;
        }
    }
    assert!(compared >= 16, "{compared}");
}
