//! What the reference draws of a pose: culling, the matrix stack, hidden nodes and textures.

use nds_gx::animation::{AnimatedData, FlipBook, Pose, Scroll};
use nds_gx::gx::{Command, Recorder};
use nds_gx::math::Quat;
use nds_gx::mesh::View;
use nds_gx::prelude::*;
use nds_gx::reference::{Reference, ScreenVertex};
use nds_gx_assets::mesh::Options;

use crate::common::Rng;
use crate::surface::Surface;
use crate::{camera_at, convert, load, rigs, stage};

fn random_fixed(rng: &mut Rng, low: f64, high: f64) -> Fixed {
    Fixed::new(rng.float(low, high))
}

fn random_vector(rng: &mut Rng, low: f64, high: f64) -> Vec3 {
    let [x, y, z] = [(); 3].map(|()| random_fixed(rng, low, high));
    Vec3::new(x, y, z)
}

fn random_turn(rng: &mut Rng) -> Quat {
    let [yaw, pitch] = [(); 2].map(|()| Angle::from_bits(rng.u32() as u16));
    Quat::from_rotation_y(yaw).then(Quat::from_rotation_x(pitch))
}

/// One clip; or else blended, layered or turned.
fn random_pose(rng: &mut Rng, data: &AnimatedData) -> Pose {
    let clips = Vec::from_iter(data.clips());
    let joints = Vec::from_iter(data.joint_names().map(|name| data.joint(&name.to_string())));
    let [pose, other] = [(); 2].map(|()| Pose::at(rng.pick(&clips), random_fixed(rng, 0., 60.)));
    match rng.below(6) {
        0 => pose.with_blend(&other, random_fixed(rng, 0., 1.)),
        1 => pose.with_layer(rng.pick(&joints), &other, random_fixed(rng, 0., 1.)),
        2 => pose.with_turn(rng.pick(&joints), random_turn(rng)),
        _ => pose,
    }
}

fn stored(gpu: &Reference) -> Vec<Vec<ScreenVertex>> {
    let polygons = gpu.last_frame().polygons().iter();
    polygons
        .map(|polygon| polygon.vertices().to_vec())
        .collect()
}

#[test]
fn a_poses_box_holds_every_vertex() {
    let mut rng = Rng::new(1);
    for glb in [
        rigs::crane(),
        rigs::crooked(),
        rigs::tentacle(12),
        rigs::telescope(),
    ] {
        let file = convert(&glb, &Options::new());
        let mesh = load(&file);
        for _ in 0..300 {
            let pose = random_pose(&mut rng, mesh.data());
            let cube = mesh.data().range_cube(&pose);
            for [x, y, z] in Surface::of(&mesh, &pose).points {
                let point = Vec3::new(Fixed::new(x), Fixed::new(y), Fixed::new(z));
                assert!(
                    cube.contains(point),
                    "{point:?} is outside {cube:?} in {pose:?}"
                );
            }
        }
    }
}

/// Each case slides a model out of view, and looks at the first place where it is culled.
#[test]
fn a_culled_character_would_have_stored_nothing() {
    let cases = std::env::var("NDSGX_POSES").map_or(250, |text| text.parse().unwrap());
    let (mut rng, mut gpu) = (Rng::new(2), Reference::new());
    let camera = camera_at(vec3!(1, 2, 9), Vec3::ZERO);
    let view = View::new(&camera);
    for glb in [
        rigs::crane(),
        rigs::crooked(),
        rigs::tentacle(4),
        rigs::telescope(),
    ] {
        let file = convert(
            &glb,
            &Options::new().with_sides(nds_gx_assets::mesh::Sides::Both),
        );
        let mesh = load(&file);
        for case in 0..cases {
            let pose = random_pose(&mut rng, mesh.data());
            let scale = if rng.one_in(2) {
                Vec3::ONE
            } else {
                random_vector(&mut rng, 0.05, 2.)
            };
            let (rotation, way) = (
                random_turn(&mut rng).to_mat3(),
                random_vector(&mut rng, -1., 1.).normalize(),
            );
            let place = |distance: Fixed| {
                Transform::at(way * distance)
                    .with_rotation(rotation)
                    .with_scale(scale)
            };
            let is_sent = |distance: Fixed| {
                let mut recorder = Recorder::new(Vec::new());
                let frame = &mut Frame::new(&mut recorder);
                match case % 2 {
                    0 => mesh.draw(frame, &camera, &pose, &place(distance)),
                    _ => mesh.draw_in(frame, &view, &pose, &place(distance)),
                }
                let mut commands = recorder.list().unwrap().commands();
                commands.any(|command| command == Command::PushMatrix)
            };
            let (mut near, mut far) = (Fixed::ZERO, fx!(200));
            assert!(!is_sent(far));
            for _ in 0..14 {
                let middle = (near + far) / 2;
                *if is_sent(middle) { &mut near } else { &mut far } = middle;
            }
            stage(&mut gpu, &camera, |frame| {
                mesh.draw_unculled(frame, PolygonAttr::LIT, &pose, &place(far))
            });
            assert!(stored(&gpu).is_empty(), "{pose:?} at {:?}", place(far));
        }
    }
}

