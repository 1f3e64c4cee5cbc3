//! What a conversion costs, and what it changed.

use std::fmt;

use nds_gx::gx::RamCount;

use super::animation::report::AnimationReport;
use super::collision::CollisionReport;
use super::error::Warnings;
use super::model::Model;
use super::optimize::encode;
use super::optimized::Optimized;
use super::parts::Target;

const MAX_POLYGONS: usize = RamCount::CAPACITY.polygons as usize;
const MAX_VERTICES: usize = RamCount::CAPACITY.vertices as usize;

/// The DS's main RAM.
const RAM_BYTES: usize = 4 << 20;

/// The budget of a converted model, and its warnings. It displays as a table of the budget.
#[derive(Clone, Debug)]
pub struct Report {
    source_triangles: usize,
    polygons: usize,
    quads: usize,
    vertices: usize,
    /// Parts and clusters, which a plain list does not have.
    pieces: Option<(usize, usize)>,
    cycles: u64,
    bytes: usize,
    size: f64,
    tolerance: f64,
    textures: Vec<String>,
    /// The polygons and the error of each level of detail after the full mesh.
    levels: Vec<(usize, f64)>,
    animation: Option<AnimationReport>,
    collision: Option<CollisionReport>,
    warnings: Warnings,
}

impl Report {
    pub(super) fn new(mesh: &Optimized, words: &[u32], animation: Option<AnimationReport>) -> Self {
        let (model, parts) = (&mesh.model, mesh.full());
        let geometries = || parts.parts.iter().map(|(_, geometry)| geometry);
        let counts = mesh.levels.iter().map(|level| level.polygons().count());
        let commands = geometries().flat_map(|geometry| {
            geometry
                .clusters
                .iter()
                .flat_map(|runs| encode::commands(&geometry.vertices, runs))
        });
        let mut report = Self {
            source_triangles: model.triangles.len(),
            polygons: parts.polygons().count(),
            quads: parts
                .polygons()
                .filter(|polygon| polygon.len() == 4)
                .count(),
            vertices: parts.runs().map(|run| run.vertices.len()).sum(),
            pieces: (mesh.target == Target::Mesh).then(|| {
                (
                    parts.parts.len(),
                    geometries().map(|geometry| geometry.clusters.len()).sum(),
                )
            }),
            cycles: commands
                .map(|command| u64::from(command.opcode().cycles()))
                .sum(),
            bytes: size_of_val(words),
            size: parts.grid.size,
            tolerance: parts.grid.tolerance,
            textures: mesh
                .textures
                .slots
                .iter()
                .map(ToString::to_string)
                .collect(),
            levels: counts.zip(mesh.errors.iter().copied()).skip(1).collect(),
            animation,
            collision: mesh.collision.as_ref().map(|section| section.report),
            warnings: mesh.warnings.clone(),
        };
        report.warn_of_excess(model);
        report
    }

    /// The polygons, whichever way they face. A frame stores 2,048.
    pub fn polygons(&self) -> usize {
        self.polygons
    }

    /// The vertices that are sent. A frame stores 6,144.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// The length of the file, textures included.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The joints and clips, if the mesh is animated.
    pub fn animation(&self) -> Option<&AnimationReport> {
        self.animation.as_ref()
    }

    /// The triangles to collide with, if the options asked for them.
    pub fn collision(&self) -> Option<&CollisionReport> {
        self.collision.as_ref()
    }

    /// What was missing, left out or changed, from reading the model on.
    pub fn warnings(&self) -> &[String] {
        self.warnings.as_slice()
    }

    fn warn_of_excess(&mut self, model: &Model) {
        let (file, polygons, vertices) = (model.path.display(), self.polygons, self.vertices);
        if polygons > MAX_POLYGONS || vertices > MAX_VERTICES {
            self.warnings.push(format_args!(
                "{file}: it has {polygons} polygons and {vertices} vertices, and a frame holds \
                 {MAX_POLYGONS} and {MAX_VERTICES}: more than that in view at once will be lost"
            ));
        }
        if self.bytes > RAM_BYTES {
            self.warnings.push(format_args!(
                "{file}: at {} bytes, it does not fit the DS's 4 MiB",
                self.bytes
            ));
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            source_triangles,
            polygons,
            quads,
            vertices,
            cycles,
            bytes,
            size,
            tolerance,
            ..
        } = self;
        let share = |count: &usize, limit: usize| (100 * count).div_ceil(limit);
        let (polygon_share, vertex_share) =
            (share(polygons, MAX_POLYGONS), share(vertices, MAX_VERTICES));
        let triangles = polygons - quads;
        writeln!(
            f,
            "polygons  {polygons} ({polygon_share}% of a frame): {quads} quads and {triangles} triangles, from {source_triangles} triangles"
        )?;
        writeln!(f, "vertices  {vertices} ({vertex_share}% of a frame)")?;
        writeln!(
            f,
            "cycles    {cycles} of the geometry engine, for all of it"
        )?;
        if let Some((parts, clusters)) = self.pieces {
            writeln!(f, "parts     {parts}\nclusters  {clusters}")?;
        }
        writeln!(
            f,
            "size      {size:.4} units, kept to within {tolerance:.6}"
        )?;
        self.textures
            .iter()
            .try_for_each(|texture| writeln!(f, "texture   {texture}"))?;
        for (level, (polygons, error)) in (1..).zip(&self.levels) {
            writeln!(
                f,
                "level {level:<3} {polygons} polygons, error {error:.4} units"
            )?;
        }
        if let Some(animation) = &self.animation {
            animation.fmt(f)?;
        }
        if let Some(collision) = &self.collision {
            writeln!(f, "collision {collision}")?;
        }
        write!(f, "bytes     {bytes}")
    }
}
