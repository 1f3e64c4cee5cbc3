//! Sorts a scene into objects, and the distinct meshes that they show.

use std::collections::HashMap;
use std::sync::Arc;

use super::bvh::Aabb;
use super::sharing::{self, Library};
use crate::mesh::Model;
use crate::mesh::collision::is_shape;
use crate::mesh::error::Warnings;
use crate::mesh::scene::{Affine, Property, Scene, Triangle, Trs};
use crate::mesh::simplify::split_level_name;
use crate::mesh::vector::Vector;

/// Nothing may lie further from the origin, which leaves room in the DS's matrices.
const FARTHEST: f64 = 32_767.0;

/// The DS does not turn normals with a scale, so a more uneven one is built into the mesh.
const MOST_STRETCH: f64 = 1.5;

pub(super) struct Kit {
    /// One for each of the scene's nodes.
    pub objects: Vec<Object>,
    pub originals: Vec<Original>,
    pub bounds: Aabb,
    /// For each node, whether it only holds an artist's level of detail of another.
    pub is_coarser: Vec<bool>,
}

pub(super) struct Object {
    /// Its scale is positive.
    pub place: Trs,
    pub original: Option<usize>,
    /// The object that moves it, which may be itself.
    pub mover: Option<usize>,
}

/// A mesh as the artist made it.
pub(super) struct Original {
    pub name: String,
    pub triangles: Vec<Triangle>,
    /// The artist's own levels of detail, from fine to coarse.
    pub coarser: Vec<Vec<Triangle>>,
    pub bounds: Aabb,
    /// Whether an object that does not move shows it.
    pub is_fixed: bool,
}

impl Kit {
    pub fn of(scene: &Arc<Scene>, scale: f64, warnings: &mut Warnings) -> Result<Self, String> {
        let mut sorter = Sorter::new(scene, scale, warnings);
        let objects: Vec<_> = (0..scene.nodes.len())
            .map(|node| sorter.object(node))
            .collect();
        let mut boxes = Vec::new();
        for (object, node) in objects.iter().zip(&scene.nodes) {
            let place = object.place.affine();
            let own = object
                .original
                .map(|index| sorter.originals[index].bounds.transformed(&place));
            let points = own
                .iter()
                .flat_map(|own| [own.low, own.high])
                .chain([place.origin]);
            if let Some(distance) = points
                .flat_map(|point| point.0)
                .find(|value| !(-FARTHEST..=FARTHEST).contains(value))
            {
                return Err(format!(
                    "`{}` reaches {:.0} units from the origin, and {FARTHEST} is the most: convert the level with a smaller scale",
                    node.name,
                    distance.abs()
                ));
            }
            boxes.extend(own);
        }
        if boxes.is_empty() {
            return Err("the level has no faces with any area".into());
        }
        Ok(Self {
            objects,
            originals: sorter.originals,
            is_coarser: sorter.is_coarser,
            bounds: Aabb::all(boxes),
        })
    }
}

/// A mesh of the scene, the bits of the transform that is built into it, and whether its origin is free.
type Use = (usize, [[u64; 3]; 3], bool);

struct Sorter<'a> {
    scene: &'a Arc<Scene>,
    scale: f64,
    pose: Vec<Affine>,
    movers: Vec<Option<usize>>,
    /// For each node, those whose meshes its object shows.
    members: Vec<Vec<usize>>,
    /// For each of the scene's meshes, the artist's coarser ones.
    coarser: HashMap<usize, Vec<usize>>,
    /// For each of the scene's meshes, how many nodes show it.
    uses: Vec<usize>,
    originals: Vec<Original>,
    is_coarser: Vec<bool>,
    library: Library,
    /// What became of a mesh of the scene under a built-in transform.
    known: HashMap<Use, Option<(usize, Affine)>>,
}

impl<'a> Sorter<'a> {
    fn new(scene: &'a Arc<Scene>, scale: f64, warnings: &mut Warnings) -> Self {
        let movers = movers(scene);
        let (coarser, is_coarser) = artists_levels(scene, warnings);
        let mut members = vec![Vec::new(); scene.nodes.len()];
        for (index, node) in scene.nodes.iter().enumerate() {
            if node.mesh.is_some() && !is_coarser[index] && !is_shape(scene, index) {
                members[movers[index].unwrap_or(index)].push(index);
            }
        }
        let mut uses = vec![0; scene.meshes.len()];
        scene
            .nodes
            .iter()
            .filter_map(|node| node.mesh)
            .for_each(|mesh| uses[mesh] += 1);
        Self {
            scene,
            uses,
            scale,
            pose: scene.rest_pose(),
            movers,
            members,
            coarser,
            is_coarser,
            originals: Vec::new(),
            library: Library::default(),
            known: HashMap::new(),
        }
    }

