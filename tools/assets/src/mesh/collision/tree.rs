//! A bounding volume hierarchy, split by the surface area heuristic.

use std::ops::Range;

use nds_gx::collide::write::{self, Link, MAX_DEPTH};

use crate::mesh::vector::{Vector, bounds};

/// The lowest and the highest corner of a box.
pub(crate) type Bounds = (Vector, Vector);

pub(crate) struct Tree {
    /// The root is first, and a branch's children come soon after it.
    pub nodes: Vec<(Bounds, Link)>,
    /// The items in the order that leaves count them in.
    pub order: Vec<usize>,
}

impl Tree {
    pub fn new(boxes: &[Bounds], leaf_size: usize) -> Self {
        let mut tree = Self {
            nodes: Vec::new(),
            order: (0..boxes.len()).collect(),
        };
        if !boxes.is_empty() {
            tree.nodes.push(tree.leaf(boxes, 0..boxes.len()));
            tree.split(0, 0..boxes.len(), 0, boxes, leaf_size);
        }
        tree
    }

    /// The nodes, for boxes that are on a grid.
    pub fn stored_nodes(&self) -> Vec<write::Node> {
        let node = |&((low, high), link): &(Bounds, Link)| write::Node {
            low: low.0.map(|part| part.floor() as i16),
            high: high.0.map(|part| part.ceil() as i16),
            link,
        };
        self.nodes.iter().map(node).collect()
    }

    /// The items of the leaves that touch a box.
    pub fn overlapping(&self, (Vector(low), Vector(high)): Bounds) -> Vec<usize> {
        let (mut found, mut waiting) = (Vec::new(), vec![0]);
        while let Some(&((Vector(from), Vector(to)), link)) =
            waiting.pop().and_then(|node| self.nodes.get(node))
        {
            if from[0] > high[0]
                || from[1] > high[1]
                || from[2] > high[2]
                || to[0] < low[0]
                || to[1] < low[1]
                || to[2] < low[2]
            {
                continue;
            }
            match link {
                Link::Branch { first, .. } => waiting.extend([first as usize, first as usize + 1]),
                Link::Leaf { first, count } => {
                    found.extend(&self.order[first as usize..][..count.into()])
                }
            }
        }
        found
    }

    /// A node that is not split yet. Its count is right once it is small enough to stay a leaf.
    fn leaf(&self, boxes: &[Bounds], items: Range<usize>) -> (Bounds, Link) {
        let link = Link::Leaf {
            first: items.start as u32,
            count: items.len().try_into().unwrap_or(u8::MAX),
        };
        (
            bounds(
                self.order[items]
                    .iter()
                    .flat_map(|&item| [boxes[item].0, boxes[item].1]),
            ),
            link,
        )
    }

    fn split(
        &mut self,
        node: usize,
        items: Range<usize>,
        depth: usize,
        boxes: &[Bounds],
        leaf_size: usize,
    ) {
        if items.len() <= leaf_size {
            return;
        }
        let order = &mut self.order[items.clone()];
        // Halving from here on is sure to end within the depth that the DS can walk.
        let must_halve = depth + order.len().ilog2() as usize + 2 >= MAX_DEPTH;
        let sort = |order: &mut [usize], axis: usize| {
            let middle = |item: usize| boxes[item].0.0[axis] + boxes[item].1.0[axis];
            order.sort_unstable_by(|&a, &b| middle(a).total_cmp(&middle(b)).then(a.cmp(&b)));
        };
        let cuts = [0, 1, 2].map(|axis| {
            sort(order, axis);
            let (cost, count) = cheapest_cut(order, boxes, must_halve);
            (cost, axis, count)
        });
        let (_, axis, count) = cuts
            .into_iter()
            .fold(cuts[0], |best, cut| if cut.0 < best.0 { cut } else { best });
        sort(order, axis);

        let first = self.nodes.len();
        let halves = [
            items.start..items.start + count,
            items.start + count..items.end,
        ];
        self.nodes[node].1 = Link::Branch {
            first: first as u32,
            axis: axis as u8,
        };
        self.nodes
            .extend(halves.clone().map(|half| self.leaf(boxes, half)));
        for (child, half) in (first..).zip(halves) {
            self.split(child, half, depth + 1, boxes, leaf_size);
        }
    }
}

/// The cost of the best way to cut sorted items in two, and how many come before that cut.
fn cheapest_cut(order: &[usize], boxes: &[Bounds], must_halve: bool) -> (f64, usize) {
    let (before, after) = (
        running_areas(order.iter(), boxes),
        running_areas(order.iter().rev(), boxes),
    );
    let (all, half) = (order.len(), order.len() / 2);
    let cut = |count: usize| {
        (
            before[count - 1] * count as f64 + after[all - count - 1] * (all - count) as f64,
            count,
        )
    };
    let counts = if must_halve { half..half } else { 1..all };
    counts.map(cut).fold(
        cut(half),
        |best, cut| if cut.0 < best.0 { cut } else { best },
    )
}

/// Half the surface of the box round the first item, the first two, and so on.
fn running_areas<'a>(items: impl Iterator<Item = &'a usize>, boxes: &[Bounds]) -> Vec<f64> {
    let areas = items.scan(bounds([]), |(low, high), &item| {
        (*low, *high) = (
            low.zip(boxes[item].0, f64::min),
            high.zip(boxes[item].1, f64::max),
        );
        let [x, y, z] = (*high - *low).0;
        Some(x * y + y * z + z * x)
    });
    areas.collect()
}
