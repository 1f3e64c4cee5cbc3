//! The test that also rejects cubes off the volume's edges and corners.

use super::shadow::{self, Outline};
use super::{Containment, RangeCube, ViewVolume};

/// A [`ViewVolume`] that keeps a cube only if the two really meet.
///
/// Planes alone keep a cube that reaches past each of them somewhere, though never past all at
/// once. Making this takes far longer than a test, so it pays for large or costly objects.
///
/// ```
/// use nds_gx::cull::{ExactVolume, RangeCube, ViewVolume};
/// use nds_gx::math::{Angle, Camera};
/// use nds_gx::{fx, vec3};
///
/// let camera = Camera::perspective(Angle::from_degrees(60), fx!(1), fx!(10));
/// let view = ViewVolume::from_camera(&camera);
/// let wall = RangeCube::new(vec3!(9, -1, -30), vec3!(10, 1, 0));
/// assert!(view.is_visible(&wall));
/// assert!(!ExactVolume::new(&view).is_visible(&wall));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "SAT")]
pub struct ExactVolume {
    view: ViewVolume,
    outlines: [Outline; 3],
    bounds: Option<RangeCube>,
}

impl ExactVolume {
    /// Finds the edges and the extent of `view`.
    pub fn new(view: &ViewVolume) -> Self {
        let outlines = [0, 1, 2].map(|axis| shadow::outline(&view.planes, axis));
        Self {
            view: view.clone(),
            bounds: shadow::bounds(&outlines[0], &outlines[1]),
            outlines,
        }
    }

    /// The cube round the volume and its margin, or `None` if nothing can be seen.
    #[inline]
    pub const fn bounds(&self) -> Option<RangeCube> {
        self.bounds
    }

    /// Where `cube` lies. Only a cube that crosses a plane costs more than the plane test.
    #[inline]
    pub fn classify(&self, cube: &RangeCube) -> Containment {
        match self.view.classify(cube) {
            Containment::Crossing if !self.meets_outlines(cube) => Containment::Outside,
            verdict => verdict,
        }
    }

    /// Whether anything in `cube` may be drawn.
    #[inline]
    pub fn is_visible(&self, cube: &RangeCube) -> bool {
        self.classify(cube).is_visible()
    }

    fn meets_outlines(&self, cube: &RangeCube) -> bool {
        shadow::meets(cube, self.bounds.as_ref(), &self.outlines)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for ExactVolume {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "ExactVolume {{ bounds: {}, .. }}", self.bounds);
    }
}
