//! Misuses of `Frame` that compile, and the calls that replace them.

use nds_gx::gx::{
    BalancedList, Commands, DepthMode, Imbalance, MatrixSlot, Opcode, PaletteBase, Primitive,
    Recorder, TextureFormat, TextureParams,
};
use nds_gx::prelude::*;
use nds_gx::reference::{Model, Problem, Reference, Scene};

use super::{problems, vertices};

const TEXTURE: TextureParams = TextureParams::NONE.with_format(TextureFormat::Direct);

fn camera(near: Fixed, far: Fixed) -> Camera {
    Camera::perspective(Angle::from_degrees(60), near, far)
}

fn triangle(frame: &mut Frame<impl Sink>, attr: PolygonAttr, distance: Fixed) {
    let place = Transform::at(Vec3::Z * -distance).with_scale(Vec3::splat(distance / 4));
    frame.with_transform(&place, |frame| {
        frame.triangles(attr, |triangles| {
            triangles.push([position!(0, 1, 0), position!(-1, 0, 0), position!(1, 0, 0)]);
        });
    });
}

fn kinds(gpu: &Reference) -> Vec<Problem> {
    let findings = gpu.command_findings();
    findings.iter().map(|finding| finding.problem).collect()
}

fn drawn(draw: impl FnOnce(&mut Frame<Reference>)) -> Reference {
    let mut gpu = Reference::new();
    gpu.draw(draw);
    gpu
}

/// Sends one command after `before` vertices of a list of six.
fn interrupted<S: Sink>(sink: &mut S, primitive: Primitive, before: i16, command: fn(&mut S)) {
    sink.begin(primitive);
    for index in 0..=6 {
        if index == before {
            command(sink);
        }
        if index < 6 {
            sink.vertex(position!(0, 0, 0));
        }
    }
    sink.end();
}

#[test]
fn interruptions_of_a_list_are_reported_and_refused_by_strict_lists() {
    fn commands<S: Sink>() -> [fn(&mut S); 3] {
        [
            |sink| sink.texture_params(TEXTURE),
            |sink| sink.palette_base(PaletteBase::from_bits(2)),
            |sink| sink.position_test(position!(0, 0, 0)),
        ]
    }
    let outcomes = [
        (
            Opcode::TextureParams,
            Problem::TextureChangeInList,
            Imbalance::TextureChange,
        ),
        (
            Opcode::PaletteBase,
            Problem::TextureChangeInList,
            Imbalance::TextureChange,
        ),
        (
            Opcode::PositionTest,
            Problem::PositionTestInList,
            Imbalance::PositionTest,
        ),
    ];
    for (index, (opcode, problem, imbalance)) in outcomes.into_iter().enumerate() {
        for primitive in [Primitive::Triangles, Primitive::TriangleStrip] {
            for before in 0..=6 {
                let between_triangles = primitive == Primitive::Triangles && before == 3;
                let is_wrong = (1..6).contains(&before) && !(between_triangles && index == 2);

                let mut found =
                    problems(|gpu| interrupted(gpu, primitive, before, commands()[index]));
                found.retain(|(_, at)| *at == opcode);
                assert_eq!(found, Vec::from_iter(is_wrong.then_some((problem, opcode))));

                let mut recorder = Recorder::new(Vec::new());
                interrupted(&mut recorder, primitive, before, commands()[index]);
                let list = recorder.list().unwrap();
                assert!(BalancedList::new(list).is_ok());
                let refusal = BalancedList::strict(list).err().map(|error| error.cause);
                assert_eq!(refusal, is_wrong.then_some(imbalance));
            }
        }
    }
    let again = problems(|gpu| {
        gpu.begin(Primitive::Triangles);
        vertices(gpu, 3);
        gpu.texture_params(TextureParams::NONE);
        vertices(gpu, 3);
    });
    assert_eq!(again, []);
}

#[test]
fn a_run_of_polygons_changes_its_texture_safely() {
    let gpu = drawn(|frame| {
        frame.quads(PolygonAttr::OPAQUE, |quads| {
            let corners = [
                position!(0, 0, 0),
                position!(1, 0, 0),
                position!(1, 1, 0),
                position!(0, 1, 0),
            ];
            quads.push(corners);
            quads.set_texture(TEXTURE);
            quads.push(corners);
        });
    });
    assert_eq!(kinds(&gpu), []);
    let polygons = gpu.last_frame().polygons().iter();
    let textures: Vec<_> = polygons
        .map(|p| (p.texture().params, p.vertices().len()))
        .collect();
    assert_eq!(textures, [(TextureParams::NONE, 4), (TEXTURE, 4)]);
}

#[test]
fn a_list_that_stores_over_its_callers_matrix() {
    let mut recorder = Recorder::new(Vec::new());
    recorder.store_matrix(MatrixSlot::ZERO);
    let list = recorder.list().unwrap();
    assert_eq!(
        BalancedList::strict(list).unwrap_err().cause,
        Imbalance::StoredMatrix
    );

    let list = list.expect_balanced();
    assert_eq!(kinds(&drawn(|frame| frame.call(list))), []);
    let scoped = drawn(|frame| frame.with_translation(Vec3::X, |frame| frame.call(list)));
    assert_eq!(kinds(&scoped), [Problem::StackSlotInUse { slot: 0 }]);
}

