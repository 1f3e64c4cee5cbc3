//! One half of a picture that is drawn in two passes.

use crate::gx::{RenderSettings, SCREEN_HEIGHT, SCREEN_WIDTH, Viewport};
use crate::math::{Camera, Fixed};

const HALF: u16 = SCREEN_WIDTH as u16 / 2;
/// How far a pass reaches past the middle when it has outlines to hide there.
const OVERLAP: u16 = 2;

/// The half of the screen that a [`TwoPass`](super::TwoPass) is drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pass {
    is_left: bool,
    overlaps: bool,
}

impl Pass {
    /// The first pass.
    pub const LEFT: Self = Self {
        is_left: true,
        overlaps: false,
    };
    /// The second pass.
    pub const RIGHT: Self = Self {
        is_left: false,
        overlaps: false,
    };

    /// The hardware takes the side of a clipped polygon for an edge. Where edges are marked or
    /// smoothed, the clipping must happen out of sight. Otherwise it is better in the very middle,
    /// where both halves get the same new vertices.
    pub(super) const fn suited_to(self, settings: &RenderSettings) -> Self {
        Self {
            overlaps: settings.edge_marking.is_some() || settings.anti_aliasing,
            ..self
        }
    }

    /// Whether this is the left half, which is drawn first.
    #[inline]
    pub const fn is_first(self) -> bool {
        self.is_left
    }

    /// The part of the screen that this pass draws. With edge marking or anti-aliasing it reaches
    /// two pixels past the middle, and those are not shown.
    #[inline]
    pub const fn viewport(self) -> Viewport {
        let width = if self.overlaps { HALF + OVERLAP } else { HALF };
        let left = if self.is_left { 0 } else { 2 * HALF - width };
        Viewport::new(left, 0, width, SCREEN_HEIGHT as u16)
    }

    /// The camera that sees this half of what `whole` sees. Draw and cull with it.
    ///
    /// Its view is the same, and its projection is off-centre: its view volume (frustum) is half
    /// as wide. Depths, fog and the size of things in pixels do not change.
    #[must_use]
    pub fn camera(self, whole: &Camera) -> Camera {
        let stretch = match self.overlaps {
            true => const { Fixed::new(SCREEN_WIDTH as f64 / (HALF + OVERLAP) as f64) },
            false => const { Fixed::new(2.0) },
        };
        // This keeps the screen's outer edge where it is.
        let shift = match self.is_left {
            true => stretch - Fixed::ONE,
            false => Fixed::ONE - stretch,
        };
        let mut half = *whole;
        for row in &mut half.projection.rows {
            row.x = row.x * stretch + row.w * shift;
        }
        half
    }
}
