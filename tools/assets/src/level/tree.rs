//! Builds the trees of boxes that the DS walks.

use std::collections::VecDeque;

use nds_gx::level::write::{BRANCHES, Node, SMALLNESS_TO_HALVE};

use super::bvh::sort_by_place;
use crate::mesh::vector::Vector;

/// The leaves under branches, one generation after another.
pub(super) fn tree(mut leaves: Vec<Node>) -> Vec<Node> {
    let (mut nodes, largest) = (Vec::new(), largest_of(&leaves));
    let mut queue = VecDeque::from_iter((!leaves.is_empty()).then_some(&mut leaves[..]));
    while let Some(members) = queue.pop_front() {
        if let [leaf] = members {
            nodes.push(*leaf);
            continue;
        }
        let bounds = members
            .iter()
            .map(|leaf| leaf.bounds)
            .reduce(|all, own| all.union(&own));
        let (first, before) = (nodes.len() + 1 + queue.len(), queue.len());
        // Full branches make for the fewest nodes to test.
        let share = BRANCHES.pow((members.len() - 1).ilog(BRANCHES));
        let smallness = (largest / largest_of(members)).log2() * f64::from(SMALLNESS_TO_HALVE);
        divide(members, share, &mut queue);
        nodes.push(Node {
            bounds: bounds.unwrap_or_default(),
            links: Node::branch_links(first as u16, (queue.len() - before) as u8, smallness as u8),
        });
    }
    nodes
}

/// The radius of the largest.
fn largest_of(leaves: &[Node]) -> f64 {
    let radius = |leaf: &Node| Vector::from(leaf.bounds.half).length();
    leaves.iter().map(radius).fold(1.0, f64::max)
}

/// Into groups of `share` neighbours, and one of the rest.
fn divide<'a>(members: &'a mut [Node], share: usize, groups: &mut VecDeque<&'a mut [Node]>) {
    let count = members.len().div_ceil(share);
    if count == 1 {
        return groups.push_back(members);
    }
    sort_by_place(members, |leaf| Vector::from(leaf.bounds.centre));
    let (first, second) = members.split_at_mut(share * (count / 2));
    divide(first, share, groups);
    divide(second, share, groups);
}
