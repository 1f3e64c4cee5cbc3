//! Collision triangles and their tree, for `nds_gx::collide`.

mod distance;
mod names;
mod options;
mod report;
mod shape;
mod simplify;
pub(crate) mod tree;

use nds_gx::collide::write::MESH_SECTION;
use nds_gx::mesh::write;

pub(crate) use self::names::{Role, is_shape, roles};
pub use self::options::CollisionOptions;
pub use self::report::CollisionReport;
pub(crate) use self::report::stated;
pub(crate) use self::shape::{Face, Shape, tag_names};
#[cfg(feature = "level")]
pub(crate) use self::shape::{finest_grid, step_of};
use super::Model;

/// Collision data, ready for a file.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub words: Vec<u32>,
    pub report: CollisionReport,
    pub warnings: Vec<String>,
}

impl Section {
    pub fn for_mesh_file(&self) -> write::Section {
        write::Section {
            tag: MESH_SECTION,
            words: self.words.clone(),
        }
    }
}

/// A model's collision, and the model without the shapes that are only for that.
pub(crate) fn split(
    model: &Model,
    scale: f64,
    options: &CollisionOptions,
) -> Result<(Model, Section), String> {
    options.check()?;
    let scene = &model.scene;
    let mut has_faces = vec![false; scene.nodes.len()];
    for triangle in &model.triangles {
        has_faces[triangle.node] = true;
    }
    let roles = roles(scene, |node| has_faces[node]);
    let solid = model
        .triangles
        .iter()
        .filter(|triangle| roles[triangle.node] != Role::None);
    let faces: Vec<Face> = solid
        .map(|triangle| Face {
            corners: triangle.positions().map(|corner| corner * scale),
            material: triangle.material,
            is_exact: roles[triangle.node] != Role::Own,
        })
        .collect();
    let shapes: Vec<bool> = (0..scene.nodes.len())
        .map(|node| is_shape(scene, node))
        .collect();
    let drawn: Vec<_> = model
        .triangles
        .iter()
        .filter(|triangle| !shapes[triangle.node])
        .copied()
        .collect();
    if drawn.is_empty() {
        return Err(
            "every object is named as a collision shape, so there is nothing to draw".into(),
        );
    }

    let shape = Shape::new(&faces, options, 1.0, 0.0)?;
    let words = shape
        .mesh
        .to_section(stated(shape.error), &tag_names(&model.materials)?);
    let report = CollisionReport::new([&shape], 1, &words);
    let warnings = report.warnings(options);
    Ok((
        model.with_triangles(drawn),
        Section {
            words,
            report,
            warnings,
        },
    ))
}
