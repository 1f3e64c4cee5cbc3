//! Limits on where a vertex may go.

use crate::mesh::vector::Vector;

/// A box that a vertex must stay in. It may be as thin as a plane or a line.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Hold {
    /// It must not move at all, nor join another that is locked.
    pub is_locked: bool,
    pub low: Vector,
    pub high: Vector,
}

impl Hold {
    pub const FREE: Self =
        Self::within([Vector([f64::NEG_INFINITY; 3]), Vector([f64::INFINITY; 3])]);

    pub const fn within([low, high]: [Vector; 2]) -> Self {
        Self {
            is_locked: false,
            low,
            high,
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            is_locked: self.is_locked || other.is_locked,
            low: self.low.zip(other.low, f64::max),
            high: self.high.zip(other.high, f64::min),
        }
    }

    /// Whether the vertex may go to `position`, give or take `nearness`.
    pub fn allows(self, position: Vector, nearness: f64) -> bool {
        let gaps = (self.low - position).zip(position - self.high, f64::max);
        !self.is_locked && gaps.0.iter().all(|&gap| gap <= nearness)
    }

    /// The nearest position that is allowed, if there is any.
    pub fn nearest(self, position: Vector, nearness: f64) -> Option<Vector> {
        let nearest = position.zip(self.low, f64::max).zip(self.high, f64::min);
        self.allows(nearest, nearness).then_some(nearest)
    }
}
