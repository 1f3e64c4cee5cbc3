//! Finds boxes that lie behind opaque faces, for the DS to hide things with.
//!
//! [`solid`] finds them inside a mesh and [`flat`] in its large faces, both on a [`lattice`].
//! Once they are placed in the world, [`merge`] joins those of neighbouring tiles.

mod flat;
mod lattice;
mod merge;
mod solid;

use std::collections::BTreeMap;

use nds_gx::level::write::{self as layout, GridBox, Node};

use super::bvh::Aabb;
use super::file::{Distinct, Ruler, orientation};
use super::kit::Kit;
use super::names::rotation_bits;
use super::palette::Palette;
use super::rays::Target;
use super::shapes::Shape;
use crate::mesh::scene::{Affine, Triangle};
use crate::mesh::vector::Vector;

const ALL_SIDES: u16 = 0b11_11_11;

/// A box of a prop must show this share of the side of the prop's own box; one of architecture, this.
const LEAST_SHARE: [f64; 2] = [0.12, 0.01];

/// A box that is smaller than this share of the level's typical one is not worth the DS's time.
const LEAST_SHARE_OF_LEVEL: f64 = 0.065;

/// A box, of no thickness if it is part of a face.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    /// The directions of its edges.
    axes: [Vector; 3],
    /// Along those.
    extent: Aabb,
    /// As [`layout::Occluder::sides`].
    sides: u16,
    /// Round the faces that it lies behind, along the same axes. A camera in here may be past them.
    keep_out: Aabb,
}

/// The blocks of one chunk, whose mesh has the `opaque` faces.
pub(super) fn find(
    chunk: &[Triangle],
    opaque: &Target,
    palette: &Palette,
    is_architecture: bool,
) -> Vec<Block> {
    let bounds = Aabb::of(chunk);
    let own: Vec<_> = chunk
        .iter()
        .filter(|triangle| palette.is_opaque(triangle))
        .collect();
    let least = LEAST_SHARE[usize::from(is_architecture)] * lattice::worth(&bounds, 1);
    let mut blocks = solid::blocks(&own, &bounds, opaque, least);
    let flat = flat::blocks(&own, palette, least);
    let flat: Vec<_> = flat
        .into_iter()
        .filter(|flat| !blocks.iter().any(|solid| solid.stands_for(flat)))
        .collect();
    blocks.extend(flat);
    blocks
}

/// The leaves of the level's tree of occluders, and their records.
pub(super) fn place(
    kit: &Kit,
    shapes: &[Shape],
    ruler: &Ruler,
    orientations: &mut Distinct<layout::Orientation>,
) -> (Vec<Node>, Vec<layout::Occluder>) {
    let (mut by_axes, mut lowest_top) = (BTreeMap::<_, Vec<Block>>::new(), f64::MAX);
    for object in kit.objects.iter().filter(|object| object.mover.is_none()) {
        let place = object.place.affine();
        for chunk in object
            .original
            .iter()
            .flat_map(|&index| &shapes[index].chunks)
        {
            lowest_top = lowest_top.min(chunk.bounds.transformed(&place).high.0[1]);
            for block in chunk.blocks.iter().filter_map(|block| block.placed(&place)) {
                by_axes
                    .entry(rotation_bits(block.axes))
                    .or_default()
                    .push(block);
            }
        }
    }
    // Nothing lies under the lowest floor.
    let hides_something = |block: &Block| {
        let (Aabb { low, .. }, Vector([x, y, z])) =
            (block.in_world(&block.extent), block.extent.size());
        y > x.min(z) / 4.0 || low.0[1] > lowest_top + 2.0 * ruler.step
    };
    let groups = by_axes
        .into_values()
        .map(|blocks| blocks.into_iter().filter(hides_something).collect());
    let blocks: Vec<Block> = groups
        .flat_map(|blocks| merge::merged(blocks, ruler.step / 4.0))
        .collect();
    let least = typical_bulk(&blocks) * LEAST_SHARE_OF_LEVEL;
    let (mut leaves, mut records) = (Vec::new(), Vec::new());
    for block in blocks.iter().filter(|block| block.bulk() >= least) {
        if let Some(bounds) = block.on_grid(ruler) {
            let keep_out = block.in_world(&block.keep_out).intersection(&kit.bounds);
            leaves.push(Node {
                bounds: ruler.enclose(&keep_out),
                links: [records.len() as u16, 0],
            });
            let orientation = orientations.index_of(orientation(block.axes, Vector::ONE));
            records.push(layout::Occluder {
                bounds,
                orientation,
                sides: block.sides,
            });
        }
    }
    (leaves, records)
}

/// As [`layout::Header::widest_occluder`].
pub(super) fn widest(occluders: &[layout::Occluder]) -> u32 {
    let width = |occluder: &layout::Occluder| {
        let mut halves = occluder.bounds.half;
        halves.sort_unstable();
        2 * halves[1] as u32
    };
    occluders.iter().map(width).max().unwrap_or(0)
}

