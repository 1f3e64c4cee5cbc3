//! A sky behind a ring of peaks. The pad looks around.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::overlay::Sky;
use nds_gx::prelude::*;

const DUSK: Sky = Sky::gradient(rgb!(3, 5, 16), rgb!(31, 19, 10), rgb!(5, 4, 7));

const PEAK: [(Rgb15, Position); 3] = [
    (rgb!(13, 8, 12), position!(0, 1, -7)),
    (rgb!(5, 4, 7), position!(-4, -3, -7)),
    (rgb!(5, 4, 7), position!(4, -3, -7)),
];

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.screen.print("The pad looks around.");
    let lens = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(20));
    let (mut yaw, mut rise) = (Angle::ZERO, fx!(0.25));
    loop {
        let input = ds.input();
        yaw += Angle::from_bits(30) * (1 + 8 * input.axis(Keys::RIGHT, Keys::LEFT));
        rise = (rise + fx!(0.03) * input.axis(Keys::DOWN, Keys::UP)).clamp(fx!(-4), fx!(4));
        let camera = lens.looking_at(Vec3::ZERO, Vec3::new(yaw.sin(), rise, yaw.cos()));
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            frame.sky(&camera, &DUSK);
            for index in 0..12 {
                let turn = Mat3::from_rotation_y(Angle::from_degrees(30) * index);
                frame.with_matrix(&Mat4x3::new(turn, Vec3::ZERO), |frame| {
                    frame.triangles(PolygonAttr::OPAQUE, |triangles| triangles.push(PEAK));
                });
            }
        });
    }
}
