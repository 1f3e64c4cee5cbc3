//! BOX_TEST and VEC_TEST.

use super::{components, product};
use crate::gx::pipeline::{Outline, Vertex, to_clip_space};
use crate::gx::{Normal, TestBox};
use crate::math::{Mat4, Vec3};

/// Each face's corners in the hardware's order. The bits of a corner, high to low, say whether
/// it is at the far end in x, y and z.
const FACES: [[u8; 4]; 6] = [
    [0b000, 0b100, 0b110, 0b010],
    [0b011, 0b001, 0b101, 0b111],
    [0b000, 0b010, 0b011, 0b001],
    [0b100, 0b110, 0b111, 0b101],
    [0b000, 0b100, 0b101, 0b001],
    [0b110, 0b010, 0b011, 0b111],
];

/// Whether any face survives clipping. So a box round the whole view volume is a miss.
pub(super) fn box_test(test_box: TestBox, clip: &Mat4, clip_far: bool) -> bool {
    let (origin, size) = (test_box.origin().to_bits(), test_box.size().to_bits());
    let corners: [Vertex<()>; 8] = core::array::from_fn(|corner| {
        let coordinate =
            |axis: usize| origin[axis].wrapping_add(size[axis] * (corner as i16 >> (2 - axis) & 1));
        Vertex::new(to_clip_space([0, 1, 2].map(coordinate), clip).to_bits(), ())
    });
    let mut outline = Outline::default();
    FACES.iter().any(|face| {
        outline.set(&face.map(|corner| corners[usize::from(corner)]));
        outline.clip(clip_far).is_ok()
    })
}

pub(super) fn vector_test(vector: Normal, direction: &Mat4) -> Vec3 {
    Vec3::from_bits(product(components(vector), direction).map(|sum| {
        let bits = (sum >> 9) as u16;
        // Bit 12 is taken for the sign, but only to set the bits above it.
        i32::from(if bits & 0x1000 == 0 {
            bits
        } else {
            bits | 0xE000
        } as i16)
    }))
}
