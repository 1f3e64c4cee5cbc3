//! Finds the pieces that may be visible: those that look largest first, for as long as time lasts.

use super::frontier::{Branch, Frontier};
use super::grid::GridBox;
use super::layout::{Node, Section};
use super::projector::Outline;
use super::sight::{Piece, Sight, Sighting};
use super::{ObjectId, ticks};

/// Takes a piece, and returns the ticks that it will need at least.
type See<'a> = dyn FnMut(&Sighting) -> i32 + 'a;

/// Takes the pieces of a [skim](Sight::skim). A piece returns ticks, as in a walk.
pub(super) trait Skimmer {
    fn has_room(&self) -> bool;
    /// Whether a piece could use some detail, after so many `ticks` of the skim.
    fn wants(&self, piece: &Piece, ticks: i32) -> bool;
    fn see(&mut self, sighting: &Sighting) -> i32;
    fn glimpse(&mut self, piece: &Piece, is_over_eye: bool) -> i32;
}

impl Sight<'_> {
    /// Starts at the root, and tests each piece, until the `allowed` ticks are spent on the tree.
    /// What it does not get to stays in `frontier`. Returns the ticks, with the moved pieces'.
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.level_walk")
    )]
    #[inline(never)]
    pub fn walk(&self, frontier: &mut Frontier, allowed: i32, see: &mut See) -> i32 {
        let nodes = self.level.data().table::<Node>(Section::Pieces);
        let is_usual = self.is_usual();
        let mut ticks = if is_usual { 0 } else { self.see_moved(see) };
        let allowed = allowed.saturating_add(ticks);
        let (mut branch, mut outline) = (Branch::ABOVE_ROOT, Outline::EVERYWHERE);
        loop {
            ticks += ticks::NODE * i32::from(branch.child_count());
            for (slot, node) in branch.children(nodes) {
                let piece = || Piece::of(node, slot);
                if self.finds_leaf(node, frontier, &mut outline)
                    && (is_usual || self.is_in_place_and_view(piece().object, &node.bounds))
                {
                    ticks += see(&self.sighting(piece(), &node.bounds, outline));
                }
            }
            match (ticks < allowed).then(|| frontier.pop()) {
                Some(Some(next)) => branch = next,
                _ => return ticks,
            }
        }
    }

    /// Goes on from a [`walk`](Self::walk). A piece that may be clipped, or that the skimmer wants,
    /// is tested as before. Any other is only `glimpse`d: it may be hidden.
    #[inline(always)]
    pub fn skim(&self, frontier: &mut Frontier, allowed: i32, skimmer: &mut impl Skimmer) -> i32 {
        let nodes = self.level.data().table::<Node>(Section::Pieces);
        let (is_usual, mut ticks) = (self.is_usual(), 0);
        while ticks < allowed
            && skimmer.has_room()
            && let Some(branch) = frontier.pop()
        {
            for (slot, node) in branch.children(nodes) {
                let piece = Piece::of(node, slot);
                if !node.is_leaf() || !branch.is_unclipped() || skimmer.wants(&piece, ticks) {
                    ticks += self.test(node, piece, frontier, &mut |seen| skimmer.see(seen));
                } else if is_usual || self.is_in_place_and_view(piece.object, &node.bounds) {
                    ticks += skimmer.glimpse(&piece, self.is_below(&node.bounds));
                }
            }
        }
        ticks
    }

    #[inline(never)]
    fn test(&self, node: &Node, piece: Piece, frontier: &mut Frontier, see: &mut See) -> i32 {
        let mut outline = Outline::EVERYWHERE;
        let is_seen = self.finds_leaf(node, frontier, &mut outline)
            && (self.is_usual() || self.is_in_place_and_view(piece.object, &node.bounds));
        match is_seen {
            true => ticks::LATE_NODE + see(&self.sighting(piece, &node.bounds, outline)),
            false => ticks::LATE_NODE,
        }
    }

    /// Whether `node` is a leaf that may be visible. Such a branch joins the frontier.
    #[inline(always)]
    fn finds_leaf(&self, node: &Node, frontier: &mut Frontier, outline: &mut Outline) -> bool {
        let is_leaf = node.is_leaf();
        let shows = (self.depth).shows(&self.projector, &node.bounds, is_leaf, outline);
        if shows && !is_leaf {
            frontier.push(node, outline.nearness, self.projector.is_unclipped(outline));
        }
        shows && is_leaf
    }

    /// Whether the tree, and the projector's own tests, say all there is to know.
    #[inline(always)]
    fn is_usual(&self) -> bool {
        !self.level.has_changes() && self.projector.is_plain
    }

    /// The projector knows the near and far planes of a plain perspective only.
    #[inline(never)]
    fn is_in_place_and_view(&self, object: ObjectId, bounds: &GridBox) -> bool {
        let (level, volume) = (self.level, self.meshes.volume());
        !level.is_hidden(object)
            && level.moved_to(object).is_none()
            && (self.projector.is_plain
                || volume.is_visible(&level.data().header.grid.cube(bounds)))
    }

    /// Returns the ticks that they take.
    #[inline(never)]
    fn see_moved(&self, see: &mut See) -> i32 {
        let (data, mut ticks) = (self.level.data(), 0);
        // The first nodes are branches, which leave their slots free.
        let mut slot = 0;
        for moved in self
            .level
            .moved
            .iter()
            .filter(|moved| !self.level.is_hidden(moved.id))
        {
            let Some(object) = data.object_at(moved.id) else {
                continue;
            };
            for (mesh, record) in (object.record().first_mesh..=u16::MAX).zip(object.meshes()) {
                let piece = Piece {
                    object: moved.id,
                    mesh,
                    slot,
                };
                slot = slot.wrapping_add(1);
                ticks += ticks::MOVED;
                let cube = record.cube().transformed(&moved.transform());
                let (bounds, fits) = data.header.grid.enclose(&cube);
                let mut outline = Outline::EVERYWHERE;
                if self.meshes.volume().is_visible(&cube)
                    && (!fits
                        || self
                            .depth
                            .shows(&self.projector, &bounds, true, &mut outline))
                {
                    ticks += see(&self.sighting(piece, &bounds, outline));
                }
            }
        }
        ticks
    }
}
