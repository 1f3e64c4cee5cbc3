//! Inverses of matrices, by Cramer's rule on exact cofactors.

use core::array;

use super::{Mat3, Mat4, Mat4x3, divider};

impl Mat3 {
    /// The map that undoes this one, or `None` if there is none or it is out of range.
    ///
    /// For a rotation, [`transpose`](Self::transpose) is far cheaper.
    pub fn inverse(&self) -> Option<Self> {
        let rows = self.rows.map(|row| row.to_bits());
        let determinant = determinant(&rows);
        let mut bits = [0; 9];
        for (index, element) in bits.iter_mut().enumerate() {
            *element = quotient(cofactor(&rows, index % 3, index / 3).into(), determinant)?;
        }
        Some(Self::from_bits(bits))
    }
}

impl Mat4x3 {
    /// The map that undoes this one, or `None` if there is none or it is out of range.
    pub fn inverse(&self) -> Option<Self> {
        let linear = self.linear().inverse()?;
        // Through the rounded matrix, so that points near the translation come back the best.
        let back = |column| {
            let moved = self.translation().widening_dot(column);
            moved.checked_to_fixed()?.checked_neg()
        };
        let [x, y, z] = linear.transpose().rows.map(back);
        Some(Self::new(linear, [x?, y?, z?].into()))
    }
}

impl Mat4 {
    /// The map that undoes this one, or `None` if there is none or it is out of range.
    pub fn inverse(&self) -> Option<Self> {
        let rows = self.rows.map(|row| row.to_bits());
        let cofactor = |row: usize, column: usize| {
            let skip = |index: usize, left_out: usize| index + usize::from(index >= left_out);
            let minor = array::from_fn(|i| array::from_fn(|j| rows[skip(i, row)][skip(j, column)]));
            [1, -1][(row + column) % 2] * determinant(&minor)
        };
        let determinant = (0..4).try_fold(0i128, |sum, column| {
            sum.checked_add(cofactor(0, column).checked_mul(rows[0][column].into())?)
        })?;
        let mut bits = [0; 16];
        for (index, element) in bits.iter_mut().enumerate() {
            *element = quotient(cofactor(index % 4, index / 4), determinant)?;
        }
        Some(Self::from_bits(bits))
    }
}

/// Taking rows and columns cyclically gives the sign.
fn cofactor(rows: &[[i32; 3]; 3], row: usize, column: usize) -> i64 {
    let at = |down: usize, across: usize| i64::from(rows[(row + down) % 3][(column + across) % 3]);
    at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1)
}

fn determinant(rows: &[[i32; 3]; 3]) -> i128 {
    let term = |column: usize| i128::from(rows[0][column]) * i128::from(cofactor(rows, 0, column));
    (0..3).map(term).sum()
}

/// An element of an inverse, to the nearest step. The determinant has twelve more fraction bits.
fn quotient(cofactor: i128, determinant: i128) -> Option<i32> {
    // One bit more than the result's, to round by. Both are cut to what the divider takes.
    let numerator = cofactor << 25;
    let magnitudes = numerator.unsigned_abs() | determinant.unsigned_abs();
    let shift = 66u32.saturating_sub(magnitudes.leading_zeros());
    let (numerator, denominator) = ((numerator >> shift) as i64, (determinant >> shift) as i64);
    if denominator == 0 {
        return None;
    }
    let halves = divider::div64(numerator, denominator);
    i32::try_from((halves + halves.signum()) / 2).ok()
}
