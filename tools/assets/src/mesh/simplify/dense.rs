//! Thins a mesh whose triangles are too small for pictures to judge, by quadric errors.

use std::borrow::Cow;
use std::collections::HashMap;

use optimesh::simplifier::{
    self, Attributes, SIMPLIFY_ERROR_ABSOLUTE, SIMPLIFY_LOCK_BORDER, SIMPLIFY_PERMISSIVE,
    SIMPLIFY_VERTEX_LOCK, SIMPLIFY_VERTEX_PROTECT, SimplifyTarget, VertexData,
};

use super::settings::Settings;
use crate::mesh::scene::{Corner, Triangle};
use crate::mesh::vector::{Vector, bounds};

/// About three times what a frame holds, if all of them make quads.
const MOST_TRIANGLES: usize = 12_000;

/// Those of a normal, and of a colour.
const WEIGHTS: [f32; 6] = [0.5, 0.5, 0.5, 1.0, 1.0, 1.0];

/// The triangles, thinned if they are many, and how far that has moved the surface.
pub(super) fn thin<'a>(
    triangles: &'a [Triangle],
    settings: &Settings,
) -> (Cow<'a, [Triangle]>, f64) {
    if triangles.len() <= MOST_TRIANGLES {
        return (triangles.into(), 0.0);
    }
    let (vertices, indices) = weld(triangles);
    let (low, _) = bounds(vertices.iter().map(|(_, corner)| corner.position));
    let floats = |vector: Vector| vector.0.map(|value| value as f32);
    let positions: Vec<_> = vertices
        .iter()
        .flat_map(|(_, corner)| floats(corner.position - low))
        .collect();
    let attributes: Vec<_> = vertices
        .iter()
        .flat_map(|(_, corner)| [corner.normal, corner.color])
        .flat_map(floats)
        .collect();
    let mut kept = vec![0; indices.len()];
    let (count, error) = simplifier::simplify_with_attributes(
        &mut kept,
        &indices,
        &VertexData {
            positions: &positions,
            count: vertices.len(),
            stride: size_of::<[f32; 3]>(),
        },
        &Attributes {
            data: &attributes,
            stride: size_of_val(&WEIGHTS),
            weights: &WEIGHTS,
            count: WEIGHTS.len(),
        },
        Some(&locks(&vertices, settings)),
        &SimplifyTarget {
            target_index_count: 3 * MOST_TRIANGLES,
            target_error: f32::MAX,
            options: SIMPLIFY_PERMISSIVE | SIMPLIFY_LOCK_BORDER | SIMPLIFY_ERROR_ABSOLUTE,
        },
    );
    let thinned = kept[..count]
        .as_chunks::<3>()
        .0
        .iter()
        .enumerate()
        .map(|(face, indices)| Triangle {
            corners: indices.map(|index| *vertices[index as usize].1),
            face,
            ..*vertices[indices[0] as usize].0
        });
    (thinned.collect(), error.into())
}

/// The distinct corners, each with a triangle that has it, and each triangle's three.
fn weld(triangles: &[Triangle]) -> (Vec<(&Triangle, &Corner)>, Vec<u32>) {
    let (mut vertices, mut indices, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    for triangle in triangles {
        for corner in &triangle.corners {
            let vectors = [corner.position, corner.normal, corner.color].map(Vector::key);
            let key = (
                vectors,
                corner.uv.map(|uv| uv.map(f64::to_bits)),
                triangle.material,
                triangle.node,
            );
            indices.push(*known.entry(key).or_insert_with(|| {
                vertices.push((triangle, corner));
                vertices.len() as u32 - 1
            }));
        }
    }
    (vertices, indices)
}

/// Keeps the seams of texture coordinates, and the lines where materials or nodes meet.
fn locks(vertices: &[(&Triangle, &Corner)], settings: &Settings) -> Vec<u8> {
    let mut places = HashMap::new();
    for &(triangle, corner) in vertices {
        let owner = (triangle.material, triangle.node);
        let (first_owner, uv, flags) = places
            .entry(corner.position.key())
            .or_insert((owner, corner.uv, 0));
        if *first_owner != owner || (settings.locked)(corner.position) {
            *flags |= SIMPLIFY_VERTEX_LOCK;
        } else if *uv != corner.uv {
            *flags |= SIMPLIFY_VERTEX_PROTECT;
        }
    }
    vertices
        .iter()
        .map(|(_, corner)| places[&corner.position.key()].2)
        .collect()
}
