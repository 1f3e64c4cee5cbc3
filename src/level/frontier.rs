//! The branches that a walk has seen but not opened, by how large their pieces look.

use core::mem::replace;

use heapless::Vec;

use super::layout::{BRANCHES, Node, SMALLNESS_TO_HALVE, TREE_DEPTH, logarithm};

const CAPACITY: usize = 224;

/// The places that a depth-first walk of any branch needs.
const DEPTH_FIRST: u8 = (TREE_DEPTH * BRANCHES) as u8;

/// Nearness spans 21 doublings, and the sizes of pieces count for 10 more.
const RANKS: usize = (21 + 10) * SMALLNESS_TO_HALVE as usize;
const NEAREST: u32 = (1 << 21) - 1;

const NONE: u8 = u8::MAX;

/// A branch that may be visible.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
pub(super) struct Branch {
    first_child: u16,
    /// The number of children, and [`Self::UNCLIPPED`].
    flags: u8,
    /// The next of the same rank, or the next free place.
    next: u8,
}

impl Branch {
    const UNCLIPPED: u8 = 1 << 7;

    /// Its one child is the root.
    pub const ABOVE_ROOT: Self = Self {
        first_child: 0,
        flags: 1,
        next: NONE,
    };

    #[inline(always)]
    pub const fn child_count(self) -> u8 {
        self.flags & !Self::UNCLIPPED
    }

    /// With their indices among `nodes`.
    #[inline(always)]
    pub fn children(self, nodes: &[Node]) -> impl Iterator<Item = (u16, &Node)> {
        let first = usize::from(self.first_child);
        let children = nodes.get(first..first + usize::from(self.child_count()));
        let indices = (first..).map(|index| index as u16);
        indices.zip(children.unwrap_or_default())
    }

    /// Whether all of it is clear of the sides of the view, and of the near plane.
    #[inline(always)]
    pub const fn is_unclipped(self) -> bool {
        self.flags & Self::UNCLIPPED != 0
    }
}

/// A bucket queue. Within a rank, the last branch in is the first out.
pub(super) struct Frontier {
    /// No branch has a higher rank.
    rank: usize,
    len: u8,
    /// The first of the places that have been freed.
    free: u8,
    first: [u8; RANKS],
    places: Vec<Branch, CAPACITY>,
}

impl Frontier {
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            rank: RANKS - 1,
            len: 0,
            free: NONE,
            first: [NONE; RANKS],
            places: Vec::new(),
        }
    }

    /// `node` is a child of the branch that was taken last.
    #[inline(always)]
    pub fn push(&mut self, node: &Node, nearness: i32, is_unclipped: bool) {
        // When few places are left, the walk finishes each branch before it takes another.
        let mut rank = self.rank;
        if self.len < CAPACITY as u8 - DEPTH_FIRST {
            let nearness = logarithm::<SMALLNESS_TO_HALVE>(nearness.cast_unsigned().min(NEAREST));
            let own = nearness + 10 * SMALLNESS_TO_HALVE - i32::from(node.smallness());
            rank = rank.min(own.max(0) as usize);
        }
        let branch = Branch {
            first_child: node.links[0],
            flags: node.child_count() | if is_unclipped { Branch::UNCLIPPED } else { 0 },
            next: self.first[rank],
        };
        self.first[rank] = match self.places.get_mut(usize::from(self.free)) {
            Some(place) => replace(&mut self.free, replace(place, branch).next),
            None => {
                // There is room, since the tree's depth has been checked.
                _ = self.places.push(branch);
                self.len
            }
        };
        self.len += 1;
    }

    /// Takes the branch whose largest piece looks largest.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Branch> {
        self.len = self.len.checked_sub(1)?;
        while self.first[self.rank] == NONE {
            self.rank -= 1;
        }
        let index = self.first[self.rank];
        let place = &mut self.places[usize::from(index)];
        let branch = *place;
        self.first[self.rank] = branch.next;
        (place.next, self.free) = (self.free, index);
        Some(branch)
    }

    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Empties it, and counts the children of all the branches.
    pub fn count_children(&mut self) -> u32 {
        let branches = core::iter::from_fn(|| self.pop());
        branches.map(|branch| u32::from(branch.child_count())).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::{Frontier, Node, TREE_DEPTH};

    fn branch(first_child: u16, smallness: u8) -> Node {
        Node {
            links: Node::branch_links(first_child, 4, smallness),
            ..Node::default()
        }
    }

    #[test]
    fn size_makes_up_for_distance() {
        let mut frontier = Frontier::new();
        // The last has an eighth of the size, and is four times as near.
        for (name, nearness, smallness) in [(1, 100, 0), (2, 150, 0), (3, 400, 24)] {
            frontier.push(&branch(name, smallness), nearness, false);
        }
        let order = [(); 4].map(|()| frontier.pop().map(|branch| branch.first_child));
        assert_eq!(order, [Some(2), Some(1), Some(3), None]);
    }

    #[test]
    fn no_branch_is_lost_when_a_generation_does_not_fit() {
        let (mut frontier, mut deepest) = (Frontier::new(), 0);
        frontier.push(&branch(1, 0), 1 << 20, false);
        while let Some(parent) = frontier.pop() {
            let depth = parent.first_child + 1;
            if usize::from(depth) < TREE_DEPTH - 1 {
                (0..4).for_each(|_| frontier.push(&branch(depth, 0), 1 << (20 - depth), false));
            } else {
                deepest += 1;
            }
        }
        assert_eq!(deepest, 4u32.pow(TREE_DEPTH as u32 - 3));
    }
}
