//! Gives each translucent quad a polygon ID that nothing under it has.

use super::area::Area;
use super::grid::Grid;
use crate::gx::PolygonId;
use crate::gx::layers::Layers;

/// The lowest ID that an overlay takes. Each set of IDs here is a bit for each from this one up.
const FIRST: u32 = 32;

#[derive(Debug)]
pub(super) struct Ids {
    in_cell: Grid<u32>,
    /// Those of the frame's effects, which may be anywhere on the screen.
    of_effects: u32,
    /// Those of its earlier overlays, likewise.
    of_earlier: u32,
    taken: u32,
    latest: u8,
}

impl Ids {
    #[inline(always)]
    pub fn new(layers: &Layers) -> Self {
        Self {
            in_cell: Grid::new(0),
            of_effects: (layers.effect_ids >> FIRST) as u32,
            of_earlier: layers.overlay_ids,
            taken: 0,
            latest: layers.overlay_turn,
        }
    }

    pub fn claim(&mut self, area: &Area) -> PolygonId {
        let mut nearby = 0;
        self.in_cell.visit(area, |ids| nearby |= *ids);
        let highest_outside = |avoided: u32| (!(nearby | avoided)).checked_ilog2();
        // When IDs run short, what is least likely to be right underneath is used again. Only the
        // latest ID at a pixel matters, so going round in turn seldom meets it.
        let bit = highest_outside(self.of_earlier | self.of_effects)
            .or_else(|| highest_outside(self.of_earlier))
            .unwrap_or_else(|| self.next_in_turn(nearby));
        self.in_cell.visit(area, |ids| *ids |= 1 << bit);
        self.taken |= 1 << bit;
        self.latest = bit as u8;
        PolygonId::from_field(FIRST + bit)
    }

    /// The next one down from the latest, going round, that is not `nearby` unless all are.
    fn next_in_turn(&self, nearby: u32) -> u32 {
        let latest = u32::from(self.latest);
        let skipped = nearby.rotate_right(latest).leading_ones();
        latest.wrapping_sub(1 + skipped) % u32::BITS
    }

    /// Tells the frame's later overlays what this one has used.
    #[inline]
    pub fn hand_on(&self, layers: &mut Layers) {
        layers.overlay_ids |= self.taken;
        layers.overlay_turn = self.latest;
    }
}
