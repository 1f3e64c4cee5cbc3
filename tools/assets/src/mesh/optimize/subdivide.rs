//! Cuts up triangles over which a texture repeats too often for 16-bit coordinates.

use super::vertices::{HALF_RANGE, TEXEL, TextureSpace};
use crate::mesh::model::{Corner, MAX_TRIANGLES, Triangle};

/// Halves edges until every triangle fits the space that `space_of` gives its material.
///
/// Whether an edge is cut depends on that edge alone, so neighbours in one texture stay joined.
pub(crate) fn fit_textures(
    triangles: &mut Vec<Triangle>,
    space_of: impl Fn(usize) -> Option<TextureSpace>,
) -> Result<(), String> {
    let mut next_face = triangles.last().map_or(0, |triangle| triangle.face + 1);
    let mut index = 0;
    while let Some(&triangle) = triangles.get(index) {
        let Some(edge) =
            space_of(triangle.material).and_then(|space| edge_to_cut(&triangle, &space))
        else {
            index += 1;
            continue;
        };
        if triangles.len() >= MAX_TRIANGLES {
            return Err(format!(
                "its textures repeat so often that it would take over {MAX_TRIANGLES} triangles: repeat them less, or use smaller ones"
            ));
        }
        let [a, b, c] = [0, 1, 2].map(|step| triangle.corners[(edge + step) % 3]);
        let middle = midpoint(&a, &b);
        triangles[index] = Triangle {
            corners: [a, middle, c],
            face: next_face,
            ..triangle
        };
        triangles.push(Triangle {
            corners: [middle, b, c],
            face: next_face + 1,
            ..triangle
        });
        next_face += 2;
    }
    Ok(())
}

/// The longest of the edges that are too long.
fn edge_to_cut(triangle: &Triangle, space: &TextureSpace) -> Option<usize> {
    let extent = |edge: usize, axis: usize| {
        let [from, to] =
            [edge, (edge + 1) % 3].map(|corner| space.coordinate(&triangle.corners[corner], axis));
        (to - from).abs()
    };
    // Moving by whole periods leaves a triangle up to half of one off centre.
    let is_too_long = |edge, axis| {
        space
            .period(axis)
            .is_some_and(|period| extent(edge, axis) > 2.0 * HALF_RANGE - period - TEXEL)
    };
    let length = |edge| extent(edge, 0).hypot(extent(edge, 1));
    (0..3)
        .filter(|&edge| is_too_long(edge, 0) || is_too_long(edge, 1))
        .max_by(|&a, &b| length(a).total_cmp(&length(b)))
}

/// The same to the last bit from either end.
fn midpoint(a: &Corner, b: &Corner) -> Corner {
    let [from, to] = [a, b].map(|corner| corner.uv.unwrap_or_default());
    Corner {
        position: (a.position + b.position) * 0.5,
        normal: (a.normal + b.normal).normalized().unwrap_or(a.normal),
        uv: Some([0, 1].map(|axis| from[axis].midpoint(to[axis]))),
        color: (a.color + b.color) * 0.5,
        influences: a.influences.lerp(&b.influences, 0.5),
    }
}
