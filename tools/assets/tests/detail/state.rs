//! Culling changes neither a mesh's polygons nor those that are drawn after it.

use nds_gx::gx::{Opcode, Recorder, TextureParams};
use nds_gx::mesh::View;
use nds_gx::prelude::*;
use nds_gx::reference::{Polygon, Reference};

use crate::common::Rng;
use crate::{camera_at, released_file, stage, words_of};

/// A triangle in front of the camera that sets nothing but its attributes, and then a lit one.
fn glass(frame: &mut Frame<Reference>) {
    let corners = [
        position!(0, 1, -3),
        position!(-1, 0, -3),
        position!(1, 0, -3),
    ];
    frame.set_view(&Mat4x3::IDENTITY);
    frame.triangles(
        PolygonAttr::OPAQUE.with_alpha(Alpha::new(12)),
        |triangles| triangles.push(corners),
    );
    frame.triangles(PolygonAttr::LIT, |triangles| {
        triangles.push(corners.map(|corner| (normal!(0, 0, 1), corner)))
    });
}

/// Any matrix at all, now and then, as a transform's rotation is not checked.
fn random_scene(rng: &mut Rng, size: Fixed) -> (Camera, Transform) {
    let mut vector =
        |low, high| Vec3::from_bits([(); 3].map(|()| Fixed::new(rng.float(low, high)).to_bits()));
    let (eye, target, position) = (vector(-6.0, 6.0), vector(-6.0, 6.0), vector(-4.0, 4.0));
    let (axis, scale, skew) = (
        vector(-1.0, 1.0),
        vector(-3.0, 3.0),
        [(); 3].map(|()| vector(-2.0, 2.0)),
    );
    let rotation = if rng.one_in(8) {
        Mat3 { rows: skew }
    } else {
        Mat3::from_axis_angle(axis, Angle::from_bits(rng.u32() as u16))
    };
    (
        camera_at(eye, target),
        Transform::at(position)
            .with_rotation(rotation)
            .with_scale(scale / size),
    )
}

fn for_each_scene(check: impl Fn(&mut Reference, &Mesh, &Camera, &Transform)) {
    for (name, size) in [
        ("house", fx!(2)),
        ("materials", fx!(2)),
        ("lit-both-sides", fx!(80)),
    ] {
        let words = words_of(&released_file(&format!("{name}.ndsmesh")));
        let (mut gpu, vram, mut rng) = (Reference::new(), Vram::new(), Rng::new(7));
        let mesh = MeshData::parse(&words)
            .unwrap()
            .load(&vram, &mut gpu)
            .unwrap();
        let mut hidden = 0;
        for _ in 0..600 {
            let (camera, transform) = random_scene(&mut rng, size);
            check(&mut gpu, &mesh, &camera, &transform);
            hidden += u32::from(gpu.last_frame().budget().polygons_sent == 2);
        }
        assert!((60..540).contains(&hidden), "{name}: {hidden}");
    }
}

#[track_caller]
fn assert_same(whole: &[Polygon], culled: &[Polygon]) {
    assert_eq!(whole.len(), culled.len());
    for (whole, culled) in whole.iter().zip(culled) {
        // Without a texture, the palette and the texture coordinates do not show.
        let is_plain = |polygon: &Polygon| polygon.texture().params == TextureParams::NONE;
        let shown = |polygon: &Polygon| {
            let vertices = polygon
                .vertices()
                .iter()
                .map(|at| (at.x, at.y, at.depth, at.color));
            (
                polygon.attr(),
                is_plain(polygon),
                vertices.collect::<Vec<_>>(),
            )
        };
        assert!(
            whole == culled || (is_plain(whole) && shown(whole) == shown(culled)),
            "\n{whole}\n{culled}"
        );
    }
}

/// Leaves a state that no mesh does.
fn disturb(frame: &mut Frame<Reference>, mesh: &Mesh) {
    frame.set_material(Material::matte(Rgb15::new(3, 30, 9)).with_emission(Rgb15::BLUE));
    frame.set_color(Rgb15::new(1, 2, 30));
    frame.set_texture(&mesh.textures()[0]);
    nds_gx::gx::Commands::tex_coord(frame.unchecked(), tex_coord!(3, 5));
}

#[test]
fn a_culled_draw_leaves_what_an_unculled_one_does() {
    for_each_scene(|gpu, mesh, camera, transform| {
        let mut polygons = |draw: &dyn Fn(&mut Frame<Reference>)| {
            stage(gpu, camera, |frame| {
                disturb(frame, mesh);
                draw(frame);
                glass(frame);
            });
            gpu.last_frame().polygons().to_vec()
        };
        let whole = polygons(&|frame| mesh.draw_unculled(frame, PolygonAttr::LIT, transform));
        assert_same(
            &whole,
            &polygons(&|frame| mesh.draw(frame, camera, transform)),
        );
    });
}

