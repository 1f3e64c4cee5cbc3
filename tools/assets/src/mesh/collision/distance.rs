//! Proving that a triangle stays within a distance of a surface.

use crate::mesh::vector::{Vector, area_normal};

/// A triangle that takes more parts than this to prove counts as too far.
const MAX_PARTS: usize = 20_000;

/// A triangle that is ready to measure distances from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Facet {
    /// What its owner knows it by.
    pub index: usize,
    pub corners: [Vector; 3],
    normal: Option<Vector>,
}

impl Facet {
    pub fn new(index: usize, corners: [Vector; 3]) -> Self {
        Self {
            index,
            corners,
            normal: area_normal(corners).normalized(),
        }
    }

    /// This is most of the simplifier's time, and build.rs runs it unoptimised: hence the scalars.
    pub fn distance(&self, Vector([x, y, z]): Vector) -> f64 {
        let Vector([nx, ny, nz]) = self.normal.unwrap_or_default();
        let (mut least, mut height) = (f64::INFINITY, 0.0);
        let mut from = self.corners[2].0;
        for Vector(to) in self.corners {
            let (ex, ey, ez) = (to[0] - from[0], to[1] - from[1], to[2] - from[2]);
            let (px, py, pz) = (x - from[0], y - from[1], z - from[2]);
            let inside =
                nx * (ey * pz - ez * py) + ny * (ez * px - ex * pz) + nz * (ex * py - ey * px);
            if inside <= 0.0 {
                let length = (ex * ex + ey * ey + ez * ez).max(f64::MIN_POSITIVE);
                let share = ((px * ex + py * ey + pz * ez) / length).clamp(0.0, 1.0);
                let (dx, dy, dz) = (px - ex * share, py - ey * share, pz - ez * share);
                least = least.min(dx * dx + dy * dy + dz * dz);
            }
            (height, from) = (nx * px + ny * py + nz * pz, to);
        }
        if least.is_finite() {
            least.sqrt()
        } else {
            height.abs()
        }
    }
}

/// The indices of facets that every point of `triangle` is within `limit` of, unless some point
/// may be further. This is a proof, not a sample.
pub(super) fn cover(triangle: [Vector; 3], facets: &[Facet], limit: f64) -> Option<Vec<usize>> {
    let is_near = |&corner: &Vector| facets.iter().any(|facet| facet.distance(corner) <= limit);
    if !triangle.iter().all(is_near) {
        return None;
    }
    let mut proof = Proof {
        limit,
        used: Vec::new(),
        parts_left: MAX_PARTS,
    };
    proof.prove(triangle, &facets.iter().collect::<Vec<_>>())?;
    Some(proof.used)
}

struct Proof {
    limit: f64,
    used: Vec<usize>,
    parts_left: usize,
}

impl Proof {
    /// Halves a triangle until one facet is near enough to all of each part.
    fn prove(&mut self, mut corners: [Vector; 3], facets: &[&Facet]) -> Option<()> {
        let center = (corners[0] + corners[1] + corners[2]) * (1.0 / 3.0);
        let radius = corners.iter().fold(0.0, |radius, &corner| {
            (corner - center).length().max(radius)
        });
        let (mut near, mut is_within) = (Vec::new(), false);
        for &facet in facets {
            let distance = facet.distance(center);
            if distance <= self.limit {
                // The distance to one triangle is convex, so it is greatest at a corner.
                if corners
                    .iter()
                    .all(|&corner| facet.distance(corner) <= self.limit)
                {
                    if !self.used.contains(&facet.index) {
                        self.used.push(facet.index);
                    }
                    return Some(());
                }
                is_within = true;
            }
            if distance <= self.limit + radius {
                near.push(facet);
            }
        }
        if !is_within || radius < self.limit / 16.0 {
            return None;
        }
        self.parts_left = self.parts_left.checked_sub(1)?;
        let side = |start: usize| (corners[(start + 1) % 3] - corners[start]).length();
        let longest = Vector([0, 1, 2].map(side)).longest_axis();
        corners.rotate_left(longest);
        let [a, b, c] = corners;
        self.prove([a, a.lerp(b, 0.5), c], &near)?;
        self.prove([a.lerp(b, 0.5), b, c], &near)
    }
}
