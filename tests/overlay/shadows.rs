use nds_gx::overlay::Shadows;
use nds_gx::prelude::*;
use nds_gx::reference::{Image, Reference};

use crate::stage::*;

const CASTER: PolygonId = PolygonId::new(5);

/// A white floor at y = 0, with a white ledge at y = 1 over its half where x is positive.
fn floor_with(
    stage: &mut Stage,
    camera: &Camera,
    shade: impl FnOnce(&mut Shadows<Reference>),
) -> Image {
    stage.frame(|frame| {
        frame.set_camera(camera);
        frame.set_color(Rgb15::WHITE);
        frame.quads(PolygonAttr::OPAQUE, |quads| {
            quads.push([
                position!(-7, 0, 7),
                position!(7, 0, 7),
                position!(7, 0, -7),
                position!(-7, 0, -7),
            ]);
        });
        frame.quads(PolygonAttr::OPAQUE.with_id(CASTER), |quads| {
            quads.push([
                position!(0, 1, 7),
                position!(7, 1, 7),
                position!(7, 1, -7),
                position!(0, 1, -7),
            ]);
        });
        frame.shadows(camera, shade);
    })
}

/// The red at each point of the world.
fn reds<const N: usize>(picture: &Image, camera: &Camera, points: [Vec3; N]) -> [u8; N] {
    points.map(|point| {
        let seen = camera.view.transform_point(point);
        let pixels = |side: Fixed| (side * 166 / -seen.z).round();
        at(picture, (128 + pixels(seen.x), 96 - pixels(seen.y))).red
    })
}

fn camera() -> Camera {
    lens().looking_at(vec3!(0, 8, 6), Vec3::ZERO)
}

#[test]
fn a_blob_darkens_all_of_its_disc_from_any_distance() {
    for mode in MODES {
        let mut stage = Stage::new(mode);
        for eye in [vec3!(-3, 2, 2), vec3!(-3, 3, 9), vec3!(-3, 20, 15)] {
            let camera = lens().looking_at(eye, vec3!(-3, 0, 0));
            let picture = floor_with(&mut stage, &camera, |shadows| {
                shadows.blob(vec3!(-3, 0, 0), Vec3::Y, fx!(1))
            });
            let places = [
                vec3!(-3, 0, 0),
                vec3!(-3.6, 0, 0),
                vec3!(-3, 0, -0.6),
                vec3!(-4.4, 0, 0),
            ];
            assert_eq!(
                reds(&picture, &camera, places),
                [31, 31, 31, 63],
                "{mode:?} {eye:?}"
            );
            // No row of it has a hole or is shaded twice.
            for row in picture.pixels().chunks(256) {
                let runs = row
                    .chunk_by(|a, b| a.red == b.red)
                    .filter(|run| matches!(run[0].red, 1..63));
                assert!(runs.count() <= 1, "{mode:?} {eye:?}");
            }
        }
    }
}

#[test]
fn a_column_shades_what_is_inside_it_at_every_height_but_its_caster() {
    let places = [
        vec3!(-0.5, 0, 0),
        vec3!(0.5, 1, 0),
        vec3!(-1.5, 0, 0),
        vec3!(0.5, 1, -1.5),
    ];
    for mode in MODES {
        let mut stage = Stage::new(mode);
        for (depth, caster, expected) in [
            (4, 8, [31, 31, 63, 63]),
            (2, 8, [63, 31, 63, 63]),
            (4, 5, [31, 63, 63, 63]),
        ] {
            let picture = floor_with(&mut stage, &camera(), |shadows| {
                shadows.set_caster(PolygonId::new(caster));
                shadows.column(vec3!(0, 2.5, 0), fx!(1), Fixed::from_int(depth));
            });
            assert_eq!(reds(&picture, &camera(), places), expected, "{mode:?}");
        }
    }
}

#[test]
fn volumes_of_any_shape_do_not_disturb_each_other() {
    let [top, a, b, c] = [
        position!(-3, 3, 0),
        position!(-5, -1, 2),
        position!(-1, -1, 2),
        position!(-3, -1, -2),
    ];
    for mode in MODES {
        let picture = floor_with(&mut Stage::new(mode), &camera(), |shadows| {
            shadows.column(vec3!(3, 2, 0), fx!(1), fx!(3));
            shadows.set_paint((Rgb15::BLACK, Alpha::new(23)));
            shadows.volume(
                &RangeCube::new(vec3!(-5, -1, -2), vec3!(-1, 3, 2)),
                |frame, attr| {
                    frame.triangles(attr, |triangles| {
                        triangles.push_all(&[[top, a, b], [top, b, c], [top, c, a], [a, c, b]])
                    });
                },
            );
        });
        let places = [
            vec3!(3, 1, 0),
            vec3!(-3, 0, 0.5),
            vec3!(-3, 0, 1.9),
            vec3!(-3, 0, -2.5),
        ];
        assert_eq!(reds(&picture, &camera(), places), [31, 15, 63, 63]);
    }
}

#[test]
fn shadows_out_of_view_are_not_sent() {
    let mut stage = Stage::new(MODES[0]);
    floor_with(&mut stage, &camera(), |shadows| {
        shadows.blob(vec3!(30, 0, 0), Vec3::Y, fx!(1));
        shadows.column(vec3!(30, 2, 0), fx!(1), fx!(3));
        shadows.volume(&RangeCube::around(vec3!(30, 0, 0), Vec3::ONE), |_, _| {
            panic!("it is out of view")
        });
    });
    assert_eq!(stage.sent(), 2);
}
