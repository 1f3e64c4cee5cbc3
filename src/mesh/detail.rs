//! Chooses a mesh's level of detail by its size on the screen.

use super::layout::LevelRecord;
use super::{MeshData, View};
use crate::math::Transform;

/// The level of detail (LOD) that one object was last drawn at.
///
/// Remembering it keeps an object at a threshold from flickering between two levels: it turns
/// coarser only when it is an eighth further away than where it would turn finer again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "LOD", alias = "hysteresis")]
pub struct Detail {
    level: u8,
}

impl Detail {
    /// The full mesh, until the first choice.
    pub const fn new() -> Self {
        Self { level: 0 }
    }

    /// The last level chosen.
    #[inline]
    pub const fn level(self) -> usize {
        self.level as usize
    }

    /// Chooses a level whose [error](MeshData::level_error) on the screen is within the view's
    /// [tolerance](View::with_tolerance), and remembers it.
    pub fn choose(&mut self, data: &MeshData, view: &View, transform: &Transform) -> usize {
        let levels = data.levels();
        if levels.is_empty() {
            self.level = 0;
            return 0;
        }
        let allowed = view.allowed_error(data, transform).wide();
        let fits = |&(index, record): &(usize, _)| {
            let error = LevelRecord::from_words(record).error.wide();
            let margin = if index < self.level() {
                0
            } else {
                error / 8 + 1
            };
            error + margin < allowed
        };
        self.level = levels.iter().enumerate().take_while(fits).count() as u8;
        self.level()
    }
}