#[test]
fn a_camera_inside_a_scope() {
    let outer = camera(fx!(1), fx!(40));
    let around = |inner: &dyn Fn(&mut Frame<Reference>)| {
        drawn(|frame| {
            frame.set_camera(&outer);
            frame.with_translation(Vec3::X, inner);
            triangle(frame, PolygonAttr::OPAQUE, fx!(3));
        })
    };
    let leaked = around(&|frame| frame.set_camera(&Camera::SCREEN));
    assert_eq!(kinds(&leaked), [Problem::CameraInScope]);
    assert_eq!(kinds(&around(&|frame| frame.set_camera(&outer))), []);

    let scoped = around(&|frame| {
        frame.with_camera(&Camera::SCREEN, |frame| {
            let clip = nds_gx::gx::Readback::clip_matrix(frame.unchecked());
            assert_eq!(clip, Mat4::SCREEN);
        });
    });
    assert_eq!(kinds(&scoped), []);
    assert_eq!(scoped.render(), around(&|_| {}).render());
}

#[test]
fn a_far_plane_is_where_it_was_put_or_is_reported() {
    let stored = |near, far, distance| {
        let gpu = drawn(|frame| {
            frame.set_camera(&camera(near, far));
            triangle(frame, PolygonAttr::OPAQUE, distance);
        });
        (gpu.last_frame().polygons().len(), kinds(&gpu))
    };
    assert_eq!(stored(fx!(0.1), fx!(1000), fx!(998)), (1, vec![]));
    assert_eq!(stored(fx!(0.1), fx!(1000), fx!(1003)), (0, vec![]));
    assert_eq!(stored(fx!(0.01), fx!(100), fx!(103)), (0, vec![]));
    assert_eq!(
        stored(fx!(0.01), fx!(1000), fx!(5)),
        (1, vec![Problem::NoFarPlane])
    );
    assert_eq!(
        stored(fx!(100), fx!(9000), fx!(5000)),
        (1, vec![Problem::TooFar])
    );
}

#[test]
fn a_parallel_camera_needs_z_depth() {
    for (mode, expected) in [
        (DepthMode::Z, None),
        (DepthMode::W, Some(Problem::ParallelUnderWDepth)),
    ] {
        let mut gpu = Reference::new();
        gpu.configure(&RenderSettings::DEFAULT.with_depth_mode(mode));
        gpu.draw(|frame| {
            frame.set_camera(&Camera::SCREEN);
            triangle(frame, PolygonAttr::OPAQUE, fx!(1));
        });
        assert_eq!(kinds(&gpu), Vec::from_iter(expected));
    }
}

#[test]
fn a_fade_that_reaches_zero() {
    let after = |alphas: &[u8], with: fn(PolygonAttr, Alpha) -> PolygonAttr| {
        let mut gpu = Reference::new();
        for &alpha in alphas {
            gpu.draw(|frame| {
                frame.set_camera(&camera(fx!(1), fx!(40)));
                triangle(frame, with(PolygonAttr::OPAQUE, Alpha::new(alpha)), fx!(3));
            });
        }
        (gpu.last_frame().polygons().len(), kinds(&gpu))
    };
    for fade in [&[31, 20, 10, 10, 0][..], &[1, 0]] {
        assert_eq!(
            after(fade, PolygonAttr::with_alpha),
            (1, vec![Problem::FadedToWireframe])
        );
        assert_eq!(after(fade, PolygonAttr::with_opacity), (0, vec![]));
    }
    // A wireframe that was meant.
    assert_eq!(after(&[12, 12, 0, 0], PolygonAttr::with_alpha), (1, vec![]));
}

#[test]
fn labels_and_notes_survive_a_scene_folder() {
    let gpu = drawn(|frame| {
        frame.set_camera(&camera(fx!(0.01), fx!(1000)));
        frame.labelled("the level", |frame| {
            triangle(frame, PolygonAttr::OPAQUE, fx!(3));
            frame.labelled("héro", |frame| {
                triangle(frame, PolygonAttr::OPAQUE, fx!(4))
            });
        });
    });
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("labels");
    gpu.save_scene(&folder).unwrap();
    for gpu in [Scene::load(&folder).unwrap().play(Model::Console), gpu] {
        let labels = gpu.last_frame().labels().iter();
        let labels: Vec<_> = labels
            .map(|l| {
                (
                    l.name(),
                    l.depth(),
                    l.commands(),
                    l.budget().stored.polygons,
                )
            })
            .collect();
        assert_eq!(labels, [("the level", 0, 5..24, 2), ("héro", 1, 15..24, 1)]);
        assert_eq!(kinds(&gpu), [Problem::NoFarPlane]);
    }
    drawn(|_| {}).save_scene(&folder).unwrap();
    let again = Scene::load(&folder).unwrap().play(Model::Console);
    assert_eq!(again.last_frame().labels(), []);
}

#[test]
fn lifted_limits_store_and_draw_everything() {
    let mut gpu = Reference::new();
    gpu.lift_ram_limits();
    gpu.draw(|frame| {
        frame.triangles(PolygonAttr::OPAQUE, |triangles| {
            (0..70_000).for_each(|_| triangles.push([position!(0.9, 0.9, 0); 3]));
            triangles.set(Rgb15::RED);
            triangles.push([
                position!(0, 1, 0),
                position!(-1, -1, 0),
                position!(1, -1, 0),
            ]);
        });
    });
    assert_eq!(
        (gpu.last_frame().polygons().len(), kinds(&gpu)),
        (70_001, vec![])
    );
    assert_eq!(gpu.render().pixel(128, 96), Rgb15::RED.into());
}

#[test]
fn a_scene_that_changes_its_texture_between_two_polygons_of_a_list() {
    let folder = "tests/reference/diagnostics/texture-change-inside-list";
    let gpu = Scene::load(folder).unwrap().play(Model::Console);
    assert_eq!(kinds(&gpu), [Problem::TextureChangeInList]);
    assert!(gpu.findings()[0].to_string().contains("(TEXIMAGE_PARAM)"));
}