#[test]
fn a_draw_in_a_view_stores_the_same_polygons_and_leaves_a_plain_state() {
    for_each_scene(|gpu, mesh, camera, transform| {
        let mut shown = |draw: &dyn Fn(&mut Frame<Reference>)| {
            stage(gpu, camera, |frame| {
                disturb(frame, mesh);
                draw(frame);
                glass(frame);
            });
            gpu.last_frame().polygons().to_vec()
        };
        let view = View::new(camera);
        // A scope turns the culling off.
        let whole = shown(&|frame| {
            frame.with_translation(Vec3::ZERO, |frame| mesh.draw_in(frame, &view, transform))
        });
        assert_same(
            &whole,
            &shown(&|frame| mesh.draw_in(frame, &view, transform)),
        );
    });
}

#[test]
fn draw_in_obeys_a_scope_and_draw_is_reported_for_ignoring_one() {
    let words = words_of(&released_file("house.ndsmesh"));
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let house = MeshData::parse(&words)
        .unwrap()
        .load(&vram, &mut gpu)
        .unwrap();
    // The origin is behind this camera.
    let (camera, offset) = (
        camera_at(vec3!(0, 0, -8), vec3!(0, 0, -9)),
        vec3!(0, 0, -16),
    );
    let view = View::new(&camera);

    stage(&mut gpu, &camera, |frame| {
        house.draw_in(frame, &view, &Transform::at(offset))
    });
    let placed = gpu.render().to_rgba8();
    assert!(!gpu.last_frame().polygons().is_empty());
    stage(&mut gpu, &camera, |frame| {
        frame.with_translation(offset, |frame| {
            house.draw_in(frame, &view, &Transform::IDENTITY)
        })
    });
    assert!(gpu.render().to_rgba8() == placed);
    gpu.assert_no_findings();

    stage(&mut gpu, &camera, |frame| {
        frame.with_translation(offset, |frame| {
            house.draw(frame, &camera, &Transform::IDENTITY)
        })
    });
    assert!(gpu.last_frame().polygons().is_empty());
    assert!(format!("{:?}", gpu.findings()).contains("ScopeIgnored"));
}

/// Slides a mesh out of view until `draw` sends none of it. The hardware must store nothing there.
fn check_edges(draw: impl Fn(&mut Frame<Recorder<Vec<u32>>>, &Mesh, &View, &Transform)) {
    let words = words_of(&released_file("house.ndsmesh"));
    let (mut gpu, vram, mut rng) = (Reference::new(), Vram::new(), Rng::new(11));
    let mesh = MeshData::parse(&words)
        .unwrap()
        .load(&vram, &mut gpu)
        .unwrap();
    let mut close_calls = 0;
    for case in 0..1500 {
        let (camera, mut transform) = random_scene(&mut rng, [fx!(2), fx!(0.1)][case / 6 % 2]);
        if case % 3 == 0 {
            // Square to the view, the box touches a plane where the mesh does.
            (transform.rotation, transform.scale) = (Mat3::IDENTITY, Vec3::ONE);
        }
        let camera = if case % 2 == 0 {
            camera
        } else {
            camera_at(camera.eye(), camera.eye() - vec3!(0, 0, 8))
        };
        let (view, start) = (
            View::new(&camera),
            camera.eye() + (transform.position - camera.eye()) / 8,
        );
        let way = Vec3::from_bits([(); 3].map(|()| rng.range(-4096..=4096)));
        let at = |bits: i32| Transform {
            position: start + way * Fixed::from_bits(bits),
            ..transform
        };
        let is_sent = |bits: i32| {
            let mut recorder = Recorder::new(Vec::new());
            draw(&mut Frame::new(&mut recorder), &mesh, &view, &at(bits));
            let mut commands = recorder.list().unwrap().raw_commands();
            commands.any(|command| command.opcode().is_some_and(Opcode::is_vertex))
        };
        let (mut inside, mut outside) = (0, 1 << 24);
        if !is_sent(inside) || is_sent(outside) {
            continue;
        }
        while outside - inside > 1 {
            let middle = inside.midpoint(outside);
            *(if is_sent(middle) {
                &mut inside
            } else {
                &mut outside
            }) = middle;
        }
        let mut stores = |bits: i32| {
            stage(&mut gpu, &camera, |frame| {
                mesh.draw_unculled(frame, PolygonAttr::LIT, &at(bits))
            });
            !gpu.last_frame().polygons().is_empty()
        };
        assert!(!stores(outside), "{camera:?} {:?}", at(outside));
        close_calls += u32::from(stores(outside - 200));
    }
    assert!(close_calls >= 10, "{close_calls}");
}

#[test]
fn a_mesh_just_out_of_view_stores_nothing() {
    check_edges(|frame, mesh, view, transform| mesh.draw(frame, view.camera(), transform));
    check_edges(|frame, mesh, view, transform| mesh.draw_in(frame, view, transform));
}
