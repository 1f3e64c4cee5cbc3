//! Mesh files, for `nds_gx::mesh`.

use std::fmt;

use nds_gx::cull::NormalCone;
use nds_gx::gx::{
    Alpha, Commands, Faces, Material, PolygonAttr, PolygonId, Position, Recorder, Rgb15,
    TextureFormat, Wrap,
};
use nds_gx::math::{Fixed, Vec3};
use nds_gx::mesh::MeshData;
use nds_gx::mesh::write::{ClusterSource, PartSource, Source, TextureSource};

use super::optimize::strips::Run;

use super::optimize::{Geometry, encode};
use super::parts::{Look, Parts, Target};
use super::textures::Slot;
use super::{Error, Model, Options, Report};

/// A mesh file, and its report.
#[derive(Clone)]
pub struct Converted {
    words: Vec<u32>,
    report: Report,
}

/// Converts a model to a mesh file, with its textures.
///
/// # Errors
///
/// An option is out of range, or the model cannot be brought within the hardware's limits.
pub fn convert(model: &Model, options: &Options) -> Result<Converted, Error> {
    let parts = Parts::of(model, options, Target::Mesh)?;
    let words = source(&parts).to_words();
    // `include_mesh!` relies on this check of the commands.
    MeshData::parse(&words).map_err(|error| Error::in_file(&model.path, error))?;
    Ok(Converted {
        report: Report::new(model, &parts, &words),
        words,
    })
}

impl Converted {
    /// The mesh, ready to load.
    pub fn data(&self) -> MeshData<'_> {
        MeshData::parse(&self.words).expect("the conversion checked these words")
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

fn source(parts: &Parts) -> Source<'_> {
    let slots = &parts.textures.slots;
    let (translucent, opaque): (Vec<_>, Vec<_>) = parts
        .parts
        .iter()
        .partition(|(look, _)| is_translucent(look, slots));
    let opaque = opaque
        .into_iter()
        .map(|(look, geometry)| part(look, geometry, 0));
    // Translucent polygons blend only with those of other IDs.
    let ids = (0..=PolygonId::MAX.get()).cycle();
    let translucent = translucent
        .into_iter()
        .zip(ids)
        .map(|((look, geometry), id)| part(look, geometry, id));
    let textures = slots.iter().map(|slot| TextureSource {
        size: slot.size,
        words: slot
            .converted
            .as_ref()
            .map_or(&[], |texture| texture.words()),
    });
    Source {
        offset: Vec3::from_bits(parts.grid.offset),
        scale: Fixed::from_bits(parts.grid.scale),
        textures: textures.collect(),
        parts: opaque.chain(translucent).collect(),
    }
}

fn is_translucent(look: &Look, slots: &[Slot]) -> bool {
    let texture = look
        .texture
        .and_then(|(slot, _)| slots[slot].converted.as_ref());
    let format = texture.map(|texture| texture.data().format());
    look.alpha < Alpha::OPAQUE.get()
        || matches!(format, Some(TextureFormat::A3I5 | TextureFormat::A5I3))
}

fn part(look: &Look, geometry: &Geometry, id: u8) -> PartSource {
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
        clusters: geometry
            .clusters
            .iter()
            .map(|runs| cluster(geometry, runs))
            .collect(),
    }
}

fn cluster(geometry: &Geometry, runs: &[Run]) -> ClusterSource {
    let vertices = &geometry.vertices;
    let mut recorder = Recorder::new(Vec::new());
    encode::commands(vertices, runs).for_each(|command| recorder.send(&command));
    let position = |index: usize| Position::from_bits(vertices[index].point);
    let polygons = runs.iter().flat_map(Run::polygons);
    let facings: Vec<_> = polygons
        .map(|polygon| [0, 1, 2].map(|corner| position(polygon.corner(corner))))
        .collect();
    ClusterSource {
        commands: recorder.list().expect("a `Vec` grows").packed().to_vec(),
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