    fn object(&mut self, node: usize) -> Object {
        let (mover, has_mesh) = (self.movers[node], !self.members[node].is_empty());
        let (mut place, built_in) = split(&self.pose[node], self.scale, has_mesh);
        // An exporter that has applied the transforms has left no origin worth keeping.
        let own = &self.scene.nodes[node];
        let is_alone = own.mesh.is_some_and(|mesh| self.uses[mesh] == 1);
        let is_loose = is_alone && mover.is_none() && self.pose[node] == Affine::IDENTITY;
        let key = own
            .mesh
            .filter(|_| self.members[node] == [node] && own.skin.is_none());
        let key = key.map(|mesh| (mesh, built_in.axes.map(Vector::key), is_loose));
        let found = match key.and_then(|key| self.known.get(&key)) {
            Some(&found) => found,
            None => self.original(node, &built_in, is_loose),
        };
        self.known.extend(key.map(|key| (key, found)));
        if let Some((index, movement)) = found {
            self.originals[index].is_fixed |= mover.is_none();
            if is_loose {
                place = movement.decompose();
            }
        }
        Object {
            place,
            original: found.map(|(index, _)| index),
            mover,
        }
    }

    /// The mesh that an object shows, and where it lies in the object's space.
    fn original(
        &mut self,
        node: usize,
        built_in: &Affine,
        is_loose: bool,
    ) -> Option<(usize, Affine)> {
        let from_world = self.pose[node].inverse()?.then(built_in);
        let mut triangles = Vec::new();
        for &member in &self.members[node] {
            let own = &self.scene.nodes[member];
            if own.skin.is_some() {
                let posed = Model::from_nodes(Arc::clone(self.scene), |other| other == member);
                append(
                    &mut triangles,
                    &posed.map(|model| model.triangles).unwrap_or_default(),
                    &from_world,
                );
            } else {
                let transform = if member == node {
                    *built_in
                } else {
                    self.pose[member].then(&from_world)
                };
                append(
                    &mut triangles,
                    &self.scene.meshes[own.mesh?].triangles,
                    &transform,
                );
            }
        }
        let mesh = self.scene.nodes[*self.members[node]
            .first()
            .filter(|_| !triangles.is_empty())?]
        .mesh?;
        let levels = self
            .coarser
            .get(&mesh)
            .filter(|_| self.members[node] == [node]);

        let shelf = self.library.shelf(&triangles);
        for &index in shelf.iter().filter(|_| levels.is_none()) {
            let known = &self.originals[index].triangles;
            let movement = match is_loose {
                true => sharing::movement(known, &triangles),
                false => Some(Affine::IDENTITY)
                    .filter(|still| sharing::is_copy(known, &triangles, still)),
            };
            if let Some(movement) = movement {
                return Some((index, movement));
            }
        }
        shelf.push(self.originals.len());

        let origin = if is_loose {
            Aabb::of(&triangles).centre().map(f64::round)
        } else {
            Vector::ZERO
        };
        let centred = |triangles: &[Triangle], first: &Affine| {
            let mut moved = Vec::new();
            append(
                &mut moved,
                triangles,
                &Affine {
                    origin: origin * -1.0,
                    ..*first
                },
            );
            moved
        };
        let triangles = centred(&triangles, &Affine::IDENTITY);
        let coarser = levels
            .into_iter()
            .flatten()
            .map(|&mesh| centred(&self.scene.meshes[mesh].triangles, built_in));
        let coarser: Vec<_> = coarser.filter(|level| !level.is_empty()).collect();
        self.originals.push(Original {
            name: self.scene.nodes[node].name.clone(),
            bounds: Aabb::all(
                coarser
                    .iter()
                    .chain([&triangles])
                    .map(|level| Aabb::of(level)),
            ),
            triangles,
            coarser,
            is_fixed: false,
        });
        Some((
            self.originals.len() - 1,
            Affine {
                origin,
                ..Affine::IDENTITY
            },
        ))
    }
}

