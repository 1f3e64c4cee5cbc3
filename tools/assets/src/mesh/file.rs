//! Mesh files, for `nds_gx::mesh`.

use std::fmt;
use std::path::PathBuf;

use nds_gx::animation::AnimatedData;
use nds_gx::cull::NormalCone;
use nds_gx::gx::{
    Alpha, Faces, Material, PolygonAttr, PolygonId, Position, Rgb15, TextureFormat, Wrap,
};
use nds_gx::math::{Fixed, Vec3};
use nds_gx::mesh::MeshData;
use nds_gx::mesh::write::{ClusterSource, Extras, LevelSource, PartSource, Source, TextureSource};

use super::animation::batches::Packer;
use super::animation::section;
use super::optimize::Geometry;
use super::optimize::strips::Run;
use super::optimized::Optimized;
use super::parts::{Look, Parts, Target};
use super::textures::Slot;
use super::{Error, Model, Options, Report, collision};

/// A mesh file, and its report.
#[derive(Clone)]
pub struct Converted {
    words: Vec<u32>,
    report: Report,
    sources: Vec<PathBuf>,
}

/// Converts a model to a mesh file, with its textures, its skeleton and its clips.
///
/// # Errors
///
/// An option is out of range or names something that the model lacks, or the model cannot be
/// brought within the hardware's limits.
pub fn convert(model: &Model, options: &Options) -> Result<Converted, Error> {
    let in_model = |cause: String| Error::in_file(&model.path, cause);
    let mesh = Optimized::of(model, options, Target::Mesh)?;
    let (slots, grid) = (&mesh.textures.slots, mesh.full().grid);
    let joints = mesh.rig.as_ref().map_or(0, |rig| rig.drawn_joints());
    let levels = mesh.levels.iter().map(|level| parts(level, slots, joints));
    let (mut levels, packers): (Vec<_>, Vec<_>) = levels.unzip();
    let source = Source {
        offset: Vec3::from_bits(grid.offset),
        scale: Fixed::from_bits(grid.scale),
        textures: slots.iter().map(texture).collect(),
        parts: levels.remove(0),
    };
    let level = |(parts, &error): (_, &f64)| LevelSource {
        error: Fixed::saturating_from_f32(error as f32),
        parts,
    };
    let levels = levels.into_iter().zip(&mesh.errors[1..]);
    let sections = mesh.collision.iter().map(collision::Section::for_mesh_file);
    let mut extras = Extras {
        levels: levels.map(level).collect(),
        sections: sections.collect(),
    };
    let mut animation = None;
    if let Some(rig) = &mesh.rig {
        let (sections, report) = section::write(rig, &grid, packers).map_err(in_model)?;
        extras.sections.extend(sections);
        animation = Some(report);
    }

    let words = source.to_words_with(&extras);
    // `include_mesh!` and `include_animated!` rely on these checks.
    let data = MeshData::parse(&words).map_err(|error| in_model(error.to_string()))?;
    if animation.is_some() {
        AnimatedData::new(data).map_err(|error| in_model(error.to_string()))?;
    }
    let sources = mesh.model.sources.iter().chain(&options.texture);
    Ok(Converted {
        report: Report::new(&mesh, &words, animation),
        sources: sources.cloned().collect(),
        words,
    })
}

impl Converted {
    /// The mesh, ready to load.
    pub fn data(&self) -> MeshData<'_> {
        MeshData::parse(&self.words).expect("the conversion checked these words")
    }

    /// The mesh with its skeleton and clips, if it has them.
    pub fn animated_data(&self) -> Option<AnimatedData<'_>> {
        AnimatedData::new(self.data()).ok()
    }

    /// What it was made from: [`Model::sources`], and the files that the options name.
    pub fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    /// The file, as [`MeshData::parse`] takes it.
    pub fn words(&self) -> &[u32] {
        &self.words
    }

    /// The file, as it is stored.
    pub fn to_bytes(&self) -> Vec<u8> {
        super::to_bytes(&self.words)
    }

    /// The budget and the warnings.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

impl fmt::Debug for Converted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Converted")
            .field("report", &self.report)
            .finish_non_exhaustive()
    }
}

fn texture(slot: &Slot) -> TextureSource<'_> {
    let converted = slot.converted.as_ref();
    TextureSource {
        size: slot.size,
        words: converted.map_or(&[], |texture| texture.words()),
    }
}

/// The parts of one level with the opaque ones first, and the batches of their clusters.
fn parts(level: &Parts, slots: &[Slot], joints: usize) -> (Vec<PartSource>, Packer) {
    let (translucent, opaque): (Vec<_>, Vec<_>) = level
        .parts
        .iter()
        .partition(|(look, _)| is_translucent(look, slots));
    // Translucent polygons blend only with those of other IDs.
    let ids = (0..=PolygonId::MAX.get()).cycle();
    let opaque = opaque.into_iter().map(|part| (part, 0));
    let (mut parts, mut packer) = (Vec::new(), Packer::new(joints));
    for ((look, geometry), id) in opaque.chain(translucent.into_iter().zip(ids)) {
        let clusters = geometry.clusters.iter();
        let clusters = clusters.map(|runs| cluster(geometry, runs, &mut packer));
        parts.push(part(look, clusters.collect(), id));
    }
    (parts, packer)
}

fn is_translucent(look: &Look, slots: &[Slot]) -> bool {
    let texture = look
        .texture
        .and_then(|(slot, _)| slots[slot].converted.as_ref());
    let format = texture.map(|texture| texture.data().format());
    look.alpha < Alpha::OPAQUE.get()
        || matches!(format, Some(TextureFormat::A3I5 | TextureFormat::A5I3))
}

fn part(look: &Look, clusters: Vec<ClusterSource>, id: u8) -> PartSource {
    let [color, emission] =
        [look.color, look.emission].map(|[red, green, blue]| Rgb15::new(red, green, blue));
    let attr = if look.lit {
        PolygonAttr::LIT
    } else {
        PolygonAttr::OPAQUE
    };
    let faces = if look.double_sided {
        Faces::Both
    } else {
        Faces::Front
    };
    PartSource {
        attr: attr
            .with_faces(faces)
            .with_alpha(Alpha::new(look.alpha))
            .with_id(PolygonId::new(id)),
        material: Material::matte(color).with_emission(emission),
        texture: look.texture.map(|(slot, _)| slot),
        wrap: look.texture.map_or([Wrap::Repeat; 2], |(_, wrap)| wrap),
        clusters,
    }
}

fn cluster(geometry: &Geometry, runs: &[Run], packer: &mut Packer) -> ClusterSource {
    let vertices = &geometry.vertices;
    let position = |index: usize| Position::from_bits(vertices[index].point);
    let polygons = runs.iter().flat_map(Run::polygons);
    let facings: Vec<_> = polygons
        .map(|polygon| [0, 1, 2].map(|corner| position(polygon.corner(corner))))
        .collect();
    ClusterSource {
        commands: packer.pack(geometry, runs),
        points: runs
            .iter()
            .flat_map(|run| &run.vertices)
            .map(|&index| vertices[index].point)
            .collect(),
        polygons: facings.len(),
        cone: if geometry.has_cones {
            NormalCone::from_triangles(facings)
        } else {
            NormalCone::ANY
        },
    }
}
