//! glTF's tree of nodes, flattened into meshes with their transforms.

use std::collections::HashSet;

use super::json::Json;
use crate::mesh::error::Error;
use crate::mesh::vector::Vector;

/// An affine transform: the images of the three axes, and of the origin.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    axes: [Vector; 3],
    origin: Vector,
}

/// Every mesh of the default scene, once for each node that shows it.
pub(super) fn instances<'a>(root: &Json<'a>) -> Result<Vec<(Json<'a>, Placement)>, Error> {
    let scene = match root.get("scene") {
        Some(reference) => Some(root.lookup("scenes", &reference)?),
        None => root.list("scenes")?.into_iter().next(),
    };
    let Some(scene) = scene else {
        // A library of meshes, with nothing to place them.
        return Ok(root
            .list("meshes")?
            .into_iter()
            .map(|mesh| (mesh, Placement::IDENTITY))
            .collect());
    };
    let placed = |references: Vec<Json<'a>>, parent| {
        references.into_iter().rev().map(move |node| (node, parent))
    };
    let mut pending: Vec<_> = placed(scene.list("nodes")?, Placement::IDENTITY).collect();
    let (mut instances, mut seen) = (Vec::new(), HashSet::new());
    while let Some((reference, parent)) = pending.pop() {
        let node = root.lookup("nodes", &reference)?;
        if !seen.insert(reference.index()?) {
            return Err(reference.error("this node is reached twice: nodes must form a tree"));
        }
        let placement = Placement::of(&node)?.within(&parent);
        if let Some(mesh) = node.get("mesh") {
            // By the specification, only its joints place a skinned mesh.
            let placement = if node.get("skin").is_some() {
                Placement::IDENTITY
            } else {
                placement
            };
            instances.push((root.lookup("meshes", &mesh)?, placement));
        }
        pending.extend(placed(node.list("children")?, placement));
    }
    Ok(instances)
}

impl Placement {
    const IDENTITY: Self = Self {
        axes: [
            Vector([1.0, 0.0, 0.0]),
            Vector([0.0, 1.0, 0.0]),
            Vector([0.0, 0.0, 1.0]),
        ],
        origin: Vector::ZERO,
    };

    fn of(node: &Json) -> Result<Self, Error> {
        if let Some(matrix) = node.get("matrix") {
            let elements: [f64; 16] = matrix.numbers()?;
            let column = |index: usize| Vector([0, 1, 2].map(|row| elements[4 * index + row]));
            return Ok(Self {
                axes: [0, 1, 2].map(column),
                origin: column(3),
            });
        }
        let rotation = node.or("rotation", [0.0, 0.0, 0.0, 1.0], Json::numbers)?;
        let scale: [f64; 3] = node.or("scale", [1.0; 3], Json::numbers)?;
        Ok(Self {
            axes: [0, 1, 2].map(|axis| rotate(rotation, Self::IDENTITY.axes[axis]) * scale[axis]),
            origin: Vector(node.or("translation", [0.0; 3], Json::numbers)?),
        })
    }

    fn within(self, parent: &Self) -> Self {
        Self {
            axes: self.axes.map(|axis| combine(parent.axes, axis)),
            origin: parent.point(self.origin),
        }
    }

    pub fn point(&self, point: Vector) -> Vector {
        combine(self.axes, point) + self.origin
    }

    /// Normals go by the cofactors, which keep them upright on a stretched surface.
    pub fn normal(&self, normal: Vector) -> Vector {
        let [x, y, z] = self.axes;
        let sign = if self.mirrors() { -1.0 } else { 1.0 };
        let normal = combine([y.cross(z), z.cross(x), x.cross(y)], normal) * sign;
        normal.normalized().unwrap_or_default()
    }

    /// Whether it turns anticlockwise faces into clockwise ones.
    pub fn mirrors(&self) -> bool {
        let [x, y, z] = self.axes;
        x.cross(y).dot(z) < 0.0
    }
}

fn combine([x, y, z]: [Vector; 3], Vector(weights): Vector) -> Vector {
    x * weights[0] + y * weights[1] + z * weights[2]
}

/// Rotates by a quaternion, which need not have length 1 exactly.
fn rotate([x, y, z, w]: [f64; 4], vector: Vector) -> Vector {
    let axis = Vector([x, y, z]);
    let norm = (axis.dot(axis) + w * w).max(f64::MIN_POSITIVE);
    vector + axis.cross(axis.cross(vector) + vector * w) * (2.0 / norm)
}
