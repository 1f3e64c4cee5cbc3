//! The plane test for a cube that is turned with its object.

use super::{Containment, RangeCube, ViewVolume, margin};
use crate::math::{Mat4x3, Transform};

impl ViewVolume {
    /// Where a model's `cube` lies under `transform`, by the six planes.
    ///
    /// The cube turns with the model instead of being fitted again, which suits long, thin
    /// objects. For several cubes of one model, [`from_clip_matrix`](Self::from_clip_matrix) does
    /// the same for less.
    #[doc(alias = "OBB")]
    pub fn classify_oriented(&self, cube: &RangeCube, transform: &Transform) -> Containment {
        let sized = cube.mapped(&Mat4x3::from_scale(transform.scale));
        let Some(turned) = TurnedCube::new(&sized, &transform.unscaled()) else {
            return self.classify(&cube.transformed(transform));
        };
        let allowance = margin::for_matrix_product(cube).wide()
            + margin::for_matrix_product(&sized).wide()
            + TurnedCube::ROUNDING;
        Containment::from_planes(&self.planes, |plane| {
            let normal_sum: u32 = plane.normal.map(i32::unsigned_abs).iter().sum();
            let along_axes: i64 = turned
                .half_axes
                .iter()
                .map(|&axis| plane.along(axis).abs())
                .sum();
            let reach = along_axes + allowance * i64::from(normal_sum);
            let distance = plane.distance(turned.center);
            (distance, distance.abs() <= reach)
        })
    }
}

/// A centre, and the vectors from it to three of the faces.
struct TurnedCube {
    center: [i32; 3],
    half_axes: [[i32; 3]; 3],
}

impl TurnedCube {
    /// Each of the four vectors is rounded by less than one bit along each axis.
    const ROUNDING: i64 = 4;

    /// `None` in the outer half of the range, where the vectors might not fit.
    fn new(cube: &RangeCube, matrix: &Mat4x3) -> Option<Self> {
        const LIMIT: u32 = 1 << 30;
        let is_small = |cube: &RangeCube| cube.reach().iter().all(|&reach| reach < LIMIT);
        if !is_small(cube) {
            return None;
        }
        let center = cube.center();
        let half_size = cube.max() - center;
        if !is_small(&RangeCube::around(center, half_size).mapped(matrix)) {
            return None;
        }
        let half_axis = |axis: usize| (matrix.rows[axis] * half_size.to_array()[axis]).to_bits();
        Some(Self {
            center: matrix.transform_point(center).to_bits(),
            half_axes: [half_axis(0), half_axis(1), half_axis(2)],
        })
    }
}
