//! 3,500 polygons in one picture: each half of the screen takes a frame.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::display::{Bank, TwoPass};
use nds_gx::hw::Banks;
use nds_gx::prelude::*;

const TIP: (Rgb15, Position) = (Rgb15::WHITE, position!(0, 0, 0.25));
const BASE: [(Rgb15, Position); 4] = [
    (Rgb15::RED, position!(0.5, 0, 0)),
    (Rgb15::YELLOW, position!(0, 0.5, 0)),
    (Rgb15::GREEN, position!(-0.5, 0, 0)),
    (Rgb15::BLUE, position!(0, -0.5, 0)),
];
const PYRAMID: [[(Rgb15, Position); 3]; 4] = [
    [BASE[0], BASE[1], TIP],
    [BASE[1], BASE[2], TIP],
    [BASE[2], BASE[3], TIP],
    [BASE[3], BASE[0], TIP],
];
/// The bounds of a column of 25 pyramids.
const COLUMN: RangeCube = RangeCube::new(vec3!(-0.5, -12.5, 0), vec3!(0.5, 12.5, 0.25));

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .set_banks(Banks::ALL.without(Bank::C).without(Bank::D));
    let two_pass = TwoPass::new(&mut ds.gpu, [Bank::C, Bank::D]).unwrap();
    let camera = camera();
    let mut turn = Angle::ZERO;
    loop {
        turn += Angle::from_degrees(4);
        two_pass.draw(&mut ds.gpu, |frame, pass| {
            pyramids(frame, &pass.camera(&camera), turn);
        });
    }
}

pub(crate) fn camera() -> Camera {
    Camera::perspective(Angle::from_degrees(30), fx!(10), fx!(60))
        .looking_at(vec3!(0, 0, 50), Vec3::ZERO)
}

/// Draws those of 35×25 pyramids that `camera` sees.
pub(crate) fn pyramids(frame: &mut Frame<impl Sink>, camera: &Camera, turn: Angle) {
    frame.set_camera(camera);
    let volume = ViewVolume::from_camera(camera);
    for x in -17..=17 {
        if !volume.is_visible(&COLUMN.translated(Vec3::X * x)) {
            continue;
        }
        let rotation = Mat3::from_rotation_z(turn + Angle::from_degrees(10 * x));
        for y in -12..=12 {
            let place = Mat4x3::new(rotation, Vec3::X * x + Vec3::Y * y);
            frame.with_matrix(&place, |frame| {
                frame.triangles(PolygonAttr::OPAQUE, |triangles| {
                    triangles.push_all(&PYRAMID)
                });
            });
        }
    }
}
