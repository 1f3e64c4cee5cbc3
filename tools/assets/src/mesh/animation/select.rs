//! Chooses nodes and clips by name, and brings in the clips of other files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::settings::Settings;
use crate::mesh::error::{Error, Warnings};
use crate::mesh::model::Model;
use crate::mesh::options::Options;
use crate::mesh::read;
use crate::mesh::scene::{Channel, Clip, Interpolation, Scene, Track, Transform};

/// A scale key is a ratio to the rest scale, and has room for twice this.
const MAX_GROWTH: f64 = 15.0;

/// The model with only the nodes that the options choose.
pub(crate) fn nodes(model: &Model, options: &Options) -> Result<Model, Error> {
    let settings = &options.animation;
    let is_chosen = chosen_nodes(&model.scene, settings)?;
    let mut triangles = model.triangles.clone();
    triangles.retain(|triangle| is_chosen[triangle.node]);
    if triangles.is_empty() {
        return Err(Error::in_file(
            &model.path,
            "the chosen nodes have no faces",
        ));
    }
    Ok(model.with_triangles(triangles))
}

/// The model with only the nodes and the clips that the options choose.
pub(crate) fn nodes_and_clips(model: &Model, options: &Options) -> Result<Model, Error> {
    let settings = &options.animation;
    let in_model = |cause| Error::in_file(&model.path, cause);
    let mut chosen = nodes(model, options)?;
    if !settings.is_on {
        return Ok(chosen);
    }
    let files = clip_scenes(&model.scene, options)?;
    if model.scene.clips.is_empty() && files.is_empty() && settings.clips.is_none() {
        return Ok(chosen);
    }
    let (mut scene, model) = (Scene::clone(&model.scene), &mut chosen);
    for file in files {
        adopt(&mut scene, &file, &mut model.warnings)?;
        model.sources.extend(file.sources);
    }
    name_apart(&mut scene, &mut model.warnings);
    if let Some(names) = &settings.clips {
        scene.clips = chosen_clips(&scene.clips, names).map_err(in_model)?;
    }
    let has_grown = enlarge_specks(&mut scene, &mut model.warnings);
    model.scene = Arc::new(scene);
    if has_grown {
        let is_chosen = chosen_nodes(&model.scene, settings)?;
        model.triangles = Model::from_nodes(model.scene.clone(), |node| is_chosen[node])?.triangles;
    }
    Ok(chosen)
}

/// For each node of the scene, whether it has one of `names`.
pub(super) fn named(scene: &Scene, names: &[String]) -> Result<Vec<bool>, String> {
    let known = || scene.nodes.iter().map(|node| &node.name);
    match names
        .iter()
        .find(|&name| !known().any(|known| known == name))
    {
        Some(name) => Err(unknown("node", name, known())),
        None => Ok(known().map(|name| names.contains(name)).collect()),
    }
}

fn chosen_nodes(scene: &Scene, settings: &Settings) -> Result<Vec<bool>, Error> {
    let named = |names| named(scene, names).map_err(|cause| Error::in_file(&scene.path, cause));
    let kept = named(settings.nodes.as_deref().unwrap_or_default())?;
    let dropped = named(&settings.dropped_nodes)?;
    let mut is_chosen: Vec<bool> = Vec::new();
    for (index, node) in scene.nodes.iter().enumerate() {
        let inherited = node
            .parent
            .map_or(settings.nodes.is_none(), |parent| is_chosen[parent]);
        is_chosen.push((inherited || kept[index]) && !dropped[index]);
    }
    Ok(is_chosen)
}

fn chosen_clips(clips: &[Clip], names: &[String]) -> Result<Vec<Clip>, String> {
    let mut seen = HashSet::new();
    let find = |name: &String| {
        let clip = clips.iter().find(|clip| clip.name == *name).cloned();
        clip.ok_or_else(|| unknown("clip", name, clips.iter().map(|clip| &clip.name)))
    };
    names
        .iter()
        .filter(|&name| seen.insert(name))
        .map(find)
        .collect()
}

fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a String>) -> String {
    let known: Vec<_> = known.map(|name| format!("`{name}`")).collect();
    let known = if known.is_empty() {
        "none".into()
    } else {
        known.join(", ")
    };
    format!("the model has no {kind} `{name}`; it has {known}")
}

