//! Gives each translucent quad a polygon ID that nothing under it has.

use super::area::Area;
use super::grid::Grid;
use crate::gx::PolygonId;

/// The lowest ID that an overlay takes. Each set of IDs here is a bit for each from this one up.
const FIRST: u32 = 32;

#[derive(Debug)]
pub(super) struct Ids {
    in_cell: Grid<u32>,
    taken: u32,
    turn: u32,
}

impl Ids {
    /// `taken` has a bit for each of the 64 IDs that may already be anywhere on the screen.
    #[inline(always)]
    pub fn new(taken: u64) -> Self {
        Self {
            in_cell: Grid::new((taken >> FIRST) as u32),
            taken: 0,
            turn: 0,
        }
    }

    pub fn claim(&mut self, area: &Area) -> PolygonId {
        let mut nearby = 0;
        self.in_cell.visit(area, |ids| nearby |= *ids);
        let bit = (!nearby).checked_ilog2().unwrap_or_else(|| {
            // Only the latest ID at a pixel matters, so going round in turn seldom meets it.
            self.turn = self.turn.wrapping_sub(1) % u32::BITS;
            self.turn
        });
        self.in_cell.visit(area, |ids| *ids |= 1 << bit);
        self.taken |= 1 << bit;
        PolygonId::from_field(FIRST + bit)
    }

    /// A bit for each of the 64 IDs that has been claimed.
    #[inline]
    pub fn taken(&self) -> u64 {
        u64::from(self.taken) << FIRST
    }
}
