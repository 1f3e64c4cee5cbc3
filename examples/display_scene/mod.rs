//! Something to look at, for the examples of the module `display`.

use nds_gx::prelude::*;

const TOP: (Rgb15, Position) = (Rgb15::WHITE, position!(0, 1, 0));
const BOTTOM: (Rgb15, Position) = (rgb!(12, 4, 20), position!(0, -1, 0));
const GIRDLE: [(Rgb15, Position); 4] = [
    (Rgb15::RED, position!(0, 0, 0.75)),
    (Rgb15::YELLOW, position!(0.75, 0, 0)),
    (Rgb15::GREEN, position!(0, 0, -0.75)),
    (Rgb15::BLUE, position!(-0.75, 0, 0)),
];

/// A camera at `eye` that looks at the origin.
pub fn camera(eye: Vec3) -> Camera {
    Camera::perspective(Angle::from_degrees(50), fx!(0.5), fx!(20)).looking_at(eye, Vec3::ZERO)
}

/// Draws a gem two units high, which turns with `time`, in frames.
pub fn gem(frame: &mut Frame<impl Sink>, place: Vec3, time: i32) {
    let turn = Mat3::from_rotation_y(Angle::from_degrees(time));
    frame.with_matrix(&Mat4x3::new(turn, place), |frame| {
        frame.triangles(PolygonAttr::OPAQUE, |triangles| {
            for side in 0..4 {
                let (left, right) = (GIRDLE[side], GIRDLE[(side + 1) % 4]);
                triangles.push([left, right, TOP]);
                triangles.push([right, left, BOTTOM]);
            }
        });
    });
}
