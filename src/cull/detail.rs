//! Level of detail by distance.

use crate::math::Fixed;

/// `N` versions of something, each used up to a distance.
///
/// ```
/// use nds_gx::cull::DetailLevels;
/// use nds_gx::fx;
///
/// const TREE: DetailLevels<&str, 2> = DetailLevels::new([(fx!(10), "oak"), (fx!(40), "card")]);
/// assert_eq!(TREE.at(fx!(10)), Some(&"oak"));
/// assert_eq!(TREE.at(fx!(25)), Some(&"card"));
/// assert_eq!(TREE.at(fx!(41)), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "LOD")]
pub struct DetailLevels<T, const N: usize> {
    levels: [(Fixed, T); N],
}

impl<T, const N: usize> DetailLevels<T, N> {
    /// Each level with the greatest distance at which it is used, the nearest first. Give the
    /// last one [`Fixed::MAX`] if the object should never vanish.
    ///
    /// # Panics
    ///
    /// If a distance is less than the one before. In a constant, that is a compile error.
    #[track_caller]
    pub const fn new(levels: [(Fixed, T); N]) -> Self {
        let mut next = 1;
        while next < N {
            let is_in_order = levels[next - 1].0.to_bits() <= levels[next].0.to_bits();
            assert!(is_in_order, "levels of detail must go from near to far");
            next += 1;
        }
        Self { levels }
    }

    /// The level for an object at `distance`, or `None` beyond the last.
    #[inline]
    pub fn at(&self, distance: Fixed) -> Option<&T> {
        let level = self.levels.iter().find(|(limit, _)| distance <= *limit);
        level.map(|(_, level)| level)
    }
}