fn clip_scenes(scene: &Scene, options: &Options) -> Result<Vec<Scene>, Error> {
    let read = |path: &PathBuf| read::scene(path, &options.reading);
    let files = &options.animation.clip_files;
    if !files.is_empty() || !has_extension(&scene.path, "md5mesh") {
        return files.iter().map(read).collect();
    }
    // An MD5 mesh does not name its animations.
    let folder = scene.path.with_file_name(".");
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut files: Vec<_> = entries
        .map(|entry| scene.path.with_file_name(entry.file_name()))
        .filter(|path| has_extension(path, "md5anim"))
        .collect();
    files.sort();
    let mut scenes = files.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    scenes.retain(|file| counterparts(scene, file).iter().all(Option::is_some));
    Ok(scenes)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// For each node of `file`, the one of `scene` with its name. Namesakes are paired in order.
fn counterparts(scene: &Scene, file: &Scene) -> Vec<Option<usize>> {
    let mut places = std::collections::HashMap::<_, Vec<_>>::new();
    for (index, node) in scene.nodes.iter().enumerate().rev() {
        places.entry(&node.name).or_default().push(index);
    }
    let nodes = file.nodes.iter();
    nodes
        .map(|node| places.get_mut(&node.name)?.pop())
        .collect()
}

/// Adds the clips of `file` to `scene`.
fn adopt(scene: &mut Scene, file: &Scene, warnings: &mut Warnings) -> Result<(), Error> {
    let in_file = |cause: String| Error::in_file(&file.path, cause);
    let (places, model) = (counterparts(scene, file), scene.path.display().to_string());
    let tracks = || file.clips.iter().flat_map(|clip| &clip.tracks);
    let Some(first) = tracks().next() else {
        return Err(in_file("it has no clips".into()));
    };
    if tracks().all(|track| places[track.node].is_none()) {
        let (name, known) = (&file.nodes[first.node].name, scene.nodes.iter());
        let cause = unknown("node", name, known.map(|node| &node.name));
        return Err(in_file(format!(
            "its clips are for another skeleton: {cause}"
        )));
    }
    file.warnings
        .as_slice()
        .iter()
        .for_each(|warning| warnings.push(warning));
    if let Some(track) = tracks().find(|track| places[track.node].is_none()) {
        let name = &file.nodes[track.node].name;
        warnings.push(in_file(format!(
            "tracks are left out for nodes that {model} does not have, such as `{name}`"
        )));
    }
    let is_rehung = |track: &&Track| {
        let parent = file.nodes[track.node]
            .parent
            .and_then(|parent| places[parent]);
        places[track.node]
            .is_some_and(|node| parent.is_some() && scene.nodes[node].parent != parent)
    };
    if let Some(track) = tracks().find(is_rehung) {
        let name = &file.nodes[track.node].name;
        warnings.push(in_file(format!(
            "`{name}` has another parent than in {model}, so its clips will look wrong"
        )));
    }
    for clip in &file.clips {
        let moved = |track: &Track| {
            let node = places[track.node]?;
            Some(Track {
                node,
                ..track.clone()
            })
        };
        // Some exporters give every file's one clip the same name.
        let is_taken = scene.clips.iter().any(|known| known.name == clip.name);
        let stem = file
            .path
            .file_stem()
            .filter(|_| is_taken && file.clips.len() == 1);
        scene.clips.push(Clip {
            name: stem.map_or_else(|| clip.name.clone(), |stem| stem.to_string_lossy().into()),
            tracks: clip.tracks.iter().filter_map(moved).collect(),
        });
    }
    Ok(())
}

fn name_apart(scene: &mut Scene, warnings: &mut Warnings) {
    let mut taken: HashSet<_> = scene.clips.iter().map(|clip| clip.name.clone()).collect();
    let mut seen = HashSet::new();
    for clip in &mut scene.clips {
        if !seen.insert(clip.name.clone()) {
            let mut names = (1..).map(|number| format!("{}.{number:03}", clip.name));
            let name = names
                .find(|name| taken.insert(name.clone()))
                .unwrap_or_default();
            let cause = format!(
                "two clips are called `{}`, so the later is `{name}`",
                clip.name
            );
            warnings.push(Error::in_file(&scene.path, cause));
            clip.name = name;
        }
    }
}

/// Vertices are stored at rest, so a node that rests shrunk to a speck and grows in a clip would
/// lose its shape. It rests at its largest instead, and the clips keep it small.
fn enlarge_specks(scene: &mut Scene, warnings: &mut Warnings) -> bool {
    let mut largest = vec![[0.0_f64; 3]; scene.nodes.len()];
    let tracks = scene.clips.iter().flat_map(|clip| &clip.tracks);
    for track in tracks.filter(|track| track.channel == Channel::Scale) {
        for value in &track.values {
            let largest = &mut largest[track.node];
            *largest = [0, 1, 2].map(|axis| largest[axis].max(value[axis].abs()));
        }
    }
    let mut has_grown = false;
    for (index, node) in scene.nodes.iter_mut().enumerate() {
        let (mut rest, largest) = (node.transform.trs(), largest[index]);
        let [x, y, z] = rest.scale.0;
        let is_speck = |axis: usize| largest[axis] > MAX_GROWTH * [x, y, z][axis].abs();
        if !(0..3).any(is_speck) {
            continue;
        }
        for axis in (0..3).filter(|&axis| is_speck(axis)) {
            rest.scale.0[axis] = largest[axis].copysign(rest.scale.0[axis]);
        }
        node.transform = Transform::Trs(rest);
        for clip in &mut scene.clips {
            let scales = |track: &Track| (track.node, track.channel) == (index, Channel::Scale);
            if !clip.tracks.iter().any(scales) {
                clip.tracks.push(Track {
                    node: index,
                    channel: Channel::Scale,
                    interpolation: Interpolation::Step,
                    times: vec![0.0],
                    values: vec![[x, y, z, 0.0]],
                    tangents: Vec::new(),
                });
            }
        }
        let cause = format!(
            "node `{}` rests far smaller than its clips make it, so the rest pose shows it at full size",
            node.name
        );
        warnings.push(Error::in_file(&scene.path, cause));
        has_grown = true;
    }
    has_grown
}
