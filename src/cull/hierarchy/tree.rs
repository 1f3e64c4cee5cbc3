//! The tree's layout, and how it is built.
//!
//! The leaves come first in the buffer, in the tree's order, so the objects under any node are
//! one run of memory. The branch that parts leaf `n - 1` from leaf `n` is the `n`th after them.

use crate::cull::median::median_split;
use crate::cull::{RangeCube, TooManyObjects};
use crate::math::Vec3;

/// Every leaf holds exactly this many objects.
const LEAF_SIZE: usize = 4;

/// Room for one node of a [`Hierarchy`](super::Hierarchy): 32 bytes, which is one cache line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C, align(32))]
pub struct Node {
    bounds: RangeCube,
    /// A leaf's objects. In a branch: its two children, its first leaf, and its number of leaves.
    links: [u16; LEAF_SIZE],
}

impl Node {
    /// What to fill a buffer with.
    pub const EMPTY: Self = Self {
        bounds: RangeCube::point(Vec3::ZERO),
        links: [0; LEAF_SIZE],
    };

    pub(in crate::cull) const fn bounds(&self) -> &RangeCube {
        &self.bounds
    }

    pub(in crate::cull) const fn objects(&self) -> [u16; LEAF_SIZE] {
        self.links
    }

    pub(in crate::cull) const fn children(&self) -> [usize; 2] {
        [self.links[0] as usize, self.links[1] as usize]
    }
}

impl Default for Node {
    fn default() -> Self {
        Self::EMPTY
    }
}

/// Nodes, and the cubes that they were built over. Every link is in range: the ARM code relies on
/// it, so only this file makes a tree.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::cull) struct Tree<'a> {
    nodes: &'a [Node],
    cubes: &'a [RangeCube],
}

impl<'a> Tree<'a> {
    pub const EMPTY: Self = Self {
        nodes: &[],
        cubes: &[],
    };

    pub const fn nodes_needed(objects: usize) -> usize {
        (objects / LEAF_SIZE * 2).saturating_sub(1)
    }

    pub const fn build(
        cubes: &'a [RangeCube],
        buffer: &'a mut [Node],
    ) -> Result<Self, TooManyObjects> {
        if let Err(error) = TooManyObjects::check_count(cubes.len()) {
            return Err(error);
        }
        let (needed, capacity) = (Self::nodes_needed(cubes.len()), buffer.len());
        let Some((nodes, _)) = buffer.split_at_mut_checked(needed) else {
            return Err(TooManyObjects::ForNodes { needed, capacity });
        };
        let leaves = cubes.len() / LEAF_SIZE;
        let mut builder = Builder { nodes, cubes };
        let mut object = 0;
        while object < leaves * LEAF_SIZE {
            *builder.slot(object) = object as u16;
            object += 1;
        }
        if leaves > 0 {
            builder.grow(0, leaves);
        }
        Ok(Self {
            nodes: builder.nodes,
            cubes,
        })
    }

    pub const fn nodes(&self) -> &'a [Node] {
        self.nodes
    }

    pub const fn cubes(&self) -> &'a [RangeCube] {
        self.cubes
    }

    pub const fn leaves(&self) -> usize {
        self.cubes.len() / LEAF_SIZE
    }

    /// How many of the cubes are in leaves. Up to three more are left over.
    pub const fn objects(&self) -> usize {
        self.leaves() * LEAF_SIZE
    }

    pub const fn root(&self) -> Option<usize> {
        match self.leaves() {
            0 => None,
            leaves => Some(node_over(0, leaves, leaves)),
        }
    }

    pub const fn is_leaf(&self, index: usize) -> bool {
        index < self.leaves()
    }

    /// Visits the objects under the node `index` whose cubes meet `cube`.
    pub fn overlapping(&self, index: usize, cube: &RangeCube, visit: &mut impl FnMut(usize)) {
        let node = &self.nodes[index];
        if !cube.intersects(&node.bounds) {
            return;
        }
        if self.is_leaf(index) {
            let objects = node.objects().into_iter().map(usize::from);
            let met = objects.filter(|&object| cube.intersects(&self.cubes[object]));
            met.for_each(visit);
        } else {
            for child in node.children() {
                self.overlapping(child, cube, visit);
            }
        }
    }

    #[cfg(not(nds))]
    pub fn leaves_under(&self, index: usize) -> &'a [Node] {
        let [.., first, count] = self.nodes[index].links;
        if self.is_leaf(index) {
            &self.nodes[index..=index]
        } else {
            &self.nodes[first.into()..][..count.into()]
        }
    }
}

