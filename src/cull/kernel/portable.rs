//! The inner loops in plain Rust. The ARM code gives the same results in the same order.

use crate::cull::hierarchy::{Node, Tree};
use crate::cull::plane::Plane;
use crate::cull::{Containment, RangeCube};

/// A set of planes: bit `n` stands for plane `n`.
type Mask = u8;
const ALL_PLANES: Mask = 0b11_1111;

/// Those of `undecided` that `cube` crosses, or `None` if it is outside one.
fn crossed(planes: &[Plane; 6], undecided: Mask, cube: &RangeCube) -> Option<Mask> {
    let mut crossed = 0;
    for (index, plane) in planes.iter().enumerate() {
        if undecided & 1 << index != 0 {
            if !plane.touches(cube) {
                return None;
            }
            crossed |= Mask::from(!plane.holds(cube)) << index;
        }
    }
    Some(crossed)
}

pub(in crate::cull) fn classify(planes: &[Plane; 6], cube: &RangeCube) -> Containment {
    match crossed(planes, ALL_PLANES, cube) {
        None => Containment::Outside,
        Some(0) => Containment::Inside,
        Some(_) => Containment::Crossing,
    }
}

/// Lists the visible `cubes`, counting from `first_index`. Gives their number if `found` has room.
pub(in crate::cull) fn cull_cubes(
    planes: &[Plane; 6],
    cubes: &[RangeCube],
    first_index: usize,
    found: &mut [u16],
) -> Option<usize> {
    let mut count = 0;
    for (index, cube) in (first_index..).zip(cubes) {
        if planes.iter().all(|plane| plane.touches(cube)) {
            *found.get_mut(count)? = index as u16;
            count += 1;
        }
    }
    Some(count)
}

/// Lists the visible objects of `tree`. Gives their number if `found` has room.
pub(in crate::cull) fn cull_tree(
    planes: &[Plane; 6],
    tree: &Tree<'_>,
    found: &mut [u16],
) -> Option<usize> {
    let mut walk = Walk {
        planes,
        tree,
        found,
        count: 0,
    };
    if let Some(root) = tree.root() {
        walk.visit(root, ALL_PLANES)?;
    }
    Some(walk.count)
}

struct Walk<'a> {
    planes: &'a [Plane; 6],
    tree: &'a Tree<'a>,
    found: &'a mut [u16],
    count: usize,
}

impl Walk<'_> {
    fn visit(&mut self, index: usize, undecided: Mask) -> Option<()> {
        let tree = self.tree;
        let node = &tree.nodes()[index];
        match crossed(self.planes, undecided, node.bounds()) {
            None => Some(()),
            Some(0) => {
                let leaves = tree.leaves_under(index).iter();
                leaves
                    .flat_map(Node::objects)
                    .try_for_each(|object| self.push(object))
            }
            Some(crossing) if tree.is_leaf(index) => {
                let planes = self.planes;
                let is_visible = |&object: &u16| {
                    crossed(planes, crossing, &tree.cubes()[usize::from(object)]).is_some()
                };
                let mut visible = node.objects().into_iter().filter(is_visible);
                visible.try_for_each(|object| self.push(object))
            }
            Some(crossing) => {
                let mut children = node.children().into_iter();
                children.try_for_each(|child| self.visit(child, crossing))
            }
        }
    }

    fn push(&mut self, object: u16) -> Option<()> {
        *self.found.get_mut(self.count)? = object;
        self.count += 1;
        Some(())
    }
}
