//! Plain display lists, for libnds' `glCallList`.

use std::fmt;

use nds_gx::gx::{Alpha, Commands, DisplayList, PopCount, Recorder};
use nds_gx::math::{Fixed, Vec3};

use super::optimize::encode;
use super::optimized::Optimized;
use super::parts::Target;
use super::{Error, Model, Options, Report};

/// A model as one display list, and its report.
#[derive(Clone)]
pub struct ConvertedList {
    words: Vec<u32>,
    report: Report,
}

/// Converts a model to one list in the format of libnds' `glCallList`.
///
/// The list draws the model at its own size, between a push and a pop of the position matrix. The
/// caller sets the polygon attributes, the lights, and a texture of the size given by
/// [`Options::with_texture_size`]. The list sets colours only if the model is not all white.
///
/// # Errors
///
/// As [`convert`](super::convert).
pub fn convert_to_list(model: &Model, options: &Options) -> Result<ConvertedList, Error> {
    let mut mesh = Optimized::of(model, options, Target::List)?;
    for loss in losses(&mesh, options) {
        mesh.warnings.push(Error::in_file(&model.path, loss));
    }
    let parts = mesh.full();
    let mut recorder = Recorder::new(Vec::new());
    recorder.push_matrix();
    if parts.grid.offset != [0; 3] {
        recorder.translate(Vec3::from_bits(parts.grid.offset));
    }
    recorder.scale(Vec3::splat(Fixed::from_bits(parts.grid.scale)));
    for (_, geometry) in &parts.parts {
        let commands = geometry
            .clusters
            .iter()
            .flat_map(|runs| encode::commands(&geometry.vertices, runs));
        commands.for_each(|command| recorder.send(&command));
    }
    recorder.end();
    recorder.pop_matrix(PopCount::ONE);
    let words = recorder.words().expect("a `Vec` grows").to_vec();
    Ok(ConvertedList {
        report: Report::new(&mesh, &words, None),
        words,
    })
}

/// What the model has that a list of vertices cannot.
fn losses(mesh: &Optimized, options: &Options) -> Vec<String> {
    let (model, parts) = (&mesh.model, mesh.full());
    let looks = || parts.parts.iter().map(|(look, _)| look);
    let textured = looks().filter(|look| look.texture.is_some()).count();
    let has_uvs = model
        .triangles
        .iter()
        .any(|triangle| triangle.corners[0].uv.is_some());
    let mut losses = Vec::new();
    if let [Some(texture)] = mesh
        .textures
        .slots
        .iter()
        .map(|slot| slot.converted.as_ref())
        .collect::<Vec<_>>()[..]
    {
        losses.push(format!(
            "no texture size was given, so the list is for {}x{}",
            texture.width(),
            texture.height()
        ));
    } else if textured == 0 && has_uvs {
        losses.push("no texture size was given, so the list has no texture coordinates".into());
    }
    if mesh.textures.slots.len() > 1 || (1..parts.parts.len()).contains(&textured) {
        losses.push("its materials differ in texture, but a plain list draws all with one: use a mesh file, or an atlas".into());
    }
    if looks().any(|look| look.alpha < Alpha::OPAQUE.get() || look.emission != [0; 3]) {
        losses.push("a plain list leaves translucency and emission to its caller".into());
    }
    if options.animation.is_on && !model.scene.clips.is_empty() {
        losses.push("a plain list has only the rest pose: use a mesh file for its clips".into());
    }
    losses
}

impl ConvertedList {
    /// The list.
    pub fn list(&self) -> DisplayList<'_> {
        DisplayList::new(&self.words).expect("a recorder made these words")
    }

    /// The `.dl` file: a count, then that many words.
    pub fn to_bytes(&self) -> Vec<u8> {
        super::to_bytes(&self.words)
    }

    /// The budget and the warnings.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

impl fmt::Debug for ConvertedList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConvertedList")
            .field("report", &self.report)
            .finish_non_exhaustive()
    }
}
