//! Sample points and directions that are the same in every run.

use crate::mesh::vector::Vector;

/// SplitMix64.
pub(super) struct Random(pub u64);

impl Random {
    /// From 0 to 1.
    pub fn share(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn shares(&mut self) -> Vector {
        Vector([(); 3].map(|()| self.share()))
    }

    pub fn direction(&mut self) -> Vector {
        loop {
            let point = self.shares() * 2.0 - Vector::ONE;
            if let Some(direction) = point.normalized().filter(|_| point.dot(point) <= 1.0) {
                return direction;
            }
        }
    }

    /// A direction that leaves a surface on the side of `normal`, and does not graze it.
    pub fn direction_from(&mut self, normal: Vector) -> Vector {
        loop {
            let direction = self.direction();
            let height = direction.dot(normal);
            if height.abs() > 0.05 {
                return direction * height.signum();
            }
        }
    }

    /// A point of a triangle. Its edges and corners are the likeliest, as they show first.
    pub fn point_of(&mut self, [a, b, c]: [Vector; 3]) -> Vector {
        let Vector([u, v, w]) = self.shares().map(|share| share * share * share + 1e-3);
        (a * u + b * v + c * w) * (u + v + w).recip()
    }
}
