//! Proving that one surface stays within a distance of another.

use nds_gx::collide::write::Link;

use super::tree::Tree;
use crate::mesh::vector::{Vector, area_normal, bounds};

/// A triangle that takes more parts than this to prove counts as too far.
const MAX_PARTS: usize = 20_000;

pub(super) struct Surface {
    triangles: Vec<[Vector; 3]>,
    tree: Tree,
}

impl Surface {
    pub fn new(triangles: Vec<[Vector; 3]>) -> Self {
        let boxes: Vec<_> = triangles.iter().map(|&corners| bounds(corners)).collect();
        Self {
            tree: Tree::new(&boxes, 4),
            triangles,
        }
    }

    pub fn triangles(&self) -> &[[Vector; 3]] {
        &self.triangles
    }

    /// The distance to the nearest triangle, and its index, unless there is none within `limit`.
    pub fn nearest(&self, point: Vector, mut limit: f64) -> Option<(f64, usize)> {
        let mut nearest = None;
        let mut waiting = vec![0];
        while let Some(&((low, high), link)) =
            waiting.pop().and_then(|node| self.tree.nodes.get(node))
        {
            if (point.zip(low, f64::max).zip(high, f64::min) - point).length() > limit {
                continue;
            }
            match link {
                Link::Branch { first, axis } => {
                    let is_above =
                        usize::from((point * 2.0 - low - high).0[usize::from(axis)] > 0.0);
                    waiting.extend([1 - is_above, is_above].map(|child| first as usize + child));
                }
                Link::Leaf { first, count } => {
                    for &index in &self.tree.order[first as usize..][..count.into()] {
                        let distance = to_triangle(point, self.triangles[index]);
                        if distance <= limit {
                            (limit, nearest) = (distance, Some((distance, index)));
                        }
                    }
                }
            }
        }
        nearest
    }

    /// A point of `triangle` that may be further than `limit` from this surface. `None` is a proof
    /// that there is none, not a sample.
    pub fn stray_point(&self, triangle: [Vector; 3], limit: f64) -> Option<Vector> {
        let mut waiting = vec![triangle];
        let mut parts = 0;
        while let Some(mut corners) = waiting.pop() {
            let center = (corners[0] + corners[1] + corners[2]) * (1.0 / 3.0);
            let Some((distance, index)) = self.nearest(center, limit) else {
                return Some(center);
            };
            let radius = corners.iter().fold(0.0, |radius, &corner| {
                (corner - center).length().max(radius)
            });
            // The distance to one triangle is convex, so it is greatest at a corner.
            let is_near = |&corner: &Vector| to_triangle(corner, self.triangles[index]) <= limit;
            if distance + radius <= limit || corners.iter().all(is_near) {
                continue;
            }
            parts += 1;
            if radius < limit / 32.0 || parts > MAX_PARTS {
                return Some(center);
            }
            let side = |start: usize| (corners[(start + 1) % 3] - corners[start]).length();
            let longest = Vector([0, 1, 2].map(side)).longest_axis();
            corners.rotate_left(longest);
            let [a, b, c] = corners;
            waiting.extend([[a, a.lerp(b, 0.5), c], [a.lerp(b, 0.5), b, c]]);
        }
        None
    }
}

fn to_triangle(point: Vector, corners @ [a, b, c]: [Vector; 3]) -> f64 {
    let edges = [(a, b), (b, c), (c, a)];
    if let Some(normal) = area_normal(corners).normalized()
        && edges
            .iter()
            .all(|&(from, to)| (to - from).cross(point - from).dot(normal) >= 0.0)
    {
        return (point - a).dot(normal).abs();
    }
    let to_edge = |(from, to): (Vector, Vector)| {
        let share =
            (point - from).dot(to - from) / (to - from).dot(to - from).max(f64::MIN_POSITIVE);
        (from.lerp(to, share.clamp(0.0, 1.0)) - point).length()
    };
    edges.into_iter().map(to_edge).fold(f64::INFINITY, f64::min)
}
