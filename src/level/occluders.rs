//! Chooses the occluders of a view: the nearest first, for as long as they pay.

use heapless::binary_heap::{BinaryHeap, Min};

use super::depth::{DepthBuffer, cells};
use super::grid::GridBox;
use super::layout::{Node, Occluder, Orientation, Section};
use super::projector::{Outline, Projector};
use super::shadow::Rays;
use super::{Level, ticks};

/// A smaller occluder, in cells across and down, hides too little after its margin.
const LEAST_CELLS: [usize; 2] = [3, 4];

/// What came of drawing the occluders.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    pub occluders: u32,
    pub ticks: i32,
}

impl DepthBuffer {
    /// Draws occluders until they are used up, or have taken `allowed` ticks.
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.level_occluders")
    )]
    #[inline(never)]
    pub fn add_occluders(
        &mut self,
        level: &Level,
        projector: &Projector,
        rays: &Rays,
        allowed: i32,
    ) -> Effort {
        let data = level.data();
        let nodes = data.table::<Node>(Section::OccluderTree);
        let occluders = data.table::<Occluder>(Section::Occluders);
        let orientations = data.table::<Orientation>(Section::Orientations);
        // A box looks wider from a corner.
        let width = data.header.widest_occluder;
        let farthest = rays.distance_at_which(width.saturating_add(width / 4), LEAST_CELLS[0]);
        // From well above, a wall hides a strip of ground, and seldom the whole of any object.
        let ground = nodes.first().map_or(0, |root| root.bounds.low()[1]);
        let lowest_top =
            ((2 * rays.eye[1] + ground) / 3).min(rays.eye[1] - width.min(1 << 16) as i32);
        // Each is a node's distance, then its index.
        let mut queue = BinaryHeap::<u32, Min, 64>::new();
        let mut children = 0..1;
        let (mut effort, mut outline) = (Effort::default(), Outline::EVERYWHERE);
        while effort.ticks < allowed {
            let offered = core::mem::take(&mut children);
            for (index, node) in (offered.start..).zip(nodes.get(offered).unwrap_or_default()) {
                let distance = node.bounds.gap(&rays.lens).max(0) as u32;
                if distance <= farthest
                    && node.bounds.high()[1] >= lowest_top
                    && projector.is_in_view(&node.bounds)
                {
                    // An occluder that is left out only hides less.
                    _ = queue.push(distance << 16 | index as u32);
                }
            }
            let Some(entry) = queue.pop() else { break };
            let node = &nodes[entry as usize & 0xFFFF];
            effort.ticks += ticks::OCCLUDER_NODE;
            // A camera that is in an occluder's space may be past the faces that it stands for.
            let is_clear = entry >> 16 > 0;
            let mut rows = 0..0;
            if is_clear {
                if !self.shows(
                    projector,
                    &node.bounds,
                    node.children().is_none(),
                    &mut outline,
                ) {
                    continue;
                }
                let columns;
                [columns, rows] = cells(&outline);
                if columns.len() < LEAST_CELLS[0] || rows.len() < LEAST_CELLS[1] {
                    continue;
                }
            }
            if let Some(own) = node.children() {
                children = own;
            } else if is_clear
                && let Some(occluder) = occluders.get(usize::from(node.links[0]))
                && holds(level, occluder, &node.bounds, rays)
                && let Some(orientation) = orientations.get(usize::from(occluder.orientation))
            {
                effort.ticks += ticks::OCCLUDER + ticks::ROW * rows.len() as i32;
                let covered = self.add(rays, occluder, orientation, rows);
                effort.ticks += ticks::CELL * covered as i32;
                effort.occluders += u32::from(covered > 0);
            }
        }
        effort
    }
}

/// Whether its faces are all there, and the eye is not under an open bottom.
#[inline(always)]
fn holds(level: &Level, occluder: &Occluder, space: &GridBox, rays: &Rays) -> bool {
    (occluder.sides & Occluder::FROM_BELOW != 0 || rays.eye[1] > space.low()[1] + 2)
        && level.holes.iter().all(|hole| hole.gap(space) > 0)
}
