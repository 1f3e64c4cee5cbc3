use nds_gx::display::Pass;
use nds_gx::gx::DepthMode;
use nds_gx::math::Bounds;
use nds_gx::overlay::{Rect, Sprite};
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::stage::*;

fn float(value: Fixed) -> f64 {
    f64::from(value.to_bits()) / 4096.0
}

/// The pixel of a point that is `offset` from `point` in view space, unless it is too near or far.
fn project(camera: &Camera, point: Vec3, offset: [f64; 2]) -> Option<[f64; 2]> {
    let seen = camera.view.transform_point(point);
    let view = [
        float(seen.x) + offset[0],
        float(seen.y) + offset[1],
        float(seen.z),
        1.0,
    ];
    let rows = camera.projection.rows.map(|row| row.to_bits());
    let [x, y, z, w] = [0, 1, 2, 3].map(|column| {
        (0..4)
            .map(|row| view[row] * f64::from(rows[row][column]))
            .sum::<f64>()
    });
    (z.abs() < w).then(|| [128.0 + 128.0 * x / w, 96.0 - 96.0 * y / w])
}

fn random_point(rng: &mut Rng, reach: i32) -> Vec3 {
    Vec3::from_bits([(); 3].map(|()| rng.range(-reach << 12..=reach << 12)))
}

#[test]
fn a_billboard_lands_within_a_pixel_and_a_half_of_its_place_or_is_culled() {
    let parallel = Bounds {
        left: fx!(-4),
        right: fx!(12),
        bottom: fx!(-3),
        top: fx!(9),
        near: fx!(1),
        far: fx!(30),
    };
    let lenses = [
        (lens(), 3),
        (lens(), 30),
        (Pass::RIGHT.camera(&lens()), 20),
        (
            Camera::perspective(Angle::from_degrees(100), fx!(2), fx!(900)),
            600,
        ),
        (
            Camera::new(Mat4::orthographic(&parallel), Mat4x3::IDENTITY),
            15,
        ),
    ];
    let (mut stage, mut rng) = (Stage::new(DepthMode::Z), Rng::new(5));
    for (lens, reach) in lenses {
        let (mut shown, mut culled) = (0, 0);
        for index in 0..3000 {
            let eye = random_point(&mut rng, 2000);
            let camera = lens.looking_at(eye, eye + random_point(&mut rng, 9));
            let (center, half) = (
                eye + random_point(&mut rng, reach),
                Fixed::from_bits(rng.range(20..=200) * reach),
            );
            stage.gpu.draw(|frame| {
                frame.set_camera(&camera);
                frame.billboards(&camera, |billboards| {
                    // After the first, the state is set and the short way is taken.
                    for _ in 0..2 {
                        match index % 2 {
                            0 => billboards.spherical(&Sprite::SOLID, center, half * 2),
                            _ => billboards.turned(
                                &Sprite::SOLID,
                                center,
                                half * 2,
                                Angle::QUARTER_TURN,
                            ),
                        }
                    }
                });
            });
            let corner =
                |sign: f64| project(&camera, center, [sign * float(half), -sign * float(half)]);
            let (Some([left, top]), Some([right, bottom])) = (corner(-1.0), corner(1.0)) else {
                continue;
            };
            let outside = (-right).max(left - 256.0).max(-bottom).max(top - 192.0);
            if outside > 100.0 + 2.0 * (right - left) {
                assert_eq!(stage.sent(), 0);
                culled += 1;
            } else if outside < -1.5 {
                let polygons = stage.gpu.last_frame().polygons();
                assert_eq!(polygons.len(), 2, "{camera:?} {center:?}");
                for vertex in polygons.iter().flat_map(|polygon| polygon.vertices()) {
                    let error = |shown: f64, ends: [f64; 2], most| {
                        let [a, b] = ends.map(|end| (shown + 0.5 - end.clamp(0.0, most)).abs());
                        a.min(b)
                    };
                    let worst = error(vertex.x.into(), [left, right], 256.0).max(error(
                        vertex.y.into(),
                        [top, bottom],
                        192.0,
                    ));
                    assert!(worst < 1.5, "{worst} pixels off, at a reach of {reach}");
                }
                shown += 1;
            }
        }
        assert!(
            shown > 20 && culled > 20,
            "{shown} shown and {culled} culled"
        );
    }
    assert_eq!(stage.gpu.command_findings(), []);
}

#[test]
fn from_above_an_upright_billboard_is_foreshortened_and_a_spherical_one_is_not() {
    let mut stage = Stage::new(DepthMode::W);
    let (sprite, camera) = (
        stage.sheet,
        lens().looking_at(vec3!(3, 8.66, 4), Vec3::ZERO),
    );
    let mut draw = |is_upright: bool| {
        stage.frame(|frame| {
            frame.set_camera(&camera);
            frame.billboards(&camera, |billboards| match is_upright {
                true => billboards.upright(&sprite, Vec3::ZERO, fx!(2)),
                false => billboards.spherical(&sprite, Vec3::ZERO, fx!(2)),
            });
        })
    };
    let (ball, tree) = (draw(false), draw(true));
    assert_eq!(inked(&ball), Some(Rect::new(111, 79, 33, 33)));
    assert_eq!(at(&ball, (111, 79)), texel(0, 0).into());
    // Its foot is in the middle of the screen, and its top is nearer and so wider.
    let Rect {
        x,
        y,
        width,
        height,
    } = inked(&tree).unwrap();
    assert!(matches!((x, y, width, height), (107, 75, 40..=41, 20..=21)));
    assert!(at(&tree, (110, 76)).red < 8 && at(&tree, (110, 76)).green < 8);
}

#[test]
fn billboards_are_hidden_by_the_scene_and_blend_with_each_other() {
    for mode in MODES {
        let glass = Sprite::SOLID
            .with_tint(Rgb15::RED)
            .with_alpha(Alpha::new(15));
        let picture = Stage::new(mode).frame(|frame| {
            frame.set_camera(&lens());
            wall(frame, fx!(5), Rgb15::BLUE);
            frame.billboards(&lens(), |billboards| {
                for z in [-8, -7, -4] {
                    billboards.spherical(&glass, Vec3::Z * Fixed::from_int(z), (fx!(6), fx!(1)));
                }
            });
        });
        assert_eq!([128, 180].map(|x| picture.pixel(x, 96).red), [31, 55]);
    }
}
