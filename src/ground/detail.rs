//! How finely the ground is drawn at each depth.

use super::GroundError;
use super::lattice::{CELL_SHIFT, MAX_SHIFT};
use crate::math::Fixed;

/// The ground's levels of detail (LOD): a table by depth of how often cells are split or merged, and a polygon budget.
///
/// ```
/// use nds_gx::{fx, ground::Detail};
///
/// let detail = Detail::UNIFORM
///     .with_splits(&[fx!(6), fx!(3)])? // 4 quads a cell nearer than 6, and 16 nearer than 3
///     .with_merges(&[fx!(14), fx!(28)])? // 4 cells a quad beyond 14, and 16 beyond 28
///     .with_budget(1500);
/// # Ok::<(), nds_gx::ground::GroundError>(())
/// ```
///
/// Neighbouring quads never differ by more than one step. Where two depths are too close for
/// that, the nearer is brought closer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "LOD")]
pub struct Detail {
    /// By the shift of a quad's size: the depth below which it is drawn as four.
    pub(super) split_below: [Fixed; MAX_SHIFT as usize + 1],
    pub(super) finest: u32,
    pub(super) coarsest: u32,
    pub(super) budget: Option<u32>,
}

impl Detail {
    /// One quad for each cell, at any depth.
    pub const UNIFORM: Self = Self {
        split_below: [Fixed::ZERO; MAX_SHIFT as usize + 1],
        finest: CELL_SHIFT,
        coarsest: CELL_SHIFT,
        budget: None,
    };

    /// The most times that a cell can be split.
    pub const MAX_SPLITS: usize = CELL_SHIFT as usize;
    /// The most times that cells can be merged.
    pub const MAX_MERGES: usize = (MAX_SHIFT - CELL_SHIFT) as usize;

    /// Splits cells in four once more nearer than each of `depths`, which must fall.
    ///
    /// # Errors
    ///
    /// With more than [`MAX_SPLITS`](Self::MAX_SPLITS) depths, or depths out of order.
    pub const fn with_splits(mut self, mut depths: &[Fixed]) -> Result<Self, GroundError> {
        if depths.len() > Self::MAX_SPLITS {
            return Err(GroundError::TooManyLevels {
                limit: Self::MAX_SPLITS,
            });
        }
        self.finest = CELL_SHIFT;
        while let [depth, rest @ ..] = depths {
            self.split_below[self.finest as usize] = *depth;
            self.finest -= 1;
            depths = rest;
        }
        self.checked()
    }

    /// Merges four quads into one once more beyond each of `depths`, which must rise.
    ///
    /// # Errors
    ///
    /// With more than [`MAX_MERGES`](Self::MAX_MERGES) depths, or depths out of order.
    pub const fn with_merges(mut self, mut depths: &[Fixed]) -> Result<Self, GroundError> {
        if depths.len() > Self::MAX_MERGES {
            return Err(GroundError::TooManyLevels {
                limit: Self::MAX_MERGES,
            });
        }
        self.coarsest = CELL_SHIFT;
        while let [depth, rest @ ..] = depths {
            self.coarsest += 1;
            self.split_below[self.coarsest as usize] = *depth;
            depths = rest;
        }
        self.checked()
    }

    /// Sends at most `polygons`. Those of flat ground take four vertices each, of the 6,144 that
    /// a frame has.
    ///
    /// A frame that would need more has all its depths shortened, in sixteenths, until it fits.
    /// If the coarsest quads alone are too many, the farthest are left out.
    #[must_use]
    pub const fn with_budget(self, polygons: u32) -> Self {
        Self {
            budget: Some(polygons),
            ..self
        }
    }

    const fn checked(self) -> Result<Self, GroundError> {
        let mut nearer = 0;
        let mut shift = self.finest + 1;
        while shift <= self.coarsest {
            let depth = self.split_below[shift as usize].to_bits();
            if depth <= nearer {
                return Err(GroundError::DepthOrder);
            }
            nearer = depth;
            shift += 1;
        }
        Ok(self)
    }
}

impl Default for Detail {
    fn default() -> Self {
        Self::UNIFORM
    }
}
