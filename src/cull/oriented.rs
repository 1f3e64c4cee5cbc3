//! The plane test for a cube that is turned with its object.

use super::{Containment, RangeCube, ViewVolume, margin};
use crate::math::{Transform, Vec3};

impl ViewVolume {
    /// Where a model's `cube` lies under `transform`, by the six planes.
    ///
    /// The cube turns with the model instead of being fitted again, which suits long, thin
    /// objects. For several cubes of one model, [`from_clip_matrix`](Self::from_clip_matrix) does
    /// the same for less.
    #[doc(alias = "OBB")]
    #[inline]
    pub fn classify_oriented(&self, cube: &RangeCube, transform: &Transform) -> Containment {
        let sized = cube.scaled(transform.scale);
        let Some(turned) = TurnedCube::new(&sized, transform) else {
            return self.classify(&cube.transformed(transform));
        };
        let allowance = margin::for_transform(cube, &sized).to_bits() as u32 + TurnedCube::ROUNDING;
        Containment::from_planes(&self.planes, |plane| {
            let distance = plane.distance(turned.center);
            let within = |reach: u32| u64::from(reach) * u64::from(plane.normal_sum());
            let is_reached = distance.unsigned_abs() <= within(turned.reach + allowance) && {
                let along_axes = turned
                    .half_axes
                    .iter()
                    .map(|&axis| plane.along(axis).unsigned_abs());
                distance.unsigned_abs() <= along_axes.sum::<u64>() + within(allowance)
            };
            (distance, is_reached)
        })
    }
}

/// A centre, and the vectors from it to three of the faces.
struct TurnedCube {
    center: [i32; 3],
    half_axes: [[i32; 3]; 3],
    /// No corner is farther than this from the centre along any axis.
    reach: u32,
}

impl TurnedCube {
    /// Each of the four vectors is rounded by less than one bit along each axis.
    const ROUNDING: u32 = 4;

    /// `None` if the vectors might not fit: for a cube beyond ±16,384, a rotation that magnifies
    /// fourfold, or a position in the outer half of the range.
    #[inline(always)]
    fn new(cube: &RangeCube, transform: &Transform) -> Option<Self> {
        let [x, y, z] = transform.rotation.rows;
        let too_large = (magnitude(cube.min()) | magnitude(cube.max())) >> 26
            | (magnitude(x) | magnitude(y) | magnitude(z)) >> 14
            | magnitude(transform.position) >> 30;
        if too_large != 0 {
            return None;
        }
        let center = cube.center();
        let half_size = cube.max() - center;
        let [x, y, z] = [x * half_size.x, y * half_size.y, z * half_size.z];
        Some(Self {
            center: transform.unscaled().transform_point(center).to_bits(),
            half_axes: [x.to_bits(), y.to_bits(), z.to_bits()],
            reach: magnitude(x.abs() + y.abs() + z.abs()),
        })
    }
}

/// At least the size of the largest component, and less than twice it.
#[inline(always)]
fn magnitude(vector: Vec3) -> u32 {
    let [x, y, z] = vector.to_bits();
    x.unsigned_abs() | y.unsigned_abs() | z.unsigned_abs()
}
