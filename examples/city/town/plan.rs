//! Where the static objects stand: towers in the middle, then offices, houses and parks.

use core::ops::Range;

use nds_gx::prelude::*;

use super::models::{Catalog, Model};
use super::{Object, paint, scatter};

/// The city has this many blocks each way from the origin, each four units square.
pub const BLOCKS: i32 = 12;
pub const HALF_WIDTH: Fixed = Fixed::from_int(4 * BLOCKS);
/// The first of the river's two columns of blocks.
pub const RIVER_COLUMN: i32 = 2;
/// The x that the water covers.
pub const RIVER: Range<Fixed> =
    Fixed::from_int(4 * RIVER_COLUMN + 1)..Fixed::from_int(4 * RIVER_COLUMN + 8);
/// A bridge carries every so many streets.
pub const BRIDGE_SPACING: i32 = 4;

/// The middles of a block's four plots, in 16ths of a unit.
const PLOTS: [[i32; 2]; 4] = [[29, 29], [51, 29], [29, 51], [51, 51]];

/// Fills every one of `objects`.
pub fn lay_out(catalog: &'static Catalog, objects: &mut [Object]) {
    let mut plan = Plan {
        catalog,
        free: objects.iter_mut(),
        block: [0, 0],
    };
    let blocks =
        (-BLOCKS..BLOCKS).flat_map(|row| (-BLOCKS..BLOCKS).map(move |column| [column, row]));
    for block in blocks.clone() {
        plan.block = block;
        plan.build_block();
    }
    // What is left over becomes trees at the corners of the suburbs' blocks.
    for corner in [[18, 18], [62, 62], [18, 62], [62, 18]] {
        for block in blocks.clone() {
            plan.block = block;
            if plan.free.len() > 0 && !plan.is_river() && plan.remoteness() > 40 {
                plan.plant(corner);
            }
        }
    }
    assert!(plan.free.len() == 0, "the plan leaves objects unplaced");
}

struct Plan<'a> {
    catalog: &'static Catalog,
    free: core::slice::IterMut<'a, Object>,
    block: [i32; 2],
}

impl Plan<'_> {
    fn build_block(&mut self) {
        let (catalog, remoteness) = (self.catalog, self.remoteness());
        let is_waterfront = matches!(self.block[0] - RIVER_COLUMN, -1 | 2);
        if self.is_river() {
            self.build_river();
        } else if self.choose(0, 100) < if is_waterfront { 40 } else { 8 } {
            self.place(&catalog.tiles[paint::PARK], [0, 0]);
            for place in [
                [24, 26],
                [33, 22],
                [55, 25],
                [50, 32],
                [25, 54],
                [32, 48],
                [56, 55],
                [47, 58],
            ] {
                self.plant(place);
            }
        } else if remoteness < 12 && self.choose(1, 12) >= remoteness - 2 {
            self.place(&catalog.tiles[paint::PAVING], [0, 0]);
            self.place(&catalog.towers[self.choose(2, 8) as usize], [40, 40]);
        } else if self.choose(3, 60) + 30 > remoteness {
            self.place(&catalog.tiles[paint::PAVING], [0, 0]);
            let highest = (52 - remoteness * 3 / 2).clamp(16, 48);
            for plot in PLOTS {
                let number = self.choose(plot[0] + 2 * plot[1], highest);
                self.place(&catalog.offices[number as usize], plot);
            }
        } else {
            self.place(&catalog.tiles[paint::LAWN], [0, 0]);
            for plot in PLOTS {
                self.place(
                    &catalog.houses[self.choose(plot[0] + 2 * plot[1], 6) as usize],
                    plot,
                );
            }
        }
    }

    fn build_river(&mut self) {
        let has_quay = self.block[0] == RIVER_COLUMN;
        let has_bridge = self.block[1] % BRIDGE_SPACING == 0;
        let tile = paint::WATER + usize::from(has_quay) + 2 * usize::from(has_bridge);
        self.place(&self.catalog.tiles[tile], [0, 0]);
        if has_quay && has_bridge {
            self.place(&self.catalog.bridge, [72, 8]);
        }
    }

    fn plant(&mut self, place: [i32; 2]) {
        let kind = [0, 0, 0, 1, 1, 2, 3][self.choose(place[0] + 2 * place[1], 7) as usize];
        self.place(&self.catalog.trees[kind], place);
    }

    /// Puts `model` so many 16ths of a unit into the block.
    fn place(&mut self, model: &'static Model, place: [i32; 2]) {
        let [x, z] = [0, 1].map(|axis| (64 * self.block[axis] + place[axis]) << 8);
        let position = Vec3::from_bits([x, 0, z]);
        *self.free.next().expect("the plan has too many objects") = Object::new(model, position);
    }

    fn is_river(&self) -> bool {
        matches!(self.block[0] - RIVER_COLUMN, 0 | 1)
    }

    /// The square of the distance, in blocks, from the middle of town.
    fn remoteness(&self) -> i32 {
        (self.block[0] + 1).pow(2) + self.block[1].pow(2)
    }

    fn choose(&self, what: i32, count: i32) -> i32 {
        scatter([self.block[0], self.block[1], what], count)
    }
}
