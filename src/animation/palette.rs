//! Gives the hardware the joints' and the blends' matrices that each batch needs.
//!
//! The top of the matrix stack is a cache of these. The converter has planned which slot each goes
//! in, but a slot's content is checked, since a hidden node's batches load nothing.

use super::layout::{Batch, FIRST_BLEND, JointRecord, Load, MODEL_SLOT, Table, Tables, Term};
use super::posing::rounded_dot;
use crate::gx::{Commands, MatrixMode, MatrixSlot, Sink};
use crate::math::{Fixed, Mat3, Mat4x3, Vec3};

pub(super) struct Palette<'a> {
    tables: &'a Tables<'a>,
    /// The number of the matrix that each slot has been given.
    resident: [u16; 32],
    /// The number of the current matrix, if it is known.
    current: Option<u16>,
}

impl<'a> Palette<'a> {
    /// The current matrix is the model's own.
    #[inline]
    pub fn new(sink: &mut impl Sink, tables: &'a Tables<'a>) -> Self {
        sink.store_matrix(MatrixSlot::new(MODEL_SLOT));
        Self {
            tables,
            resident: [0; 32],
            current: Some(0),
        }
    }

    /// Fills a batch's slots, and makes current the matrix that it starts under.
    #[inline]
    pub fn prepare(&mut self, sink: &mut impl Sink, batch: &Batch, joints: &[Mat4x3]) {
        let mut first = Load {
            matrix: 0,
            slot: MODEL_SLOT,
        };
        for load in batch.loads.iter().copied().map(Load::from_word) {
            let is_ready = match load.slot {
                0 => self.current == Some(load.matrix),
                slot => self.resident[usize::from(slot)] == load.matrix,
            };
            if !is_ready {
                self.load(sink, load, joints);
            }
            first = load;
        }
        if self.current != Some(first.matrix) {
            sink.restore_matrix(MatrixSlot::from_field(first.slot.into()));
        }
        self.current = (batch.loads.len() == 1).then_some(first.matrix);
    }

    #[inline(never)]
    fn load(&mut self, sink: &mut impl Sink, load: Load, joints: &[Mat4x3]) {
        let before = self.current.replace(load.matrix);
        // A joint at rest has its parent's matrix, which is often current, or else on the stack.
        let known = |number: u16| joints.get(usize::from(number));
        let is_wanted = |&number: &u16| {
            known(number)
                .zip(known(load.matrix))
                .is_some_and(|(a, b)| is_same(a, b))
        };
        if !before.as_ref().is_some_and(is_wanted) {
            match self
                .parent(load.matrix)
                .filter(is_wanted)
                .and_then(|parent| self.slot_of(parent))
            {
                Some(slot) => sink.restore_matrix(slot),
                None => self.make(sink, before, load.matrix, joints),
            }
        }
        if load.slot != 0 {
            sink.store_matrix(MatrixSlot::from_field(load.slot.into()));
            self.resident[usize::from(load.slot)] = load.matrix;
        }
    }

    #[inline(always)]
    fn make(&self, sink: &mut impl Sink, current: Option<u16>, number: u16, joints: &[Mat4x3]) {
        if current != Some(0) {
            sink.restore_matrix(MatrixSlot::new(MODEL_SLOT));
        }
        match number.checked_sub(FIRST_BLEND) {
            Some(index) => multiply(sink, &blend(self.tables, joints, index.into())),
            // A joint that can be scaled has constants.
            None if self.tables.words(Table::Constants).is_empty() => {
                sink.multiply_4x3(joint(joints, number.into()))
            }
            None => multiply(sink, joint(joints, number.into())),
        }
    }

    #[inline(always)]
    fn parent(&self, number: u16) -> Option<u16> {
        let words = self
            .tables
            .joints()
            .get(usize::from(number).checked_sub(1)?)?;
        Some(JointRecord::from_words(words).parent.into())
    }

    #[inline(always)]
    fn slot_of(&self, number: u16) -> Option<MatrixSlot> {
        let slots = &self.resident[..=MODEL_SLOT.into()];
        let slot = slots.iter().rposition(|&held| held == number)?;
        Some(MatrixSlot::from_field(slot as u32))
    }
}

/// `==` would call `memcmp`.
#[inline(always)]
fn is_same(a: &Mat4x3, b: &Mat4x3) -> bool {
    let mut rows = a.rows.iter().zip(&b.rows);
    rows.all(|(a, b)| a.x == b.x && a.y == b.y && a.z == b.z)
}

/// Sends any stretch to the position matrix alone, so that normals keep their length.
#[inline(never)]
fn multiply(sink: &mut impl Sink, matrix: &Mat4x3) {
    if !is_stretched(matrix) {
        return sink.multiply_4x3(matrix);
    }
    let (stretch, rotation) = split_rotation(&matrix.linear());
    sink.multiply_4x3(&Mat4x3::new(rotation, matrix.translation()));
    sink.matrix_mode(MatrixMode::Position);
    sink.multiply_3x3(&stretch);
    sink.matrix_mode(MatrixMode::PositionAndDirection);
}

/// The same map as a stretch, followed by one that keeps lengths: Gram and Schmidt's method.
#[inline(never)]
fn split_rotation(matrix: &Mat3) -> (Mat3, Mat3) {
    let [a, b, c] = matrix.rows;
    let axes = || {
        let x = a.checked_normalize()?;
        let z = x.cross(b.checked_normalize()?).checked_normalize()?;
        let is_mirrored = rounded_dot(z, c) < Fixed::ZERO;
        Some([x, z.cross(x), if is_mirrored { -z } else { z }])
    };
    let axes = axes().unwrap_or(Mat3::IDENTITY.rows);
    let along_axes = |row: Vec3| Vec3::from_bits(axes.map(|axis| rounded_dot(row, axis).to_bits()));
    (
        Mat3 {
            rows: matrix.rows.map(along_axes),
        },
        Mat3 { rows: axes },
    )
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
    let length = |axis: usize| rounded_dot(matrix.rows[axis], rows[axis]);
    (Mat4x3 { rows }, Vec3::new(length(0), length(1), length(2)))
}
