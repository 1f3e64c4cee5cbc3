//! Joins the blocks of tiles that meet.
//!
//! The DS keeps a margin inside each occluder, so it would see between two that only touch. Here
//! a row of like blocks becomes one, and a smaller one reaches into its neighbours.

use nds_gx::level::write::Occluder;

use super::{ALL_SIDES, Block};
use crate::level::bvh::{Aabb, Bvh};
use crate::mesh::vector::Vector;

/// The share of its height, and of its thickness, that a block keeps when it joins another.
const KEPT: [f64; 2] = [0.85, 0.4];

/// The share of its height that a lintel keeps to reach into the wall beside it.
const KEPT_BESIDE_LARGER: f64 = 0.6;

/// A block grows to at most this many times its height, so that a far part of it can be culled.
const LONGEST: f64 = 12.0;

/// The blocks all have the same axes. Those within `tolerance` of each other touch.
pub(super) fn merged(mut blocks: Vec<Block>, tolerance: f64) -> Vec<Block> {
    for axis in [0, 2, 1] {
        // The large go first, and absorb the small.
        blocks.sort_by(|a, b| b.worth().total_cmp(&a.worth()));
        let tree = Bvh::new(&blocks.iter().map(|block| block.extent).collect::<Vec<_>>());
        let touching = |extent: &Aabb| {
            let (reach, mut found) = (extent.grown(Vector([tolerance; 3])), Vec::new());
            tree.search(|bounds| bounds.touches(&reach), |index| found.push(index));
            found.retain(|&index| blocks[index].extent.touches(&reach));
            found
        };
        let (mut is_absorbed, mut joined) = (vec![false; blocks.len()], Vec::new());
        for (index, mut block) in blocks.iter().copied().enumerate() {
            if is_absorbed[index] {
                continue;
            }
            for is_upwards in [false, true] {
                while let Some((longer, goes_on)) = touching(&block.extent)
                    .into_iter()
                    .filter_map(|other| {
                        let (longer, is_alike) =
                            block.extended(&blocks[other], axis, is_upwards, tolerance)?;
                        // One step into an earlier row is enough to overlap it.
                        Some((longer, is_alike && !is_absorbed[other]))
                    })
                    .max_by(|a, b| a.0.worth().total_cmp(&b.0.worth()))
                {
                    block = longer;
                    if !goes_on {
                        break;
                    }
                }
            }
            for other in touching(&block.extent) {
                is_absorbed[other] |= block.absorbs(&blocks[other], tolerance);
            }
            joined.push(block);
        }
        blocks = joined;
    }
    blocks
}

impl Block {
    /// This block reaching on through `other`, and whether it should go further.
    fn extended(
        &self,
        other: &Self,
        axis: usize,
        is_upwards: bool,
        tolerance: f64,
    ) -> Option<(Self, bool)> {
        let (size, mut extent) = (self.extent.size(), self.extent.intersection(&other.extent));
        let (mut tall, mut thin) = ((axis + 1) % 3, (axis + 2) % 3);
        if size.0[tall] < size.0[thin] {
            (tall, thin) = (thin, tall);
        }
        let keeps =
            |axis: usize, share: f64| extent.size().0[axis] >= share * size.0[axis] - tolerance;
        let gain = match is_upwards {
            true => other.extent.high.0[axis] - self.extent.high.0[axis],
            false => self.extent.low.0[axis] - other.extent.low.0[axis],
        };
        // A larger neighbour has a block of its own, which this need only overlap.
        let is_alike = other.extent.size().0[tall] * KEPT[0] <= size.0[tall];
        let kept = if is_alike {
            KEPT[0]
        } else {
            KEPT_BESIDE_LARGER
        };
        let fits = (self.sides ^ other.sides) & ALL_SIDES == 0
            && keeps(tall, kept)
            && keeps(thin, KEPT[1]);
        let is_edgeways = size.0[axis] < 0.5 * size.0[thin];
        // The camera would have to keep clear of the whole length of a wall that runs across.
        let is_crossing = other.extent.size().0[thin] > size.0[tall];
        if !fits
            || is_edgeways
            || is_crossing
            || gain <= tolerance
            || size.0[axis] > LONGEST * size.0[tall]
        {
            return None;
        }
        let gain = if is_alike {
            gain
        } else {
            gain.min(size.0[tall])
        };
        extent.high = extent.high.zip(extent.low, f64::max);
        extent.low.0[axis] = self.extent.low.0[axis] - if is_upwards { 0.0 } else { gain };
        extent.high.0[axis] = self.extent.high.0[axis] + if is_upwards { gain } else { 0.0 };
        let mut beside = other.keep_out;
        beside.low.0[axis] = beside.low.0[axis].max(extent.low.0[axis]);
        beside.high.0[axis] = beside.high.0[axis].min(extent.high.0[axis]);
        if other.sides & Occluder::FROM_BELOW != 0 || self.sides & Occluder::FROM_BELOW == 0 {
            // The eye must be above the bottom of this box, so a needless drop would allow too much.
            beside.low.0[1] = beside.low.0[1].max(self.keep_out.low.0[1].min(extent.low.0[1]));
        }
        let keep_out = Aabb::all([self.keep_out, beside]);
        Some((
            Self {
                extent,
                keep_out,
                sides: self.sides & other.sides,
                ..*self
            },
            is_alike,
        ))
    }

    fn absorbs(&self, other: &Self, tolerance: f64) -> bool {
        let size = other.extent.size();
        let slack =
            size.map(|side| tolerance + side * if side < 0.5 * size.reach() { 0.3 } else { 0.08 });
        other.sides & !self.sides & ALL_SIDES == 0
            && self.extent.grown(slack).contains(&other.extent)
    }
}
