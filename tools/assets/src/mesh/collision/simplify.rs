//! Fewer triangles, within a proven distance of the model's.
//!
//! The simplifier's own error is a mean. So its result is checked both ways, and wherever it
//! strays, the model's vertices are locked and it runs again.

use optimesh::simplifier::{
    Attributes, SIMPLIFY_ERROR_ABSOLUTE, SIMPLIFY_VERTEX_LOCK, SimplifyTarget, VertexData,
    simplify_with_attributes,
};

use super::distance::Surface;
use crate::mesh::vector::{Vector, bounds};

const ROUNDS: i32 = 40;

/// What a round keeps of the last one's aim.
const TIGHTENING: f64 = 0.95;

/// Triangles over the same vertices, or `None` if no fewer can be proven within `error`.
pub(super) fn simplify(
    vertices: &[Vector],
    triangles: &[[u32; 3]],
    error: f64,
) -> Option<Vec<[u32; 3]>> {
    let surface = |triangles: &[[u32; 3]]| {
        Surface::new(
            triangles
                .iter()
                .map(|triangle| triangle.map(|index| vertices[index as usize]))
                .collect(),
        )
    };
    let model = surface(triangles);
    let positions: Vec<f32> = vertices
        .iter()
        .flat_map(|vertex| vertex.0.map(|part| part as f32))
        .collect();
    let mut locks = footprint_locks(vertices);
    for round in 0..ROUNDS {
        let fewer = collapse(
            &positions,
            triangles,
            &locks,
            error * TIGHTENING.powi(round),
        );
        if fewer.len() == triangles.len() {
            break;
        }
        let result = surface(&fewer);
        let lost = model
            .triangles()
            .iter()
            .enumerate()
            .filter_map(|(index, &triangle)| Some((index, result.stray_point(triangle, error)?)));
        let added = result.triangles().iter().filter_map(|&triangle| {
            let point = model.stray_point(triangle, error)?;
            Some((model.nearest(point, f64::INFINITY)?.1, point))
        });
        let strays: Vec<(usize, Vector)> = lost.chain(added).collect();
        if strays.is_empty() {
            return Some(fewer);
        }
        lock_worst(&strays, &result, vertices, triangles, &mut locks, error);
    }
    None
}

/// Locks a corner of the model's triangle at each stray point. One lock often mends all round it,
/// so the worst goes first, and those near it wait for the next round.
fn lock_worst(
    strays: &[(usize, Vector)],
    result: &Surface,
    vertices: &[Vector],
    triangles: &[[u32; 3]],
    locks: &mut [u8],
    error: f64,
) {
    let distance = |vertex: usize| {
        result
            .nearest(vertices[vertex], f64::INFINITY)
            .map_or(f64::INFINITY, |(distance, _)| distance)
    };
    let corners = strays
        .iter()
        .flat_map(|&(triangle, point)| triangles[triangle].map(|vertex| (vertex as usize, point)));
    let mut candidates: Vec<_> = corners
        .filter(|&(vertex, _)| locks[vertex] == 0)
        .map(|(vertex, point)| (distance(vertex), vertex, point))
        .collect();
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut mended = std::collections::HashSet::new();
    for (_, vertex, point) in candidates {
        if mended.insert(point.0.map(|part| (part / (8.0 * error)).floor() as i64)) {
            locks[vertex] = SIMPLIFY_VERTEX_LOCK;
        }
    }
}

/// Locks the corners that a tile meets its neighbours with, so that no crack opens between them.
fn footprint_locks(vertices: &[Vector]) -> Vec<u8> {
    let (low, high) = bounds(vertices.iter().copied());
    let is_at_end =
        |vertex: &Vector, axis: usize| [low, high].iter().any(|end| end.0[axis] == vertex.0[axis]);
    let lock = |vertex| {
        if is_at_end(vertex, 0) && is_at_end(vertex, 2) {
            SIMPLIFY_VERTEX_LOCK
        } else {
            0
        }
    };
    vertices.iter().map(lock).collect()
}

fn collapse(positions: &[f32], triangles: &[[u32; 3]], locks: &[u8], aim: f64) -> Vec<[u32; 3]> {
    let indices = triangles.as_flattened();
    let vertices = VertexData {
        positions,
        count: locks.len(),
        stride: 3 * size_of::<f32>(),
    };
    let none = Attributes {
        data: &[],
        stride: 0,
        weights: &[],
        count: 0,
    };
    let target = SimplifyTarget {
        target_index_count: 0,
        target_error: aim as f32,
        options: SIMPLIFY_ERROR_ABSOLUTE,
    };
    let mut fewer = vec![0; indices.len()];
    let (count, _) =
        simplify_with_attributes(&mut fewer, indices, &vertices, &none, Some(locks), &target);
    fewer[..count].as_chunks().0.to_vec()
}
