//! The versions of a model that go into its mesh file.

use std::collections::{BTreeMap, BTreeSet};

use nds_gx::mesh::write::MAX_LEVELS;

use super::appearance::Appearance;
use super::levels::{self, Level};
use super::names::split_level_name;
use super::settings::Settings;
use crate::mesh::error::Error;
use crate::mesh::model::Model;
use crate::mesh::options::Options;
use crate::mesh::scene::Triangle;
use crate::mesh::textures::Textures;

/// The mesh to draw in full, and then its levels of detail: the artist's, or else automatic ones if
/// the options ask. `count` gives the polygons that some triangles become.
pub(crate) fn versions(
    model: &Model,
    options: &Options,
    textures: &Textures,
    is_animated: bool,
    mut count: impl FnMut(&[Triangle]) -> Result<usize, Error>,
) -> Result<Vec<Level>, Error> {
    let appearance = Appearance::new(&model.materials, textures);
    let settings = Settings {
        keeps_features: is_animated,
        skeleton: is_animated.then_some(&model.scene),
        ..Settings::default()
    };
    let mut versions = artist_versions(model);
    if versions.len() > MAX_LEVELS {
        let cause = format!(
            "it has {} levels of detail, and a mesh may have {MAX_LEVELS}",
            versions.len()
        );
        return Err(Error::in_file(&model.path, cause));
    }
    let mut opens_seams = false;
    if let Some(most) = options.max_polygons {
        // The finest version that fits stands for the full mesh.
        let mut fits = |version: &[Triangle]| {
            Ok::<_, Error>(version.len() / 2 <= most && count(version)? <= most)
        };
        while versions.len() > 1 && !fits(&versions[0])? {
            versions.remove(0);
        }
        if versions.len() == 1 && !fits(&versions[0])? {
            let settings = Settings {
                keeps_features: true,
                ..settings
            };
            let mut fit =
                |settings| levels::fit(&versions[0], &appearance, &settings, most, &mut count);
            let (mut fitted, mut polygons) = fit(settings)?;
            if polygons > most && !is_animated {
                (fitted, polygons) = fit(Settings {
                    keeps_seams: false,
                    ..settings
                })?;
                opens_seams = true;
            }
            if polygons > most {
                let cause =
                    format!("it cannot be simplified to {most} polygons: the fewest is {polygons}");
                return Err(Error::in_file(&model.path, cause));
            }
            versions = vec![fitted];
        }
    }
    let mut levels = if versions.len() > 1 {
        levels::measure(versions, &appearance, &settings)
    } else if options.detail_levels {
        let mut levels = levels::chain(&versions[0], &appearance, &settings);
        // A mesh that a game draws never vanishes by itself.
        levels.truncate((levels.len() - 1).clamp(1, MAX_LEVELS));
        levels
    } else {
        vec![Level {
            triangles: versions.swap_remove(0),
            ..Level::default()
        }]
    };
    levels[0].opens_seams = opens_seams;
    Ok(levels)
}

/// The model at each level that its nodes' names mention. An object without a version for some
/// level keeps the one before, so a model without such names has one version: all of it.
fn artist_versions(model: &Model) -> Vec<Vec<Triangle>> {
    let scene = &model.scene;
    let nodes: BTreeSet<_> = model
        .triangles
        .iter()
        .map(|triangle| triangle.node)
        .collect();
    let split = |node: usize| split_level_name(&scene.nodes[node].name);
    let marked: BTreeSet<_> = (0..scene.nodes.len())
        .map(split)
        .filter(|&(_, level)| level > 0)
        .map(|(object, _)| object)
        .collect();
    // A node belongs to the nearest of itself and its ancestors that has levels.
    let name_of = |node| {
        scene
            .lineage(node)
            .map(split)
            .find(|(object, _)| marked.contains(object))
    };
    let names: BTreeMap<_, _> = nodes
        .into_iter()
        .map(|node| (node, name_of(node).unwrap_or_default()))
        .collect();
    let mut objects: BTreeMap<&str, BTreeSet<usize>> = BTreeMap::new();
    for &(object, level) in names.values() {
        objects.entry(object).or_default().insert(level);
    }
    let coarser = objects
        .values()
        .flat_map(|levels| levels.iter().skip(1).copied());
    let version = |wanted: usize| {
        let is_shown = |triangle: &&Triangle| {
            let (object, level) = names[&triangle.node];
            let levels = &objects[object];
            levels.range(..=wanted).next_back().or(levels.first()) == Some(&level)
        };
        model.triangles.iter().filter(is_shown).copied().collect()
    };
    coarser
        .chain([0])
        .collect::<BTreeSet<_>>()
        .into_iter()
        .map(version)
        .collect()
}
