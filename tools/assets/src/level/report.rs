//! What a level came to.

use std::fmt;

use crate::mesh::CollisionReport;

/// A converted level's size and warnings. It prints as a table.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(super) objects: usize,
    pub(super) moving: usize,
    pub(super) cameras: usize,
    pub(super) triangles: usize,
    pub(super) distinct_triangles: usize,
    pub(super) dropped_triangles: usize,
    pub(super) meshes: usize,
    pub(super) chunks: usize,
    pub(super) details: usize,
    pub(super) occluders: usize,
    pub(super) textures: Vec<String>,
    pub(super) collision: Option<CollisionReport>,
    /// What takes the file's bytes.
    pub(super) sizes: Vec<(&'static str, usize)>,
    pub(super) warnings: Vec<String>,
}

impl Report {
    /// The objects, with or without a mesh.
    pub fn objects(&self) -> usize {
        self.objects
    }

    /// The distinct meshes that they show.
    pub fn meshes(&self) -> usize {
        self.meshes
    }

    /// The chunks that those were cut into: one for each that was small enough.
    pub fn chunks(&self) -> usize {
        self.chunks
    }

    /// The triangles of all objects, as the model has them.
    pub fn triangles(&self) -> usize {
        self.triangles
    }

    /// The triangles of the distinct meshes that were dropped because no camera can see them.
    pub fn dropped_triangles(&self) -> usize {
        self.dropped_triangles
    }

    /// The boxes that hide what is behind them.
    pub fn occluders(&self) -> usize {
        self.occluders
    }

    /// What its collision holds, if it has any.
    pub fn collision(&self) -> Option<&CollisionReport> {
        self.collision.as_ref()
    }

    /// The size of the file.
    pub fn bytes(&self) -> usize {
        self.sizes.iter().map(|(_, bytes)| bytes).sum()
    }

    /// What was missing, left out or changed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(super) fn breakdown(&self) -> String {
        let sizes = self.sizes.iter().filter(|&&(_, bytes)| bytes > 0);
        sizes
            .map(|(what, bytes)| format!("{bytes} of {what}"))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            objects,
            moving,
            cameras,
            meshes,
            chunks,
            details,
            ..
        } = self;
        writeln!(f, "objects   {objects}: {moving} moving, {cameras} cameras")?;
        writeln!(
            f,
            "meshes    {meshes}, in {chunks} chunks with {details} levels of detail"
        )?;
        writeln!(
            f,
            "triangles {}: {} distinct, of which {} cannot be seen",
            self.triangles, self.distinct_triangles, self.dropped_triangles
        )?;
        writeln!(f, "occluders {}", self.occluders)?;
        if let Some(collision) = &self.collision {
            writeln!(f, "collision {collision}")?;
        }
        for texture in &self.textures {
            writeln!(f, "texture   {texture}")?;
        }
        write!(f, "bytes     {}: {}", self.bytes(), self.breakdown())
    }
}
