//! Boxes in floating point, and a tree that finds them.

use std::ops::Range;

use crate::mesh::scene::{Affine, Triangle};
use crate::mesh::vector::{Vector, bounds};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Aabb {
    pub low: Vector,
    pub high: Vector,
}

impl Aabb {
    pub fn around(points: impl IntoIterator<Item = Vector>) -> Self {
        let (low, high) = bounds(points);
        Self { low, high }
    }

    pub fn of(triangles: &[Triangle]) -> Self {
        Self::around(triangles.iter().flat_map(Triangle::positions))
    }

    pub fn all(boxes: impl IntoIterator<Item = Self>) -> Self {
        Self::around(boxes.into_iter().flat_map(|each| [each.low, each.high]))
    }

    pub fn centre(&self) -> Vector {
        self.low.lerp(self.high, 0.5)
    }

    pub fn size(&self) -> Vector {
        self.high - self.low
    }

    pub fn grown(&self, by: Vector) -> Self {
        Self {
            low: self.low - by,
            high: self.high + by,
        }
    }

    /// Its size is negative along an axis on which they are apart.
    pub fn intersection(&self, other: &Self) -> Self {
        Self {
            low: self.low.zip(other.low, f64::max),
            high: self.high.zip(other.high, f64::min),
        }
    }

    pub fn touches(&self, other: &Self) -> bool {
        self.intersection(other)
            .size()
            .0
            .iter()
            .all(|&side| side >= 0.0)
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.intersection(other) == *other
    }

    pub fn corners(&self) -> [Vector; 8] {
        std::array::from_fn(|corner| {
            Vector([0, 1, 2].map(|axis| [self.low, self.high][corner >> axis & 1].0[axis]))
        })
    }

    pub fn transformed(&self, transform: &Affine) -> Self {
        Self::around(self.corners().map(|corner| transform.point(corner)))
    }

    /// The distances along a ray at which it enters and leaves. `slowness` is 1 / its direction.
    #[inline]
    pub fn crossing(&self, origin: Vector, slowness: Vector) -> [f64; 2] {
        let (mut entry, mut exit) = (f64::NEG_INFINITY, f64::INFINITY);
        for axis in 0..3 {
            let a = (self.low.0[axis] - origin.0[axis]) * slowness.0[axis];
            let b = (self.high.0[axis] - origin.0[axis]) * slowness.0[axis];
            (entry, exit) = (entry.max(a.min(b)), exit.min(a.max(b)));
        }
        [entry, exit]
    }
}

/// Orders `items` along the axis on which their centres spread most.
pub(super) fn sort_by_place<T>(items: &mut [T], centre: impl Fn(&T) -> Vector) {
    let axis = Aabb::around(items.iter().map(&centre))
        .size()
        .longest_axis();
    items.sort_by(|a, b| centre(a).0[axis].total_cmp(&centre(b).0[axis]));
}

/// A bounding volume hierarchy, with each node before its descendants.
pub(super) struct Bvh {
    nodes: Vec<Node>,
    order: Vec<usize>,
}

struct Node {
    bounds: Aabb,
    /// The node after its descendants.
    next: usize,
    /// A leaf's part of `order`.
    items: Range<usize>,
}

impl Bvh {
    pub fn new(boxes: &[Aabb]) -> Self {
        let mut tree = Self {
            nodes: Vec::new(),
            order: (0..boxes.len()).collect(),
        };
        tree.add(boxes, 0..boxes.len());
        tree
    }

    fn add(&mut self, boxes: &[Aabb], items: Range<usize>) {
        const LEAF: usize = 3;
        let (index, members) = (self.nodes.len(), &mut self.order[items.clone()]);
        let bounds = Aabb::all(members.iter().map(|&item| boxes[item]));
        self.nodes.push(Node {
            bounds,
            next: 0,
            items: items.clone(),
        });
        if items.len() > LEAF {
            sort_by_place(members, |&item| boxes[item].centre());
            let middle = items.start.midpoint(items.end);
            self.nodes[index].items = 0..0;
            self.add(boxes, items.start..middle);
            self.add(boxes, middle..items.end);
        }
        self.nodes[index].next = self.nodes.len();
    }

    /// Visits the items of each leaf that `enters` lets it reach.
    #[inline]
    pub fn search(&self, enters: impl Fn(&Aabb) -> bool, mut visit: impl FnMut(usize)) {
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            if enters(&node.bounds) {
                self.order[node.items.clone()]
                    .iter()
                    .for_each(|&item| visit(item));
                index += 1;
            } else {
                index = node.next;
            }
        }
    }
}
