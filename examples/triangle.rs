//! A spinning triangle: the smallest whole program.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::prelude::*;

const TRIANGLE: [(Rgb15, Position); 3] = [
    (Rgb15::RED, position!(0, 1, 0)),
    (Rgb15::GREEN, position!(-1, -0.75, 0)),
    (Rgb15::BLUE, position!(1, -0.75, 0)),
];

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(10));
    let both_sides = PolygonAttr::OPAQUE.with_faces(Faces::Both);
    let mut angle = Angle::ZERO;
    loop {
        angle += Angle::from_bits(100);
        let place = Mat4x3::new(Mat3::from_rotation_y(angle), vec3!(0, 0, -2.5));
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            frame.with_matrix(&place, |frame| {
                frame.triangles(both_sides, |triangles| triangles.push(TRIANGLE));
            });
        });
    }
}
