//! Two shadows: a flat blob on the left, and on the right a volume that follows the step.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::overlay::Sprite;
use nds_gx::prelude::*;

/// Each part of the step: its colour, and the height and z of its near and far edges.
const STEP: [(Rgb15, [[i16; 2]; 2]); 3] = [
    (rgb!(24, 22, 16), [[0, 4], [0, 0]]),
    (rgb!(18, 15, 11), [[0, 0], [1, 0]]),
    (rgb!(27, 25, 19), [[1, 0], [1, -4]]),
];

fn draw_step(frame: &mut Frame<impl Sink>) {
    let corner = |x: i16, [y, z]: [i16; 2]| Position::from_bits([x << 12, y << 12, z << 12]);
    frame.quads(PolygonAttr::OPAQUE, |quads| {
        for (color, [near, far]) in STEP {
            quads.set(color);
            quads.push([
                corner(-4, near),
                corner(4, near),
                corner(4, far),
                corner(-4, far),
            ]);
        }
    });
}

nds_gx::entry!(run);

pub(crate) fn run(mut ds: System) -> ! {
    ds.gpu
        .configure(&RenderSettings::DEFAULT.with_clear_color(rgb!(10, 15, 22)));
    let camera = Camera::perspective(Angle::from_degrees(50), fx!(1), fx!(20))
        .looking_at(vec3!(0, 6, 7), vec3!(0, 0.8, 0));
    let mut phase = Angle::ZERO;
    loop {
        phase += Angle::from_bits(150);
        let z = phase.cos() * 2;
        let [left, right] = [fx!(-1.8), fx!(1.8)].map(|x| Vec3::new(x, fx!(2.5), z));
        let ground = if z < Fixed::ZERO { fx!(1) } else { fx!(0) };
        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            draw_step(frame);
            frame.shadows(&camera, |shadows| {
                shadows.blob(left.with_y(ground), Vec3::Y, fx!(0.8));
                shadows.column(right - vec3!(0, 0.6, 0), fx!(0.8), fx!(3));
            });
            frame.billboards(&camera, |billboards| {
                for center in [left, right] {
                    billboards.turned(
                        &Sprite::SOLID.with_tint(Rgb15::RED),
                        center,
                        fx!(0.8),
                        phase,
                    );
                }
            });
        });
    }
}