#[test]
fn the_plain_mesh_draws_the_rest_pose() {
    let (mut gpu, camera) = (Reference::new(), camera_at(vec3!(3, 3, 8), vec3!(0, 2, 0)));
    for glb in [rigs::crane(), rigs::tentacle(4), rigs::tentacle(70)] {
        let file = convert(&glb, &Options::new());
        let (mesh, place) = (load(&file), Transform::IDENTITY);
        stage(&mut gpu, &camera, |frame| {
            mesh.draw(frame, &camera, &Pose::rest(), &place)
        });
        let posed = gpu.render();
        let plain = MeshData::parse(file.words())
            .unwrap()
            .with_textures(&[])
            .unwrap();
        stage(&mut gpu, &camera, |frame| {
            plain.draw(frame, &camera, &place)
        });
        assert!(stored(&gpu).len() >= 6);
        assert_eq!(gpu.render().differences(&posed).count(), 0);
        gpu.assert_no_findings();
    }
}

type Draw<'a> = &'a dyn Fn(&mut Frame<Reference>);

/// Draws within so many scopes, and again in each on the way out.
fn nested(frame: &mut Frame<Reference>, depth: u32, inner: Draw, after: Draw) {
    if depth == 0 {
        return inner(frame);
    }
    frame.with_translation(vec3!(0.2, 0, 0), |frame| {
        nested(frame, depth - 1, inner, after)
    });
    after(frame);
}

#[test]
fn eight_scopes_survive_a_skeleton_that_fills_the_stack() {
    let (mut gpu, camera) = (Reference::new(), camera_at(vec3!(0, 2, 9), vec3!(0, 2, 0)));
    let file = convert(&rigs::tentacle(70), &Options::new());
    let (mesh, place) = (load(&file), Transform::IDENTITY);
    let pose = Pose::at(mesh.data().clip("curl"), fx!(30));
    let marker: Draw = &|frame| {
        frame.set_color(Rgb15::RED);
        frame.triangles(PolygonAttr::OPAQUE, |triangles| {
            triangles.push([position!(0, 1, 0), position!(-1, 0, 0), position!(1, 0, 0)]);
        });
    };
    stage(&mut gpu, &camera, |frame| nested(frame, 8, &|_| {}, marker));
    let markers = stored(&gpu);
    let draws: [Draw; 2] = [
        &|frame| mesh.draw_unculled(frame, PolygonAttr::LIT, &pose, &place),
        &|frame| mesh.mesh().draw_unculled(frame, PolygonAttr::LIT, &place),
    ];
    for draw in draws {
        stage(&mut gpu, &camera, |frame| nested(frame, 8, draw, marker));
        assert!(stored(&gpu).len() > 100 && stored(&gpu).ends_with(&markers));
        assert!(!gpu.last_frame().stack_error());
        let too_deep = || {
            stage(&mut Reference::new(), &camera, |frame| {
                nested(frame, 9, draw, marker)
            })
        };
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(too_deep)).is_err());
    }
}

#[test]
fn hiding_a_node_leaves_the_others_as_they_were() {
    let mut glb = rigs::tentacle(4);
    let twin = glb.node("twin", None, [0.; 3]);
    for key in ["mesh", "skin"] {
        glb.json["nodes"][twin][key] = 0.into();
    }
    let file = convert(&glb, &Options::new());
    let (mesh, data) = (load(&file), file.animated_data().unwrap());
    let pose = Pose::at(data.clip("curl"), fx!(30));
    let all = Surface::of(&mesh, &pose).points;
    let [second, first] = ["skin", "twin"].map(|name| {
        let pose = pose.clone().with_hidden(data.node(name));
        assert_eq!(2 * data.counts(0, &pose).0, data.mesh().polygon_count());
        Surface::of(&mesh, &pose).points
    });
    assert_eq!([first, second].concat(), all);
    let shown = pose
        .with_hidden(data.node("skin"))
        .with_shown(data.node("skin"));
    assert_eq!(Surface::of(&mesh, &shown).points, all);
}

#[test]
fn a_shift_moves_a_textures_coordinates_and_no_later_ones() {
    let (mut gpu, camera, vram) = (
        Reference::new(),
        camera_at(vec3!(0, 1, 6), Vec3::ZERO),
        Vram::new(),
    );
    let blank = TextureData::new(TextureFormat::Palette4, 8, 8, &[0; 4], &[0; 2]);
    let file = convert(&rigs::crane(), &Options::new().with_texture_size(8, 8));
    let textures = [vram.load(&mut gpu, blank).unwrap()];
    let mesh = file
        .animated_data()
        .unwrap()
        .with_textures(&textures)
        .unwrap();
    let (place, attr) = (Transform::IDENTITY, PolygonAttr::LIT);
    let shifts = [
        (
            FlipBook::new([2, 4], 4, 8).with_frames_per_cell(3).at(40),
            [32, 64],
        ),
        (
            Scroll::new([8, 8], [fx!(0.25), fx!(-0.5)]).at(64 * 1000 + 3),
            [12, -24],
        ),
    ];
    for (shift, expected) in shifts {
        let draws: [Draw; 2] = [
            &|frame| {
                mesh.draw(
                    frame,
                    &camera,
                    &Pose::rest().with_texture_shift(0, shift),
                    &place,
                )
            },
            &|frame| {
                mesh.mesh()
                    .draw_shifted(frame, attr, &camera, &[(0, shift)], &place)
            },
        ];
        for draw in draws {
            stage(&mut gpu, &camera, |frame| {
                draw(frame);
                mesh.draw(frame, &camera, &Pose::rest(), &place);
            });
            let coordinates =
                Vec::from_iter(stored(&gpu).concat().iter().map(|vertex| vertex.tex_coord));
            let (shifted, plain) = coordinates.split_at(coordinates.len() / 2);
            let moved = plain
                .iter()
                .map(|[s, t]| [s + expected[0], t + expected[1]]);
            assert!(
                !plain.is_empty() && moved.eq(shifted.iter().copied()),
                "{coordinates:?}"
            );
        }
    }
    gpu.assert_no_findings();
}
