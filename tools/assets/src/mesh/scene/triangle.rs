//! Triangles, as the artist made them.

use super::influences::Influences;
use super::transform::Affine;
use crate::mesh::vector::{Vector, area_normal};

/// The most triangles that a model may have; a face of n corners counts as n − 2.
pub const MAX_TRIANGLES: usize = 500_000;

/// The most corners that one face may have.
pub const MAX_FACE_CORNERS: usize = 4096;

pub(crate) fn too_many_triangles() -> String {
    format!(
        "the model has more than {MAX_TRIANGLES} triangles, and the DS draws 2048 polygons a \
         frame: decimate or split it"
    )
}

/// Anticlockwise, seen from the front.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Triangle {
    pub corners: [Corner; 3],
    pub material: usize,
    /// The same for all triangles that were cut from one face of the file. It never falls along a
    /// list of triangles.
    pub face: usize,
    /// In a model, the scene's node that shows it. In a scene's mesh, 0.
    pub node: usize,
    /// How far the surface may move when it joins the rest of its face in a quad, if that is more
    /// than the position error. Only simplified triangles have any.
    pub slack: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Corner {
    pub position: Vector,
    /// Of length 1. While reading, zero stands for a missing one.
    pub normal: Vector,
    /// From the image's top left corner, in units of its sides.
    pub uv: Option<[f64; 2]>,
    /// sRGB, from 0 to 1.
    pub color: Vector,
    /// In a model, there are some exactly where the triangle's node has a skin.
    pub influences: Influences,
}

impl Triangle {
    pub fn positions(&self) -> [Vector; 3] {
        let [a, b, c] = &self.corners;
        [a.position, b.position, c.position]
    }

    /// Whether the corners are further from a line than the rounding of a double explains.
    pub fn has_area(&self) -> bool {
        let [a, b, c] = self.positions();
        area_normal([a, b, c]).length() > 1e-12 * (b - a).length() * (c - a).length()
    }

    /// Whether its corners follow different joints, so that a pose can give it area that it lacks.
    pub fn bends(&self) -> bool {
        let [a, b, c] = self.corners.map(|corner| corner.influences);
        a != b || b != c
    }

    /// Moves each corner by its own transform, and keeps the front outwards in a mirror.
    pub fn transformed(mut self, transform_of: impl Fn(&Corner) -> Affine) -> Self {
        let mut mirrored_corners = 0;
        for corner in &mut self.corners {
            let transform = transform_of(corner);
            corner.position = transform.point(corner.position);
            corner.normal = transform.normal(corner.normal);
            mirrored_corners += usize::from(transform.mirrors());
        }
        if mirrored_corners >= 2 {
            self.corners.swap(1, 2);
        }
        let positions = self.positions();
        for corner in &mut self.corners {
            if corner.normal == Vector::ZERO {
                corner.normal = area_normal(positions).normalized().unwrap_or_default();
            }
        }
        self
    }
}