/// The bulk that half of all the blocks' worth is at least in.
fn typical_bulk(blocks: &[Block]) -> f64 {
    let mut blocks: Vec<_> = blocks
        .iter()
        .map(|block| (block.bulk(), block.worth()))
        .collect();
    blocks.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut rest = blocks.iter().map(|(_, worth)| worth).sum::<f64>() / 2.0;
    let middle = blocks.into_iter().find(|(_, worth)| {
        rest -= worth;
        rest <= 0.0
    });
    middle.map_or(0.0, |(bulk, _)| bulk)
}

impl Block {
    /// Its worth, less the length that makes it narrow: the DS keeps a margin inside each edge.
    fn bulk(&self) -> f64 {
        let mut sides = self.extent.size().0;
        sides.sort_by(f64::total_cmp);
        self.worth().min(2.0 * sides[1] * sides[1])
    }

    fn worth(&self) -> f64 {
        lattice::worth(&self.extent, 1)
    }

    fn frame(&self) -> Affine {
        Affine {
            axes: self.axes,
            origin: Vector::ZERO,
        }
    }

    fn in_world(&self, extent: &Aabb) -> Aabb {
        extent.transformed(&self.frame())
    }

    /// Whether `flat` is mostly a face of this block, or just in front of one.
    fn stands_for(&self, flat: &Self) -> bool {
        let face = flat.in_world(&flat.extent);
        let near = self.keep_out.grown(Vector([1e-3 * face.size().reach(); 3]));
        near.touches(&face)
            && lattice::worth(&near.intersection(&face), 1) > 0.6 * lattice::worth(&face, 1)
    }

    /// In the world, with its axes in the order and the sense that is nearest to the world's, so
    /// that tiles which are turned by right angles have the same ones.
    fn placed(&self, place: &Affine) -> Option<Self> {
        let turned = self
            .axes
            .map(|axis| place.direction(axis).normalized().unwrap_or_default());
        let is_skewed = (0..3).any(|axis| turned[axis].dot(turned[(axis + 1) % 3]).abs() > 1e-4);
        let is_upright = place.axes[1].normalized()?.0[1] > 0.9999;
        if is_skewed || (self.sides & layout::Occluder::FROM_BELOW == 0 && !is_upright) {
            return None;
        }
        let orders = [
            [0, 1, 2],
            [0, 2, 1],
            [1, 0, 2],
            [1, 2, 0],
            [2, 0, 1],
            [2, 1, 0],
        ];
        let fit = |order: &[usize; 3]| {
            (0..3)
                .map(|axis| turned[order[axis]].0[axis].abs())
                .sum::<f64>()
        };
        let order = orders
            .into_iter()
            .max_by(|a, b| fit(a).total_cmp(&fit(b)))?;
        let is_reversed = |axis: usize| turned[order[axis]].0[axis] < 0.0;
        let axes =
            [0, 1, 2].map(|axis| turned[order[axis]] * if is_reversed(axis) { -1.0 } else { 1.0 });
        let change = self.frame().then(place).then(
            &Affine {
                axes,
                origin: Vector::ZERO,
            }
            .inverse()?,
        );
        let sides = (0..6).fold(self.sides & !ALL_SIDES, |sides, side| {
            let old = 2 * order[side / 2] + ((side % 2) ^ usize::from(is_reversed(side / 2)));
            sides | (self.sides >> old & 1) << side
        });
        Some(Self {
            axes,
            extent: self.extent.transformed(&change),
            sides,
            keep_out: self.keep_out.transformed(&change),
        })
    }

    /// Made smaller by as much as rounding can move it or the eye.
    fn on_grid(&self, ruler: &Ruler) -> Option<GridBox> {
        const ROUNDING: f64 = 3.0;
        let (mut centre, half) = (
            self.extent.centre(),
            self.extent.size() * (0.5 / ruler.step),
        );
        let thinnest = (half * -1.0 + Vector([half.reach(); 3])).longest_axis();
        let mut margin = ROUNDING + half.reach() / 2048.0;
        if half.0[thinnest] < margin {
            // A face seen from one side moves back, and its edges move in to stay behind it.
            let [from_low, from_high] =
                [0, 1].map(|side| f64::from(self.sides >> (2 * thinnest + side) & 1));
            centre.0[thinnest] += (from_low - from_high) * ruler.step;
            margin += ROUNDING;
        }
        let half = half.map(|half| (half - margin).max(0.0).floor());
        (half.0.iter().filter(|&&half| half > 0.0).count() >= 2).then(|| GridBox {
            centre: ruler
                .measure(self.frame().point(centre))
                .0
                .map(|value| value.round() as i16),
            half: half.0.map(|half| half as i16),
        })
    }
}
