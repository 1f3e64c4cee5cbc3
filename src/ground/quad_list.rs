//! One quad of hills as a display list of fixed length, whose parts can be rewritten in place.
//!
//! It sends the corners in the order b, a, c, d, as the mesher does. Those of each pair share a z.

use super::corners::Corner;
use super::shading::Shading;
use super::skin::Patch;
use crate::gx::{Normal, Opcode, Position, Primitive};

pub(super) type QuadList = [u32; 19];

// Where each word is, by corner: a, b, c and d.
const TEX_COORDS: [usize; 4] = [7, 2, 10, 15];
const NORMALS: [usize; 4] = [8, 3, 12, 16];
const XYS: [usize; 4] = [9, 4, 13, 18];
/// Those of the low and the high side.
const ZS: [usize; 2] = [5, 14];

const fn header(opcodes: [Opcode; 4]) -> u32 {
    let [a, b, c, d] = opcodes;
    u32::from_le_bytes([a.id(), b.id(), c.id(), d.id()])
}

/// Writes all but the texture coordinates, and says whether the quad is flat.
#[inline(always)]
pub(super) fn write_shape(list: &mut QuadList, corners: [&Corner; 4], shading: &Shading) -> bool {
    use Opcode::{Begin, Nop, TexCoord, Vertex, VertexXy};
    let [a, b, c, d] = corners;
    // The facing test and the clipper are right only for a quad that is flat.
    let flat = a.y() + c.y() == b.y() + d.y();
    let primitive = if flat {
        Primitive::QuadStrip
    } else {
        Primitive::TriangleStrip
    };
    let shade = if shading.lit {
        Opcode::Normal
    } else {
        Opcode::Color
    };
    list[0] = header([Begin, TexCoord, shade, Vertex]);
    list[1] = primitive.to_field();
    list[6] = header([TexCoord, shade, VertexXy, TexCoord]);
    list[11] = header([shade, Vertex, TexCoord, shade]);
    list[17] = header([VertexXy, Nop, Nop, Nop]);
    for (number, corner) in corners.into_iter().enumerate() {
        list[NORMALS[number]] = match shading.lit {
            true => corner.normal.to_bits(),
            false => shading.color().to_bits().into(),
        };
        let [xy, z] = corner.position.to_words();
        (list[XYS[number]], list[ZS[number / 2]]) = (xy, z);
    }
    flat
}

/// Moves the quad to where the lattice now has it. Its heights and normals stay.
#[inline(always)]
pub(super) fn write_place(list: &mut QuadList, shift: u32, [quad, row]: [i32; 2]) {
    let edge = |number: i32| u32::from((number << shift) as u16);
    for (word, across) in XYS.into_iter().zip([0, 1, 1, 0]) {
        list[word] = list[word] & !0xFFFF | edge(quad + across);
    }
    (list[ZS[0]], list[ZS[1]]) = (edge(row), edge(row + 1));
}

#[inline(always)]
pub(super) fn write_texture(list: &mut QuadList, patch: Patch) {
    for (word, [across, down]) in TEX_COORDS.into_iter().zip([[0, 0], [2, 0], [2, 2], [0, 2]]) {
        list[word] = patch.at(across, down).to_bits();
    }
}

/// The corners that were written. Those of unlit ground have no useful normal.
#[inline(always)]
pub(super) fn corners(list: &QuadList) -> [Corner; 4] {
    core::array::from_fn(|number| Corner {
        position: Position::from_words([list[XYS[number]], list[ZS[number / 2]]]),
        normal: Normal::from_bits(list[NORMALS[number]]),
        fade_step: 0,
    })
}
