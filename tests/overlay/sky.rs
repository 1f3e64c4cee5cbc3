use nds_gx::gx::DepthMode;
use nds_gx::overlay::Sky;
use nds_gx::prelude::*;
use nds_gx::reference::Image;

use crate::common::Rng;
use crate::stage::*;

fn look(stage: &mut Stage, sky: &Sky, lens: Camera, eye: Vec3, direction: Vec3) -> Image {
    let camera = lens.looking_at(eye, eye + direction);
    stage.frame(|frame| {
        frame.set_camera(&camera);
        frame.sky(&camera, sky);
    })
}

#[test]
fn every_sky_fills_the_screen_in_every_direction_from_a_part_of_its_quads() {
    let mut rng = Rng::new(6);
    for mode in MODES {
        let mut stage = Stage::new(mode);
        let gradient = Sky::gradient(Rgb15::BLUE, Rgb15::WHITE, Rgb15::BLUE);
        for (sky, most) in [
            (gradient, 64),
            (Sky::panorama(stage.sheet), 64),
            (Sky::cube([stage.sheet; 6]), 5),
        ] {
            for index in 0..12 {
                let direction = match index {
                    0 => Vec3::Y,
                    _ => Vec3::from_bits([(); 3].map(|()| rng.range(-9000..=9000))),
                };
                let lens = Camera::perspective(
                    Angle::from_degrees(rng.range(20..=80)),
                    fx!(0.25),
                    fx!(100),
                );
                let picture = look(&mut stage, &sky, lens, Vec3::ZERO, direction);
                let holes = picture
                    .pixels()
                    .iter()
                    .filter(|pixel| pixel.blue == 0)
                    .count();
                assert_eq!(holes, 0, "{mode:?} {direction:?} {sky:?}");
                assert!(stage.sent() <= most, "{}", stage.sent());
            }
        }
    }
}

#[test]
fn a_sky_never_comes_nearer() {
    let mut stage = Stage::new(DepthMode::Z);
    let sky = Sky::panorama(stage.sheet);
    let [here, there] = [Vec3::ZERO, vec3!(900, -70, 5)]
        .map(|eye| look(&mut stage, &sky, lens(), eye, vec3!(1, 1, -3)));
    assert_same(&here, &there);
}

#[test]
fn pictures_lie_the_right_way_round() {
    let mut stage = Stage::new(DepthMode::Z);
    let place = |picture: &Image, point| [at(picture, point).red / 2, at(picture, point).green / 2];
    let panorama = Sky::panorama(stage.sheet);
    assert_eq!(
        place(
            &look(&mut stage, &panorama, lens(), Vec3::ZERO, -Vec3::Z),
            (136, 90)
        ),
        [16, 15]
    );
    assert_eq!(
        place(
            &look(&mut stage, &panorama, lens(), Vec3::ZERO, Vec3::X),
            (120, 102)
        ),
        [23, 16]
    );

    let cube = Sky::cube([0, 1, 2, 3, 4, 5].map(|face| stage.sheet.region(2 * face, 0, 2, 2)));
    let directions = [
        Vec3::X,
        -Vec3::X,
        vec3!(0, 9, -1),
        vec3!(0, -9, -1),
        Vec3::Z,
        -Vec3::Z,
    ];
    for (face, direction) in (0..).zip(directions) {
        let picture = look(&mut stage, &cube, lens(), Vec3::ZERO, direction);
        assert_eq!(
            [(60, 40), (200, 150)].map(|point| place(&picture, point)),
            [[2 * face, 0], [2 * face + 1, 1]]
        );
    }
}
