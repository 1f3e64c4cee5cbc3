//! Keeps each face within its own cell of a texture atlas.

use std::collections::HashMap;

use super::{Slot, Textures};
use crate::mesh::scene::{Corner, Triangle};
use crate::texture;

/// The hardware's texture coordinates count these parts of a texel.
const STEPS: f64 = 16.0;

/// Adjusts texture coordinates to the texels that the hardware will fetch.
pub(crate) fn keep_in_cells(triangles: &mut [Triangle], textures: &Textures) {
    let slot_of = |triangle: &Triangle| {
        let texture = textures.by_material[triangle.material]?;
        Some((texture.image, &textures.slots[texture.image]))
    };
    for triangle in &mut *triangles {
        if let Some((_, slot)) = slot_of(triangle) {
            let uvs = triangle
                .corners
                .iter_mut()
                .flat_map(|corner| &mut corner.uv);
            uvs.for_each(|uv| follow_enlarging(uv, slot));
        }
    }
    // A coordinate on the line between two texels fetches the later one. That is the next cell's,
    // if all the triangles round the vertex lie before the line. Deciding by vertex rather than
    // by triangle leaves neighbours joined in strips.
    let vertex = |image: usize, slot: &Slot, corner: &Corner| {
        (image, corner.position.key(), in_steps(corner, slot))
    };
    let mut ranges = HashMap::new();
    for triangle in &*triangles {
        let Some((image, slot)) = slot_of(triangle) else {
            continue;
        };
        let all = triangle.corners.map(|corner| in_steps(&corner, slot));
        for (corner, own) in triangle.corners.iter().zip(all) {
            let [low, high] = ranges
                .entry(vertex(image, slot, corner))
                .or_insert([own; 2]);
            for other in all {
                *low = [0, 1].map(|axis| low[axis].min(other[axis]));
                *high = [0, 1].map(|axis| high[axis].max(other[axis]));
            }
        }
    }
    for triangle in triangles {
        let Some((image, slot)) = slot_of(triangle) else {
            continue;
        };
        for corner in &mut triangle.corners {
            let key @ (.., own) = vertex(image, slot, corner);
            let ([low, high], Some(uv)) = (ranges[&key], &mut corner.uv) else {
                continue;
            };
            for axis in 0..2 {
                if own[axis] % STEPS as i64 == 0
                    && own[axis] == high[axis]
                    && low[axis] < high[axis]
                {
                    uv[axis] = (own[axis] - 1) as f64 / (STEPS * f64::from(slot.size[axis]));
                }
            }
        }
    }
}

fn in_steps(corner: &Corner, slot: &Slot) -> [i64; 2] {
    let uv = corner.uv.unwrap_or_default();
    [0, 1].map(|axis| (uv[axis] * f64::from(slot.size[axis]) * STEPS).round() as i64)
}

/// Enlarged pixel art has pixels of unequal widths. Moves a coordinate to where its pixel went.
fn follow_enlarging(uv: &mut [f64; 2], slot: &Slot) {
    let Some(original) = slot
        .converted
        .as_ref()
        .and_then(texture::Converted::enlarged_from)
    else {
        return;
    };
    for axis in 0..2 {
        let (old, new) = (f64::from(original[axis]), f64::from(slot.size[axis]));
        // The first texel whose centre is in this pixel or a later one.
        let start = |pixel: f64| (pixel * new / old - 0.5).ceil();
        let (pixel, share) = ((uv[axis] * old).floor(), (uv[axis] * old).rem_euclid(1.0));
        uv[axis] = (start(pixel) * (1.0 - share) + start(pixel + 1.0) * share) / new;
    }
}
