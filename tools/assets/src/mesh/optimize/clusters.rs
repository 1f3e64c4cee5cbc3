//! Groups polygons that lie close together and face alike, so that they are culled together.

use super::Polygon;
use super::vertices::Vertex;
use crate::mesh::vector::{Vector, area_normal, bounds};

/// A polygon as a point in six dimensions: where it is, and where it faces.
struct Item {
    polygon: Polygon,
    features: [f64; 6],
}

/// Splits `polygons` into groups of at most `limit`. Neighbours in the result are neighbours on
/// the model, so visible clusters come in runs.
///
/// Facing counts only if `by_facing`: a double-sided cluster gains nothing from it.
pub(super) fn split(
    vertices: &[Vertex],
    polygons: Vec<Polygon>,
    limit: usize,
    by_facing: bool,
) -> Vec<Vec<Polygon>> {
    let item = |polygon: Polygon| {
        let points = [0, 1, 2].map(|index| Vector::from(vertices[polygon.corner(index)].point));
        let [x, y, z] = points[0].lerp(points[2], 0.5).0;
        let facing = area_normal(points).normalized().filter(|_| by_facing);
        let [nx, ny, nz] = facing.unwrap_or_default().0;
        Item {
            polygon,
            features: [x, y, z, nx, ny, nz],
        }
    };
    let mut items: Vec<Item> = polygons.into_iter().map(item).collect();
    let mut clusters = Vec::new();
    divide(&mut items, limit, &mut clusters);
    clusters
}

fn divide(items: &mut [Item], limit: usize, clusters: &mut Vec<Vec<Polygon>>) {
    if items.len() <= limit {
        clusters.push(items.iter().map(|item| item.polygon).collect());
        return;
    }
    let axis = widest_axis(items, limit);
    // Cutting at the mean leaves flat sides whole; the clamp keeps the depth logarithmic.
    let mean = mean(items, axis);
    let below = items
        .iter()
        .filter(|item| item.features[axis] < mean)
        .count();
    let least = (items.len() / 4).max(1);
    let cut = below.clamp(least, items.len() - least);
    items.select_nth_unstable_by(cut, |a, b| a.features[axis].total_cmp(&b.features[axis]));
    let (first, second) = items.split_at_mut(cut);
    divide(first, limit, clusters);
    divide(second, limit, clusters);
}

/// A large group is cut by place, which keeps range cubes small. The last few cuts weigh facing
/// too, which keeps normal cones narrow.
fn widest_axis(items: &[Item], limit: usize) -> usize {
    /// Enough clusters for the six sides of a box, and its bevels.
    const FACING_CLUSTERS: usize = 16;
    let (low, high) = bounds(
        items
            .iter()
            .map(|item| Vector([0, 1, 2].map(|axis| item.features[axis]))),
    );
    let facing_weight = if items.len() <= limit.saturating_mul(FACING_CLUSTERS) {
        (high - low).reach()
    } else {
        0.0
    };
    let spread = |axis: usize| {
        let mean = mean(items, axis);
        let squares: f64 = items
            .iter()
            .map(|item| (item.features[axis] - mean).powi(2))
            .sum();
        squares.sqrt() * if axis < 3 { 1.0 } else { facing_weight }
    };
    let spreads: [f64; 6] = std::array::from_fn(spread);
    (0..6)
        .max_by(|&a, &b| spreads[a].total_cmp(&spreads[b]))
        .unwrap_or(0)
}

fn mean(items: &[Item], axis: usize) -> f64 {
    items.iter().map(|item| item.features[axis]).sum::<f64>() / items.len() as f64
}
