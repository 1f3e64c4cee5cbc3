//! Joins polygons into strips, in which each one after the first reuses two vertices.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::Polygon;

/// A polygon, and the edge by which a strip enters it.
type Entry = (usize, usize);

/// Vertices that are sent together: a strip, or one polygon.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub shape: Shape,
    pub vertices: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shape {
    Triangle,
    Quad,
    TriangleStrip,
    QuadStrip,
}

impl Shape {
    pub fn is_strip(self) -> bool {
        matches!(self, Self::TriangleStrip | Self::QuadStrip)
    }
}

/// Where to start each next strip. Neither is better on every model.
#[derive(Clone, Copy)]
pub(super) enum Strategy {
    /// At the polygon with the fewest free neighbours, which would otherwise be left single.
    LoneliestFirst,
    /// Wherever the longest strip starts.
    LongestFirst,
}

/// Runs of at most `longest` polygons each.
pub(super) fn build(polygons: &[Polygon], strategy: Strategy, longest: usize) -> Vec<Run> {
    let mut stripper = Stripper::new(polygons, longest);
    let mut queue: BinaryHeap<_> = (0..polygons.len())
        .map(|polygon| (stripper.priority(polygon, strategy), Reverse(polygon)))
        .collect();
    let mut runs = Vec::new();
    while let Some((queued, Reverse(polygon))) = queue.pop() {
        if stripper.taken[polygon] {
            continue;
        }
        let priority = stripper.priority(polygon, strategy);
        if priority < queued {
            queue.push((priority, Reverse(polygon)));
            continue;
        }
        let path = stripper.longest_through(polygon);
        path.iter()
            .for_each(|&(polygon, _)| stripper.taken[polygon] = true);
        if let Strategy::LoneliestFirst = strategy {
            let neighbours = path
                .iter()
                .flat_map(|&(polygon, _)| stripper.free_neighbours(polygon));
            let neighbours: Vec<usize> = neighbours.collect();
            queue.extend(
                neighbours
                    .into_iter()
                    .map(|polygon| (stripper.priority(polygon, strategy), Reverse(polygon))),
            );
        }
        runs.push(stripper.run(&path));
    }
    runs
}

struct Stripper<'a> {
    polygons: &'a [Polygon],
    /// Across each edge, a polygon with as many corners.
    neighbours: Vec<[Option<Entry>; 4]>,
    taken: Vec<bool>,
    longest: usize,
}

impl<'a> Stripper<'a> {
    /// Bounds the work for each polygon. A longer strip would save under 2% more.
    const LONGEST: usize = 64;

    fn new(polygons: &'a [Polygon], longest: usize) -> Self {
        let mut neighbours = vec![[None; 4]; polygons.len()];
        let mut open_edges: HashMap<_, Entry> = HashMap::new();
        for (index, polygon) in polygons.iter().enumerate() {
            for edge in 0..polygon.len() {
                let (from, to) = (polygon.corner(edge), polygon.corner(edge + 1));
                if let Some((other, other_edge)) = open_edges.remove(&(to, from, polygon.len())) {
                    neighbours[index][edge] = Some((other, other_edge));
                    neighbours[other][other_edge] = Some((index, edge));
                } else {
                    open_edges.insert((from, to, polygon.len()), (index, edge));
                }
            }
        }
        Self {
            polygons,
            neighbours,
            taken: vec![false; polygons.len()],
            longest: longest.min(Self::LONGEST),
        }
    }

    fn priority(&mut self, polygon: usize, strategy: Strategy) -> usize {
        match strategy {
            Strategy::LoneliestFirst => 4 - self.free_neighbours(polygon).count(),
            Strategy::LongestFirst => self.longest_through(polygon).len(),
        }
    }

    fn free_neighbours(&self, polygon: usize) -> impl Iterator<Item = usize> {
        let neighbours = self.neighbours[polygon].iter().flatten();
        neighbours
            .map(|&(neighbour, _)| neighbour)
            .filter(|&neighbour| !self.taken[neighbour])
    }

