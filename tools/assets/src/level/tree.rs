//! Builds the trees of boxes that the DS walks.

use std::collections::VecDeque;

use nds_gx::level::write::{BRANCHES, Node};

use super::bvh::sort_by_place;
use crate::mesh::vector::Vector;

/// The leaves under branches, one generation after another.
pub(super) fn tree(mut leaves: Vec<Node>) -> Vec<Node> {
    let mut nodes = Vec::new();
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
        let count = if members.len() <= BRANCHES {
            members.len()
        } else {
            members.len().div_ceil(BRANCHES).min(BRANCHES)
        };
        divide(members, count, &mut queue);
        nodes.push(Node {
            bounds: bounds.unwrap_or_default(),
            links: [first as u16, Node::BRANCH + (queue.len() - before) as u16],
        });
    }
    nodes
}

fn divide<'a>(members: &'a mut [Node], count: usize, groups: &mut VecDeque<&'a mut [Node]>) {
    if count == 1 {
        return groups.push_back(members);
    }
    sort_by_place(members, |leaf| Vector::from(leaf.bounds.centre));
    let (first, second) = members.split_at_mut(members.len() * (count / 2) / count);
    divide(first, count / 2, groups);
    divide(second, count - count / 2, groups);
}
