//! Seeded places, which are the same on the DS and the PC.

use nds_gx::cull::{RangeCube, Segment};
use nds_gx::math::{Fixed, Vec3};

pub struct Random(pub u32);

impl Random {
    pub fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        ((u64::from(self.0) * u64::from(bound)) >> 32) as u32
    }

    pub fn point_in(&mut self, cube: &RangeCube) -> Vec3 {
        let offset = cube
            .size()
            .to_bits()
            .map(|side| self.below(side as u32 + 1) as i32);
        cube.min() + Vec3::from_bits(offset)
    }

    /// Any line that crosses the box is as likely as any other. Its ends are on the box's sphere.
    pub fn segment_across(&mut self, cube: &RangeCube) -> Segment {
        let mut end = || loop {
            let point = self.point_in(&RangeCube::around(Vec3::ZERO, Vec3::ONE));
            if point.length() <= Fixed::ONE {
                break cube.center() + point.normalize() * cube.half_size().length();
            }
        };
        loop {
            let segment = Segment::new(end(), end());
            if segment.hit(cube).is_some() {
                return segment;
            }
        }
    }

    /// From a point on one of the box's faces to a point on the opposite one.
    pub fn segment_through(&mut self, cube: &RangeCube) -> Segment {
        let axis = self.below(3) as usize;
        let [low, high] = [cube.min(), cube.max()].map(|side| {
            let mut point = self.point_in(cube).to_array();
            point[axis] = side.to_array()[axis];
            point.into()
        });
        if self.below(2) == 0 {
            Segment::new(low, high)
        } else {
            Segment::new(high, low)
        }
    }
}
