//! Gives the hardware each joint's or blend's matrix when the vertices come to need it.
//!
//! The top of the matrix stack is a cache of these. The converter has planned which slot each
//! goes in, but a slot's content is checked, so hidden nodes and deep scopes only cost time.

use super::layout::{Segment, Table, Tables, Term};
use crate::gx::{Commands, MatrixSlot, Sink};
use crate::math::{Fixed, Mat4x3, Vec3};

const MODEL_SLOT: MatrixSlot = MatrixSlot::new(Segment::MODEL_SLOT);

pub(super) struct Palette<'a> {
    tables: &'a Tables<'a>,
    joints: &'a [Mat4x3],
    /// The slots below this one belong to the open scopes.
    first_slot: u8,
    /// The number of the matrix that each slot has been given.
    resident: [u16; 32],
    current: u16,
}

impl<'a> Palette<'a> {
    /// The current matrix is the model's own. `stack_level` is at least 1.
    #[inline]
    pub fn new(
        sink: &mut impl Sink,
        stack_level: u8,
        tables: &'a Tables<'a>,
        joints: &'a [Mat4x3],
    ) -> Self {
        sink.store_matrix(MODEL_SLOT);
        Self {
            tables,
            joints,
            first_slot: stack_level,
            resident: [0; 32],
            current: 0,
        }
    }

    /// Makes the segment's matrix the current one.
    #[inline(always)]
    pub fn select(&mut self, sink: &mut impl Sink, Segment { matrix, slot, .. }: Segment) {
        if core::mem::replace(&mut self.current, matrix) == matrix {
            return;
        }
        if matrix == 0 {
            sink.restore_matrix(MODEL_SLOT);
        } else if self.resident[usize::from(slot)] == matrix {
            sink.restore_matrix(MatrixSlot::from_field(slot.into()));
        } else {
            self.load(sink, matrix, slot);
        }
    }

    #[inline(never)]
    fn load(&mut self, sink: &mut impl Sink, number: u16, slot: u8) {
        sink.restore_matrix(MODEL_SLOT);
        let blended;
        let mut matrix = match number.checked_sub(Segment::FIRST_BLEND) {
            None => joint(self.joints, number.into()),
            Some(index) => {
                blended = blend(self.tables, self.joints, index.into());
                &blended
            }
        };
        // Normals go through a product, but not through a scale.
        let split = is_stretched(matrix).then(|| split_scale(matrix));
        if let Some((unscaled, _)) = &split {
            matrix = unscaled;
        }
        sink.multiply_4x3(matrix);
        if let Some((_, scale)) = split {
            sink.scale(scale);
        }
        if (self.first_slot..Segment::MODEL_SLOT).contains(&slot) {
            sink.store_matrix(MatrixSlot::from_field(slot.into()));
            self.resident[usize::from(slot)] = number;
        }
    }
}

#[inline]
fn joint(joints: &[Mat4x3], number: usize) -> &Mat4x3 {
    joints.get(number).unwrap_or(&Mat4x3::IDENTITY)
}

/// The weighted sum of some joints' matrices.
#[inline(never)]
pub(super) fn blend(tables: &Tables, joints: &[Mat4x3], index: usize) -> Mat4x3 {
    let terms = tables.words(Table::Terms).as_chunks().0;
    let terms = match tables.words(Table::Blends).get(index..) {
        Some(&[start, end, ..]) => terms.get(start as usize..end as usize),
        _ => None,
    };
    let mut sums = [1i64 << 11; 12];
    for term in terms.unwrap_or_default().iter().map(Term::from_words) {
        let joint = joint(joints, term.joint.into());
        let matrix = match term.correction {
            None => *joint,
            Some(index) => tables.constant(index.into()).then(joint),
        };
        for (sum, element) in sums.iter_mut().zip(matrix.to_bits()) {
            *sum = sum.wrapping_add(i64::from(element) * term.weight.wide());
        }
    }
    Mat4x3::from_bits(sums.map(|sum| (sum >> 12) as i32))
}

/// Whether the matrix changes the length of an axis by more than 3%, which would show in the
/// lighting. A scaled joint does, and so does the blend at a bent elbow.
#[inline]
pub(super) fn is_stretched(matrix: &Mat4x3) -> bool {
    const ONE: i64 = 1 << 24;
    let is_unit = |row: &Vec3| (ONE - ONE / 16..ONE + ONE / 16).contains(&row.wide_dot(*row));
    !matrix.rows[..3].iter().all(is_unit)
}

/// The same transform as a scale, followed by a matrix whose axes have length 1.
#[cold]
pub(super) fn split_scale(matrix: &Mat4x3) -> (Mat4x3, Vec3) {
    let [x, y, z, origin] = matrix.rows;
    let unit = |row: Vec3| row.checked_normalize().unwrap_or(Vec3::ZERO);
    let rows = [unit(x), unit(y), unit(z), origin];
    let length = |axis: usize| {
        let exact = matrix.rows[axis].wide_dot(rows[axis]);
        Fixed::narrow(exact.wrapping_add(1 << 11) >> 12)
    };
    (Mat4x3 { rows }, Vec3::new(length(0), length(1), length(2)))
}
