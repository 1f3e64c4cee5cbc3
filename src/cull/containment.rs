//! The verdict of a test.

use super::plane::Plane;

/// Where something lies relative to the view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
pub enum Containment {
    /// The hardware would store none of it.
    Outside = 0,
    /// Some of it may be in view.
    Crossing = 1,
    /// All of it is in view, or within the view's margin, so its parts need no test.
    Inside = 2,
}

impl Containment {
    /// Whether it is not [`Outside`](Self::Outside).
    #[inline]
    pub const fn is_visible(self) -> bool {
        !matches!(self, Self::Outside)
    }

    /// `measure` gives the distance of a shape's centre, and whether the shape reaches the plane.
    #[inline(always)]
    pub(super) fn from_planes(planes: &[Plane], measure: impl Fn(&Plane) -> (i64, bool)) -> Self {
        let mut verdict = Self::Inside;
        for plane in planes {
            match measure(plane) {
                (_, true) => verdict = Self::Crossing,
                (..0, false) => return Self::Outside,
                (0.., false) => {}
            }
        }
        verdict
    }
}
