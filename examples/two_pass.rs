//! 3,500 polygons in one picture: each half of the screen takes a frame.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::display::{Bank, TwoPass};
use nds_gx::hw::Banks;
use nds_gx::prelude::*;

const TIP: Position = position!(0, 0, 0.25);
/// Each side's normal, and the corner at which its base begins.
const SIDES: [(Normal, Position); 4] = [
    (normal!(0, -1, 2), position!(-0.5, -0.5, 0)),
    (normal!(1, 0, 2), position!(0.5, -0.5, 0)),
    (normal!(0, 1, 2), position!(0.5, 0.5, 0)),
    (normal!(-1, 0, 2), position!(-0.5, 0.5, 0)),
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

/// Draws those of 35×25 pyramids that `camera` sees, in a light that comes from `turn`.
pub(crate) fn pyramids(frame: &mut Frame<impl Sink>, camera: &Camera, turn: Angle) {
    frame.set_camera(camera);
    let (sin, cos) = turn.sin_cos();
    let light = Normal::from_direction(Vec3::new(sin, cos, fx!(-2)));
    frame.set_light(LightId::L0, light, Rgb15::WHITE);

    let volume = ViewVolume::from_camera(camera);
    for x in -17..=17 {
        if volume.is_visible(&COLUMN.translated(Vec3::X * x)) {
            let color = rgb!(28, 14, 6).lerp(rgb!(6, 18, 28), Fixed::from_int(x + 17) / 34);
            frame.set_material(Material::matte(color));
            for y in -12..=12 {
                frame.with_translation(Vec3::X * x + Vec3::Y * y, pyramid);
            }
        }
    }
}

fn pyramid(frame: &mut Frame<impl Sink>) {
    frame.triangles(PolygonAttr::LIT, |triangles| {
        for side in 0..4 {
            let ((normal, left), (_, right)) = (SIDES[side], SIDES[(side + 1) % 4]);
            triangles.set(normal);
            triangles.push([left, right, TIP]);
        }
    });
}