    fn longest_through(&mut self, polygon: usize) -> Vec<Entry> {
        let paths =
            (0..self.polygons[polygon].len()).map(|edge| self.path_through((polygon, edge)));
        paths.max_by_key(Vec::len).unwrap_or_default()
    }

    /// The strip that enters at `start`, begun as far back as it can be.
    fn path_through(&mut self, start: Entry) -> Vec<Entry> {
        let sides = self.polygons[start.0].len();
        // A strip leaves a quad by the opposite edge, and a triangle by each side in turn.
        let turn = |place: usize| if sides == 4 || place % 2 == 1 { 2 } else { 1 };
        let mut ahead = vec![start];
        self.taken[start.0] = true;
        while let Some(&(polygon, edge)) = ahead.last()
            && ahead.len() < self.longest
            && let Some(next) = self.enter(polygon, (edge + turn(ahead.len() - 1)) % sides)
        {
            ahead.push(next);
        }
        let (mut behind, mut first) = (Vec::new(), start);
        while ahead.len() + behind.len() < self.longest
            && let Some((polygon, exit)) = self.enter(first.0, first.1)
        {
            first = (polygon, (exit + sides - turn(behind.len() + 1)) % sides);
            behind.push(first);
        }
        ahead
            .iter()
            .chain(&behind)
            .for_each(|&(polygon, _)| self.taken[polygon] = false);
        // A triangle strip's first turn is fixed, so it grows backwards two at a time.
        if sides == 3 {
            behind.truncate(behind.len() & !1);
        }
        behind.into_iter().rev().chain(ahead).collect()
    }

    /// Takes the polygon across an edge, if it is free.
    fn enter(&mut self, polygon: usize, edge: usize) -> Option<Entry> {
        let entry = self.neighbours[polygon][edge]?;
        (!std::mem::replace(&mut self.taken[entry.0], true)).then_some(entry)
    }

    fn run(&self, path: &[Entry]) -> Run {
        let corner =
            |&(polygon, edge): &Entry, step: usize| self.polygons[polygon].corner(edge + step);
        let first = &path[0];
        let (shape, steps): (Shape, &[usize]) = match (self.polygons[first.0].len(), path.len()) {
            (3, 1) => (Shape::Triangle, &[2]),
            (3, _) => (Shape::TriangleStrip, &[2]),
            (_, 1) => (Shape::Quad, &[2, 3]),
            (_, _) => (Shape::QuadStrip, &[3, 2]),
        };
        let added = path
            .iter()
            .flat_map(|entry| steps.iter().map(move |&step| corner(entry, step)));
        Run {
            shape,
            vertices: [corner(first, 0), corner(first, 1)]
                .into_iter()
                .chain(added)
                .collect(),
        }
    }
}

impl Run {
    /// Every order of the vertices that draws the same polygons with the same winding.
    pub fn orders(&self) -> Vec<Vec<usize>> {
        let count = self.vertices.len();
        let rotated = |by: usize| {
            self.vertices
                .iter()
                .cycle()
                .skip(by)
                .take(count)
                .copied()
                .collect()
        };
        match self.shape {
            Shape::Triangle | Shape::Quad => (0..count).map(rotated).collect(),
            _ if count.is_multiple_of(2) => {
                vec![rotated(0), self.vertices.iter().rev().copied().collect()]
            }
            _ => vec![rotated(0)],
        }
    }

    /// The corners of each polygon, in the order in which the hardware assembles them.
    pub fn polygons(&self) -> impl Iterator<Item = Polygon> {
        let (width, step) = match self.shape {
            Shape::Triangle | Shape::TriangleStrip => (3, 1),
            Shape::Quad | Shape::QuadStrip => (4, 2),
        };
        let windows = self.vertices.windows(width).step_by(step).enumerate();
        windows.map(|(index, window)| match (self.shape, window) {
            (Shape::TriangleStrip, &[a, b, c]) if index % 2 == 1 => Polygon::new(&[b, a, c]),
            (Shape::QuadStrip, &[a, b, c, d]) => Polygon::new(&[a, b, d, c]),
            _ => Polygon::new(window),
        })
    }
}
