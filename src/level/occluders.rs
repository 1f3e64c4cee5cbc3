//! Chooses the occluders of a view: the nearest first, for as long as they pay.

use heapless::binary_heap::{BinaryHeap, Min};

use super::Level;
use super::depth::{DepthBuffer, cells};
use super::layout::{Node, Occluder, Orientation, Section};
use super::projector::Projector;
use super::shadow::Rays;
use crate::cull::ViewVolume;

/// A smaller occluder, in cells across and down, hides too little after its margin.
const LEAST_CELLS: [usize; 2] = [4, 4];

/// The work allowed for a view, in cells filled. The rest are its other costs in that unit.
const WORK: u32 = 20_000;
const NODE_WORK: u32 = 80;
const OCCLUDER_WORK: u32 = 200;
const ROW_WORK: u32 = 12;

impl DepthBuffer {
    /// Returns the number of occluders that it drew.
    #[inline(never)]
    pub fn add_occluders(
        &mut self,
        level: &Level,
        volume: &ViewVolume,
        projector: &Projector,
        rays: &Rays,
    ) -> u32 {
        let data = level.data();
        let nodes = data.table::<Node>(Section::OccluderTree);
        let occluders = data.table::<Occluder>(Section::Occluders);
        let orientations = data.table::<Orientation>(Section::Orientations);
        // Each is a node's distance, then its index.
        let mut queue = BinaryHeap::<u32, Min, 96>::new();
        _ = queue.push(0);
        let (mut work, mut drawn) = (0, 0);
        while let Some(node) = queue
            .pop()
            .and_then(|entry| nodes.get(entry as usize & 0xFFFF))
            && work < WORK
        {
            let is_clear = node.bounds.gap(&rays.lens) > 0;
            let mut rows = 0..0;
            if is_clear {
                work += NODE_WORK;
                let Some(outline) = projector.outline(&node.bounds).on_screen() else {
                    continue;
                };
                let columns;
                [columns, rows] = cells(&outline);
                if columns.len() < LEAST_CELLS[0]
                    || rows.len() < LEAST_CELLS[1]
                    || self.hides(&outline)
                {
                    continue;
                }
            }
            if let Some(children) = node.children() {
                for (index, child) in children
                    .clone()
                    .zip(nodes.get(children).unwrap_or_default())
                {
                    if volume.is_visible(&data.header.grid.cube(&child.bounds)) {
                        let distance = child.bounds.gap(&rays.lens).max(0) as u32;
                        // An occluder that is left out only hides less.
                        _ = queue.push(distance << 16 | index as u32);
                    }
                }
            } else if is_clear
                && level.holes.iter().all(|hole| hole.gap(&node.bounds) > 0)
                && let Some(occluder) = occluders.get(usize::from(node.links[0]))
                && (occluder.sides & Occluder::FROM_BELOW != 0
                    || rays.eye[1] > node.bounds.low()[1] + 2)
                && let Some(orientation) = orientations.get(usize::from(occluder.orientation))
            {
                work += OCCLUDER_WORK + ROW_WORK * rows.len() as u32;
                let covered = self.add(rays, occluder, orientation, rows);
                work += covered;
                drawn += u32::from(covered > 0);
            }
        }
        drawn
    }
}
