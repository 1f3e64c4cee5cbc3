//! Scales a model into the hardware's range, and rounds its positions.
//!
//! A position on the coarse grid of VTX_10 takes one word, so a model fills that grid. Only the
//! positions that it would move too far, or whose triangles it would crush, use the fine grid.

use std::collections::HashMap;
use std::f64::consts::FRAC_1_SQRT_2;

use crate::mesh::model::Triangle;
use crate::mesh::vector::{Vector, area_normal, bounds};

/// A position as the bits of three 4.12 coordinates.
pub(crate) type Point = [i16; 3];

const ONE: f64 = 4096.0;

/// The fine steps in a coarse one.
const COARSE: f64 = 64.0;

/// The largest coordinate that VTX_10 has with both signs.
const REACH: f64 = 511.0 * COARSE;

/// The furthest that rounding moves a position, in steps: half a cell's diagonal.
const ROUNDING: f64 = 0.866_025_5;

/// The bits of the smallest scale, 1/64. Below that, too little is left of a rotation in a
/// matrix that has 12 fraction bits.
const LEAST_SCALE: f64 = 64.0;

/// How far from its origin a model may reach: a sixteenth of `Fixed`, to leave room for matrices.
const FARTHEST: f64 = 32767.0;

/// model = `offset` + `scale` × point, with both as the bits of 20.12 numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub offset: [i32; 3],
    pub scale: i32,
    /// The longest side of the model's box.
    pub size: f64,
    /// How far the surface may move, in the model's units.
    pub tolerance: f64,
}

impl Grid {
    pub fn around(
        positions: impl Iterator<Item = Vector>,
        position_error: f64,
    ) -> Result<Self, String> {
        let (low, high) = bounds(positions);
        let (size, farthest) = ((high - low).reach(), low.reach().max(high.reach()));
        if farthest > FARTHEST {
            return Err(format!(
                "the model reaches {farthest:.0} units from its origin, and {FARTHEST} is the most: \
                 move it, or convert it with a smaller scale"
            ));
        }
        let tolerance = size * position_error;
        let offset = low.lerp(high, 0.5).map(|value| (value * ONE).round());
        let centre = offset * (1.0 / ONE);
        let filling = (low - centre).reach().max((high - centre).reach()) / REACH * ONE * ONE;
        // Where the coarse grid is too coarse, a smaller model keeps more steps within VTX_DIFF.
        // Half the tolerance is left for merging triangles.
        let scale = if ROUNDING * size / (2.0 * REACH / COARSE) > tolerance {
            filling.max(tolerance / 2.0 / ROUNDING * ONE * ONE)
        } else {
            filling
        };
        let scale = scale.ceil().max(LEAST_SCALE);
        if ROUNDING * scale / (ONE * ONE) > tolerance {
            return Err(format!(
                "the model is only {size:.2e} units across, too small to keep the position \
                 error: convert it with a larger scale"
            ));
        }
        Ok(Self {
            offset: offset.0.map(|bits| bits as i32),
            scale: scale as i32,
            size,
            tolerance,
        })
    }

    /// Where the console puts a point.
    pub fn position(&self, point: Point) -> Vector {
        (Vector::from(self.offset) + Vector::from(point) * (f64::from(self.scale) / ONE))
            * (1.0 / ONE)
    }

    /// The corners of each triangle; nothing for one too thin even for the fine grid.
    pub fn snap(&self, triangles: &[Triangle]) -> Vec<Option<[Point; 3]>> {
        let (positions, corners) = weld(triangles);
        let mut points: Vec<Point> = positions
            .iter()
            .map(|&position| self.cheapest(position))
            .collect();
        let tilt = |points: &[Point], corners: [usize; 3]| {
            tilt(
                corners.map(|index| positions[index]),
                corners.map(|index| points[index]),
            )
        };
        // Moving a corner can crush a neighbour in turn. A few passes settle that in practice.
        const PASSES: usize = 8;
        for pass in 1..=PASSES {
            let mut moved = false;
            for &triangle in &corners {
                if pass == PASSES || tilt(&points, triangle) < FRAC_1_SQRT_2 {
                    for index in triangle {
                        let fine = self.round(positions[index], 1.0);
                        moved |= std::mem::replace(&mut points[index], fine) != fine;
                    }
                }
            }
            if !moved {
                break;
            }
        }
        let kept = |&triangle| {
            (tilt(&points, triangle) > 0.0).then(|| triangle.map(|index| points[index]))
        };
        corners.iter().map(kept).collect()
    }

    /// The corners that [`snap`](Self::snap) gave a triangle that it then found too thin.
    pub fn snap_finely(&self, triangle: &Triangle) -> [Point; 3] {
        triangle
            .positions()
            .map(|position| self.round(position, 1.0))
    }

    fn cheapest(&self, position: Vector) -> Point {
        let coarse = self.round(position, COARSE);
        let is_near = (self.position(coarse) - position).length() <= self.tolerance;
        if is_near {
            coarse
        } else {
            self.round(position, 1.0)
        }
    }

    fn round(&self, position: Vector, step: f64) -> Point {
        let exact = (position * ONE - Vector::from(self.offset)) * (ONE / f64::from(self.scale));
        exact.0.map(|value| ((value / step).round() * step) as i16)
    }
}

/// The distinct positions, and each triangle as indices into them. Triangles that meet must
/// round alike, or they would crack apart.
fn weld(triangles: &[Triangle]) -> (Vec<Vector>, Vec<[usize; 3]>) {
    let (mut positions, mut indices) = (Vec::new(), HashMap::new());
    let mut index_of = |position: Vector| {
        *indices.entry(position.key()).or_insert_with(|| {
            positions.push(position);
            positions.len() - 1
        })
    };
    let corners = triangles
        .iter()
        .map(|triangle| triangle.positions().map(&mut index_of))
        .collect();
    (positions, corners)
}

/// The cosine of the angle by which rounding has turned a triangle; 0 if it has no area left.
fn tilt(source: [Vector; 3], points: [Point; 3]) -> f64 {
    let [before, after] = [source, points.map(Vector::from)]
        .map(|corners| area_normal(corners).normalized().unwrap_or_default());
    before.dot(after)
}