/// A [`Hierarchy`](super::Hierarchy) that owns its nodes, so that the compiler can build it.
///
/// [`hierarchy!`](crate::hierarchy) makes one and works out `NODES`.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct OwnedHierarchy<'a, const NODES: usize> {
    nodes: [Node; NODES],
    cubes: &'a [RangeCube],
}

impl<'a, const NODES: usize> OwnedHierarchy<'a, NODES> {
    /// Builds the hierarchy over `cubes`.
    ///
    /// # Panics
    ///
    /// If there are more than 65,536 cubes, or `NODES` is less than
    /// [`nodes_needed`](super::Hierarchy::nodes_needed). In a constant, that is a compile error.
    #[track_caller]
    pub const fn new(cubes: &'a [RangeCube]) -> Self {
        let mut nodes = [Node::EMPTY; NODES];
        match Tree::build(cubes, &mut nodes) {
            Ok(_) => Self { nodes, cubes },
            Err(TooManyObjects::InAll { .. }) => panic!("a hierarchy holds at most 65,536 objects"),
            Err(_) => panic!("NODES is less than Hierarchy::nodes_needed"),
        }
    }

    /// The hierarchy, ready for use.
    pub const fn as_hierarchy(&self) -> super::Hierarchy<'_> {
        super::Hierarchy::over(Tree {
            nodes: self.nodes.split_at(Tree::nodes_needed(self.cubes.len())).0,
            cubes: self.cubes,
        })
    }
}

/// The index of the node over the leaves `start..end`, of `leaves` in all.
const fn node_over(start: usize, end: usize, leaves: usize) -> usize {
    if end - start == 1 {
        start
    } else {
        leaves + start.midpoint(end) - 1
    }
}

const fn leaf(links: [u16; LEAF_SIZE], cubes: &[RangeCube]) -> Node {
    let [a, b, c, d] = links;
    let first_pair = cubes[a as usize].union(&cubes[b as usize]);
    let bounds = first_pair.union(&cubes[c as usize].union(&cubes[d as usize]));
    Node { bounds, links }
}

const fn branch(start: usize, end: usize, leaves: usize, nodes: &[Node]) -> Node {
    let middle = start.midpoint(end);
    let left = node_over(start, middle, leaves);
    let right = node_over(middle, end, leaves);
    Node {
        bounds: nodes[left].bounds.union(&nodes[right].bounds),
        links: [
            left as u16,
            right as u16,
            start as u16,
            (end - start) as u16,
        ],
    }
}

/// Sorts the objects in place, in the leaves' links.
struct Builder<'a> {
    nodes: &'a mut [Node],
    cubes: &'a [RangeCube],
}

impl Builder<'_> {
    /// Builds the subtree over the leaves `start..end`, parting objects at their median.
    const fn grow(&mut self, start: usize, end: usize) {
        if end - start == 1 {
            self.nodes[start] = leaf(self.nodes[start].links, self.cubes);
            return;
        }
        let middle = start.midpoint(end);
        let (first, last) = (start * LEAF_SIZE, end * LEAF_SIZE - 1);
        self.split(first, last, middle * LEAF_SIZE);
        self.grow(start, middle);
        self.grow(middle, end);
        let leaves = self.cubes.len() / LEAF_SIZE;
        self.nodes[node_over(start, end, leaves)] = branch(start, end, leaves, self.nodes);
    }

    median_split!();

    #[inline(always)]
    const fn key(&self, position: usize, axis: usize) -> i32 {
        let object = self.nodes[position / LEAF_SIZE].links[position % LEAF_SIZE];
        self.cubes[object as usize].rough_center(axis)
    }

    #[inline(always)]
    const fn swap(&mut self, a: usize, b: usize) {
        let (first, second) = (*self.slot(a), *self.slot(b));
        *self.slot(a) = second;
        *self.slot(b) = first;
    }

    #[inline(always)]
    const fn slot(&mut self, position: usize) -> &mut u16 {
        &mut self.nodes[position / LEAF_SIZE].links[position % LEAF_SIZE]
    }
}
