//! A level of roofless rooms, with more polygons than a frame holds.

use serde_json::json;

use super::common::Rng;
use super::document::{Document, ball, block, paint, quad};

/// The rooms along each side. Each is 8 units wide, and the first has its corner at the origin.
const ROOMS: usize = 5;

/// Its cameras are `inside`, `along` and `above`.
pub fn maze() -> Document {
    let (mut level, mut rng) = (Document::default(), Rng::new(5));
    let stone = paint([0.5, 0.5, 0.6]);
    let wall = level.mesh(&block([-4.0, 0.0, -0.25], [4.0, 4.0, 0.25]), stone.clone());
    let parts = [
        ([-4.0, 0.0], [-1.0, 4.0]),
        ([1.0, 0.0], [4.0, 4.0]),
        ([-1.0, 3.0], [1.0, 4.0]),
    ];
    let parts = parts
        .map(|([left, bottom], [right, top])| block([left, bottom, -0.25], [right, top, 0.25]));
    let doorway = level.mesh(&parts.concat(), stone);
    let corners = [
        [-4.0, 0.0, 4.0],
        [4.0, 0.0, 4.0],
        [4.0, 0.0, -4.0],
        [-4.0, 0.0, -4.0],
    ];
    let floor = level.mesh(&quad(corners), paint([0.3, 0.2, 0.1]));
    let pot = level.mesh(&ball(0.8, 10), paint([0.9, 0.2, 0.1]));
    for line in 0..=ROOMS {
        for room in 0..ROOMS {
            let (edge, middle) = (8.0 * line as f32, 8.0 * room as f32 + 4.0);
            let mut kind = || {
                if line % ROOMS != 0 && rng.one_in(2) {
                    doorway
                } else {
                    wall
                }
            };
            level.place("wall", kind(), [middle, 0.0, edge], 0.0);
            level.place("wall", kind(), [edge, 0.0, middle], 90.0);
            if line < ROOMS {
                level.place("floor", floor, [edge + 4.0, 0.0, middle], 0.0);
                for [x, z] in [[1.5, -2.5], [6.5, -2.5], [1.5, 2.5], [6.5, 2.5]] {
                    level.place(
                        "pot",
                        pot,
                        [edge + x, 0.0, middle + z],
                        rng.float(0.0, 360.0) as f32,
                    );
                }
            }
        }
    }
    level.node("inside", [20.0, 1.7, 36.0], 20.0)["camera"] = 0.into();
    level.node("along", [2.0, 2.5, 20.0], -80.0)["camera"] = 0.into();
    let above = level.node("above", [20.0, 22.0, 40.0], 0.0);
    (above["camera"], above["rotation"]) = (0.into(), json!([-0.5, 0, 0, 0.75f64.sqrt()]));
    level
}
