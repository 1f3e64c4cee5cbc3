//! Gives the hardware the joints' and the blends' matrices that each batch needs.
//!
//! The top of the matrix stack is a cache of these. The converter has planned which slot each goes
//! in, but a slot's content is checked, since a hidden node's batches load nothing.

use super::layout::{Batch, FIRST_BLEND, Load, MODEL_SLOT, Table, Tables, Term};
use super::matrices::Matrices;
use super::posing::rounded_dot;
use crate::gx::{Commands, MatrixMode, MatrixSlot, Sink};
use crate::math::{Fixed, Mat3, Mat4x3, Vec3};

/// What a matrix is known by. Joints that share one have the same tag, and none has 0.
type Tag = u16;

const UNKNOWN: Tag = 0;
const MODEL: Tag = 1;

/// In this order, the compiler clears both arrays at once.
#[repr(C, align(4))]
pub(super) struct Palette {
    /// By the low bits of a tag, the one slot that is worth looking in for it, counted down from
    /// the model's.
    homes: [u8; 32],
    /// What each slot has been given.
    resident: [Tag; 32],
    current: Tag,
}

impl Palette {
    /// The current matrix is the model's own.
    #[inline(always)]
    pub fn new(sink: &mut impl Sink) -> Self {
        sink.store_matrix(MatrixSlot::new(MODEL_SLOT));
        let mut palette = Self {
            homes: [0; 32],
            resident: [UNKNOWN; 32],
            current: MODEL,
        };
        palette.resident[usize::from(MODEL_SLOT)] = MODEL;
        palette
    }

    /// Fills a batch's slots, and makes current the matrix that it starts under.
    #[inline(always)]
    pub fn prepare(
        &mut self,
        sink: &mut impl Sink,
        tables: &Tables,
        batch: &Batch,
        joints: &Matrices,
    ) {
        let (mut tag, mut slot) = (MODEL, MODEL_SLOT);
        for load in batch.loads.iter().copied().map(Load::from_word) {
            let source = match load.matrix {
                ..FIRST_BLEND => joints.place(load.matrix.into()).into(),
                blend => blend,
            };
            (tag, slot) = (source.saturating_add(MODEL), load.slot);
            if self.holds(slot, tag) {
                continue;
            }
            if self.current != tag {
                let home = MODEL_SLOT.wrapping_sub(self.homes[usize::from(tag % 32)]);
                if self.holds(home, tag) {
                    sink.restore_matrix(MatrixSlot::from_field(home.into()));
                } else {
                    if self.current != MODEL {
                        sink.restore_matrix(MatrixSlot::new(MODEL_SLOT));
                    }
                    apply(sink, tables, source, joints);
                }
                self.current = tag;
            }
            if slot != 0 {
                self.store(sink, slot);
            }
        }
        if self.current != tag {
            sink.restore_matrix(MatrixSlot::from_field(slot.into()));
        }
        self.current = if batch.loads.len() == 1 { tag } else { UNKNOWN };
    }

    /// Slot 0 stands for nowhere, and holds nothing.
    #[inline(always)]
    fn holds(&self, slot: u8, tag: Tag) -> bool {
        self.resident[usize::from(slot % 32)] == tag
    }

    #[inline(always)]
    fn store(&mut self, sink: &mut impl Sink, slot: u8) {
        sink.store_matrix(MatrixSlot::from_field(slot.into()));
        self.resident[usize::from(slot)] = self.current;
        self.homes[usize::from(self.current % 32)] = MODEL_SLOT.wrapping_sub(slot);
    }
}

/// Multiplies by a matrix: `source` is its place in `joints`, or a blend's number.
#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.animation_apply")
)]
#[inline(never)]
fn apply(sink: &mut impl Sink, tables: &Tables, source: u16, joints: &Matrices) {
    match source.checked_sub(FIRST_BLEND) {
        Some(index) => multiply(sink, &blend(tables, joints, index.into())),
        // A joint that can be scaled has constants.
        None if tables.words(Table::Constants).is_empty() => {
            sink.multiply_4x3(joints.at(source as u8))
        }
        None => multiply(sink, joints.at(source as u8)),
    }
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

/// The weighted sum of some joints' matrices.
#[inline(never)]
pub(super) fn blend(tables: &Tables, joints: &Matrices, index: usize) -> Mat4x3 {
    let terms = tables.words(Table::Terms).as_chunks().0;
    let terms = match tables.words(Table::Blends).get(index..) {
        Some(&[start, end, ..]) => terms.get(start as usize..end as usize),
        _ => None,
    };
    let mut sums = [1i64 << 11; 12];
    for term in terms.unwrap_or_default().iter().map(Term::from_words) {
        let joint = joints.get(term.joint.into());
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
