//! Chains of levels, and a single level that fits a budget.

use super::appearance::Appearance;
use super::canvas::Canvas;
use super::ranking::rank;
use super::reduce::Reducer;
use super::rig::Rig;
use super::settings::Settings;
use super::surface::Surface;
use super::views::Subject;
use super::{dense, pairs};
use crate::mesh::scene::Triangle;

/// The share of its triangles that each stage keeps of the one before.
const STAGE_RATIO: f64 = 0.85;

/// A level with more than this share of an empty picture's wrong area no longer shows the mesh.
const MOST_WRONG: f64 = 0.6;

/// No error is quite 0, so that a camera at the surface gets the mesh itself. This is a share of
/// the mesh's size.
const LEAST_ERROR: f64 = 1e-4;

/// The least ratio between the errors of an artist's levels.
const ARTIST_STEP: f64 = 1.5;

/// A level of detail.
#[derive(Clone, Debug, Default)]
pub(crate) struct Level {
    /// Two that are to be a quad have the same `face`.
    pub triangles: Vec<Triangle>,
    /// After quads are merged, if rounding to the hardware's grid parts none.
    pub polygons: usize,
    /// The area that looks wrong in a parallel view, on average, in the model's units squared.
    pub wrong_area: f64,
    /// The side of the square that turns wrong for each polygon saved over the level before.
    pub error: f64,
    /// A budget could be met only by moving the edges at which tiles meet.
    pub opens_seams: bool,
}

/// The mesh itself, then ever coarser levels with ever larger errors, and last an empty one.
pub(crate) fn chain(
    triangles: &[Triangle],
    appearance: &Appearance,
    settings: &Settings,
) -> Vec<Level> {
    let full = Level {
        triangles: triangles.to_vec(),
        polygons: pairs::plain_count(triangles),
        ..Level::default()
    };
    if triangles.is_empty() {
        return vec![full];
    }
    let (start, least_error) = dense::thin(triangles, settings);
    let (subject, surface) = prepare(&start, appearance, settings);
    let mut judge = Canvas::judge(&subject, settings.effort);
    let whole_area = judge.wrong_area();

    let mut stages = vec![full];
    let mut reducer = Reducer::new(&subject, surface, settings.effort);
    while reducer.keep_share(STAGE_RATIO) {
        let paired = reducer.paired();
        let wrong_area = whole_area + judge.change(&[], &paired.faces).area;
        if wrong_area > MOST_WRONG * whole_area {
            break;
        }
        stages.push(Level {
            triangles: paired.triangles(),
            polygons: paired.polygons(),
            wrong_area,
            ..Level::default()
        });
    }

    let points: Vec<_> = stages
        .iter()
        .map(|level| (level.polygons as f64, level.wrong_area))
        .collect();
    let mut levels = Vec::new();
    for (index, error) in rank(&points) {
        let least = if index == 0 {
            0.0
        } else {
            least_error.max(subject.size * LEAST_ERROR)
        };
        levels.push(Level {
            error: error.max(least),
            ..std::mem::take(&mut stages[index])
        });
    }
    let last = &levels[levels.len() - 1];
    let vanishing = ((whole_area - last.wrong_area) / last.polygons as f64).sqrt();
    levels.push(Level {
        wrong_area: whole_area,
        error: vanishing.max(last.error),
        ..Level::default()
    });
    levels
}

/// The finest version for which `count` gives at most `most` polygons, or else the coarsest,
/// and its count.
pub(super) fn fit<E>(
    triangles: &[Triangle],
    appearance: &Appearance,
    settings: &Settings,
    most: usize,
    mut count: impl FnMut(&[Triangle]) -> Result<usize, E>,
) -> Result<(Vec<Triangle>, usize), E> {
    let (subject, surface) = prepare(&dense::thin(triangles, settings).0, appearance, settings);
    let mut reducer = Reducer::new(&subject, surface, settings.effort);
    reducer.keep(most.saturating_mul(2));
    loop {
        let triangles = reducer.paired().triangles();
        let polygons = count(&triangles)?;
        // Going half of the way each time ends within a few polygons of the limit.
        if polygons <= most || !reducer.keep_share((most as f64 / polygons as f64).sqrt()) {
            return Ok((triangles, polygons));
        }
    }
}

/// An artist's versions of a mesh, the full one first, as levels with measured errors.
pub(super) fn measure(
    versions: Vec<Vec<Triangle>>,
    appearance: &Appearance,
    settings: &Settings,
) -> Vec<Level> {
    let mut rig = Rig::new(settings.skeleton);
    let faces: Vec<Vec<_>> = versions
        .iter()
        .map(|triangles| {
            Surface::new(triangles, &mut rig, settings)
                .faces()
                .map(|(_, face)| *face)
                .collect()
        })
        .collect();
    let subject = Subject::new(faces[0].clone(), rig, appearance, settings);
    let mut judge = Canvas::judge(&subject, settings.effort);
    let whole_area = judge.wrong_area();
    let mut levels: Vec<Level> = Vec::new();
    for (triangles, faces) in versions.into_iter().zip(&faces) {
        let mut level = Level {
            polygons: pairs::plain_count(&triangles),
            triangles,
            ..Level::default()
        };
        if let Some(last) = levels.last() {
            level.wrong_area = whole_area + judge.change(&[], faces).area;
            let saved = last.polygons.saturating_sub(level.polygons).max(1);
            let error = ((level.wrong_area - last.wrong_area).max(0.0) / saved as f64).sqrt();
            // The artist wants each level to be used, so each gets a range of distances.
            level.error = error
                .max(last.error * ARTIST_STEP)
                .max(subject.size * LEAST_ERROR);
        }
        levels.push(level);
    }
    levels
}

fn prepare<'a>(
    triangles: &[Triangle],
    appearance: &'a Appearance,
    settings: &Settings<'a>,
) -> (Subject<'a>, Surface) {
    let mut rig = Rig::new(settings.skeleton);
    let surface = Surface::new(triangles, &mut rig, settings);
    let faces = surface.faces().map(|(_, face)| *face).collect();
    (Subject::new(faces, rig, appearance, settings), surface)
}
