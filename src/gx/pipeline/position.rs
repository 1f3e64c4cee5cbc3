//! The current position, which the short vertex formats build on.

use crate::gx::Command;
use crate::math::{Mat4, Vec3, Vec4};

/// The position, in 4096ths, after a vertex command or POS_TEST. Other commands leave it.
#[inline]
pub(crate) fn next_position([x, y, z]: [i16; 3], command: &Command) -> [i16; 3] {
    match *command {
        Command::Vertex(position) | Command::PositionTest(position) => position.to_bits(),
        Command::VertexCoarse(position) => position.components().map(|c| c.to_bits() << 6),
        Command::VertexXy(x, y) => [x.to_bits(), y.to_bits(), z],
        Command::VertexXz(x, z) => [x.to_bits(), y, z.to_bits()],
        Command::VertexYz(y, z) => [x, y.to_bits(), z.to_bits()],
        Command::VertexDelta(step) => {
            let [dx, dy, dz] = step.components().map(|c| c.to_bits());
            [x.wrapping_add(dx), y.wrapping_add(dy), z.wrapping_add(dz)]
        }
        _ => [x, y, z],
    }
}

/// A position through the clip matrix.
#[inline]
pub(crate) fn to_clip_space(position: [i16; 3], clip: &Mat4) -> Vec4 {
    clip.transform_point(Vec3::from_bits(position.map(i32::from)))
}
