//! The hardware's test for the side of a polygon that the camera sees.

use crate::gx::Faces;

/// The side of a polygon that the camera sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Facing {
    /// Anticlockwise on the screen.
    Front,
    /// Clockwise on the screen.
    Back,
    /// A line, a point or a polygon seen edge-on. Always kept, and stored as a front face.
    EdgeOn,
}

impl Facing {
    /// Judges a polygon by the clip coordinates of its first three vertices.
    #[inline]
    pub(crate) fn of(v0: &[i32; 4], v1: &[i32; 4], v2: &[i32; 4]) -> Self {
        let from_v1 = |v: &[i32; 4]| [0, 1, 3].map(|i| i64::from(v[i].wrapping_sub(v1[i])));
        let ([ax, ay, aw], [bx, by, bw]) = (from_v1(v0), from_v1(v2));
        let mut normal = [
            (ay * bw).wrapping_sub(aw * by),
            (aw * bx).wrapping_sub(ax * bw),
            (ax * by).wrapping_sub(ay * bx),
        ];
        while normal.iter().any(|&n| i32::try_from(n).is_err()) {
            normal = normal.map(|n| n >> 4);
        }

        let term = |n: usize, v: usize| i64::from(normal[n] as i32) * i64::from(v1[v]);
        match term(0, 0).wrapping_add(term(1, 1)).wrapping_add(term(2, 3)) {
            ..0 => Self::Front,
            0 => Self::EdgeOn,
            1.. => Self::Back,
        }
    }

    /// Whether a polygon with this side showing passes the facing test.
    #[inline]
    pub(crate) const fn is_kept(self, faces: Faces) -> bool {
        match self {
            Self::Front => matches!(faces, Faces::Front | Faces::Both),
            Self::Back => matches!(faces, Faces::Back | Faces::Both),
            Self::EdgeOn => true,
        }
    }
}