fn append(all: &mut Vec<Triangle>, more: &[Triangle], transform: &Affine) {
    let first_face = all.last().map_or(0, |triangle| triangle.face + 1);
    let moved = more.iter().map(|triangle| Triangle {
        face: first_face + triangle.face,
        node: 0,
        ..triangle.transformed(|_| *transform)
    });
    all.extend(moved.filter(Triangle::has_area).map(|mut triangle| {
        triangle
            .corners
            .iter_mut()
            .for_each(|corner| corner.influences = Default::default());
        triangle
    }));
}

/// The part of a pose that the DS applies, and the rest, which is built into the mesh.
fn split(pose: &Affine, level_scale: f64, has_mesh: bool) -> (Trs, Affine) {
    let mut place = pose.decompose();
    let scale = place.scale.map(|value| sharing::tidy(value.abs(), 1e-5));
    let (most, least) = (scale.reach(), scale.0.into_iter().fold(f64::MAX, f64::min));
    place.translation = place.translation * level_scale;
    if !has_mesh {
        place.scale = (scale * level_scale).map(|value| value.clamp(1.0 / 4096.0, FARTHEST));
        return (place, Affine::IDENTITY);
    }
    place.scale = match most {
        _ if least <= 0.0 || most > MOST_STRETCH * least => Vector::ONE,
        0.25..=4.0 => scale,
        _ => scale * (-most.log2().round()).exp2(),
    };
    let rest = pose.then(&place.affine().inverse().unwrap_or_default());
    // Rounded, so that the same stretch is found again under another rotation.
    let step = (most.max(f64::MIN_POSITIVE).log2().round() - 16.0).exp2();
    let axes = rest
        .axes
        .map(|axis| axis.map(|value| (value / step).round() * step * level_scale));
    (
        place,
        Affine {
            axes,
            origin: Vector::ZERO,
        },
    )
}

/// For each node, the nearest of it and its ancestors that is marked as moving.
fn movers(scene: &Scene) -> Vec<Option<usize>> {
    let mut movers = vec![None; scene.nodes.len()];
    for track in scene.clips.iter().flat_map(|clip| &clip.tracks) {
        movers[track.node] = Some(track.node);
    }
    for (index, node) in scene.nodes.iter().enumerate() {
        let is_marked = match node.properties.get("moving") {
            Some(Property::Flag(flag)) => *flag,
            Some(Property::Integer(value)) => *value != 0,
            Some(Property::Number(value)) => *value != 0.0,
            Some(Property::Text(text)) => text.eq_ignore_ascii_case("true"),
            _ => movers[index].is_some() || node.name.to_ascii_lowercase().contains("_moving"),
        };
        movers[index] = if is_marked {
            Some(index)
        } else {
            node.parent.and_then(|parent| movers[parent])
        };
    }
    movers
}

/// The coarser meshes of each mesh that has some, and which nodes only hold one of them.
fn artists_levels(
    scene: &Scene,
    warnings: &mut Warnings,
) -> (HashMap<usize, Vec<usize>>, Vec<bool>) {
    let shown = || {
        let nodes = scene.nodes.iter().enumerate();
        nodes.filter_map(|(index, node)| Some((index, node.mesh?, split_level_name(&node.name))))
    };
    let mut bases: HashMap<&str, Vec<usize>> = HashMap::new();
    for (_, mesh, (name, _)) in shown().filter(|&(.., (_, level))| level == 0) {
        let is_copy_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let stem = name
            .rsplit_once('.')
            .filter(|(_, number)| is_copy_number(number));
        bases
            .entry(stem.map_or(name, |(stem, _)| stem))
            .or_default()
            .push(mesh);
    }
    let (mut levels, mut is_coarser) =
        (HashMap::<_, Vec<_>>::new(), vec![false; scene.nodes.len()]);
    for (index, mesh, (name, level)) in shown().filter(|&(.., (_, level))| level > 0) {
        let Some(bases) = bases.get(name) else {
            let own = &scene.nodes[index].name;
            warnings.push(format_args!("`{own}` is named as a level of detail, but no object is called `{name}`: it is drawn as it is"));
            continue;
        };
        is_coarser[index] = true;
        for &base in bases {
            let own = levels.entry(base).or_default();
            if let Err(place) = own.binary_search_by_key(&level, |&(level, _)| level) {
                own.insert(place, (level, mesh));
            }
        }
    }
    let meshes = |own: Vec<(usize, usize)>| own.into_iter().map(|(_, mesh)| mesh).collect();
    (
        levels
            .into_iter()
            .map(|(base, own)| (base, meshes(own)))
            .collect(),
        is_coarser,
    )
}
