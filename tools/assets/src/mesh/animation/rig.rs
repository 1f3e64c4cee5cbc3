//! Gives each vertex its matrix, and each triangle its node, while the mesh is optimised.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use nds_gx::animation::MAX_NODES;
use nds_gx::animation::write::FIRST_BLEND;

use super::extent::Range;
use super::skeleton::Skeleton;
use super::weights::{self, Blends, DIVISIONS, Share, Skinned};
use super::{limits, poses, select};
use crate::mesh::error::{Error, Warnings};
use crate::mesh::model::Model;
use crate::mesh::optimize::Motion;
use crate::mesh::optimize::grid::Point;
use crate::mesh::options::Options;
use crate::mesh::scene::{Affine, Corner, Scene, Triangle};
use crate::mesh::simplify::split_level_name;
use crate::mesh::vector::{Vector, bounds};

/// Bounds the time that weights take: vertices with several, times poses.
const MAX_TRIALS: usize = 20_000_000;

/// How a model moves.
pub(crate) struct Rig {
    pub(super) scene: Arc<Scene>,
    pub(super) skeleton: Skeleton,
    /// For each joint, the most that the clips do to it.
    pub(super) ranges: Vec<Range>,
    /// In the model's units, as is the weights'.
    pub(super) key_tolerance: f64,
    /// The longest side of the model's box at rest.
    pub(super) size: f64,
    /// The names of the nodes that can be hidden.
    pub(super) nodes: Vec<String>,
    /// For each of the scene's nodes, its place among those.
    node_numbers: Vec<u8>,
    /// For each joint of each skin, what it does to the mesh at rest.
    skins: Vec<Vec<Affine>>,
    poses: Vec<Vec<Affine>>,
    /// For each node, whether it was asked for as a joint.
    is_named: Vec<bool>,
    scale: f64,
    weight_tolerance: f64,
    bindings: Mutex<Bindings>,
}

/// Vertices come as the optimiser makes them, so this grows behind a shared reference.
#[derive(Default)]
pub(super) struct Bindings {
    pub blends: Blends,
    pub vertices: Vec<Binding>,
    places: HashMap<Vec<u64>, usize>,
}

pub(super) struct Binding {
    pub source: Skinned,
    pub matrix: Option<usize>,
    /// Where it is stored. Levels of detail may round it differently.
    pub points: Vec<Point>,
}

impl Rig {
    /// Nothing for a model that does not move. `model` has had its nodes and clips chosen.
    ///
    /// A model beyond the limits of animation is still a good plain mesh, so unless the options ask
    /// for some of its clips or joints, that is only a warning.
    pub fn of(
        model: &Model,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Option<Self>, Error> {
        let (scene, settings) = (&model.scene, &options.animation);
        if !settings.is_on || scene.clips.is_empty() && settings.joints.is_empty() {
            return Ok(None);
        }
        let in_model = |cause| Error::in_file(&model.path, cause);
        let is_named = select::named(scene, &settings.joints).map_err(in_model)?;
        let rig = Self::within_limits(model, options, is_named);
        let warning = match &rig {
            Err(cause) if settings.asks_for_animation() => return Err(in_model(cause.clone())),
            Err(cause) => Some(format!("it is converted without animation, since {cause}")),
            Ok(Some(rig)) if rig.node_numbers.contains(&(MAX_NODES as u8)) => Some(format!(
                "only {MAX_NODES} of its nodes can be hidden, which the report lists"
            )),
            Ok(_) => None,
        };
        if let Some(warning) = warning {
            warnings.push(in_model(warning));
        }
        Ok(rig.unwrap_or_default())
    }

    fn within_limits(
        model: &Model,
        options: &Options,
        is_named: Vec<bool>,
    ) -> Result<Option<Self>, String> {
        let (scene, settings, scale) = (&model.scene, &options.animation, options.scale);
        let (low, high) = bounds(model.triangles.iter().flat_map(Triangle::positions));
        let size = (high - low).reach() * scale;
        let Some(skeleton) = Skeleton::of(scene, &model.triangles, &is_named, (scale, size))?
        else {
            return Ok(None);
        };
        let (rest, root) = (scene.rest_pose(), Affine::IDENTITY * scale);
        let scaled =
            |matrices: Vec<Affine>| matrices.iter().map(|matrix| matrix.then(&root)).collect();
        let (nodes, node_numbers) = hideable_nodes(model, &skeleton);
        Ok(Some(Self {
            ranges: limits::checked_ranges(&skeleton, &scene.clips, size)?,
            key_tolerance: size * settings.key_error,
            scene: scene.clone(),
            skins: scene
                .skins
                .iter()
                .map(|skin| scaled(skin.matrices(&rest)))
                .collect(),
            skeleton,
            size,
            nodes,
            node_numbers,
            poses: Vec::new(),
            is_named,
            scale,
            weight_tolerance: size * settings.weight_error,
            bindings: Mutex::default(),
        }))
    }

    /// Chooses the blends afresh, for these triangles of the unscaled model.
    ///
    /// Coarse weights go first, so that the vertices between them can share those.
    pub fn bind<'a>(&mut self, triangles: impl IntoIterator<Item = &'a Triangle>) {
        let (mut bindings, scale) = (Bindings::default(), self.scale);
        for triangle in triangles {
            for corner in &triangle.corners {
                let corner = Corner {
                    position: corner.position * scale,
                    ..*corner
                };
                self.place(&mut bindings, triangle.node, &corner);
            }
        }
        let Bindings {
            blends, vertices, ..
        } = &mut bindings;
        let blended = vertices
            .iter()
            .filter(|vertex| vertex.source.shares.len() > 1)
            .count();
        let joints = self.skeleton.joints.iter().enumerate();
        let turned = joints
            .filter(|(_, joint)| self.is_named[joint.node])
            .map(|(index, _)| index);
        let limit = (MAX_TRIALS / blended.max(1)).max(256);
        self.poses = poses::sample(&self.skeleton, &self.scene.clips, turned, limit);
        for divisions in DIVISIONS {
            for vertex in vertices.iter_mut().filter(|vertex| vertex.matrix.is_none()) {
                vertex.matrix = blends.find(
                    &vertex.source,
                    divisions,
                    &self.poses,
                    self.weight_tolerance,
                );
            }
        }
        self.bindings = Mutex::new(bindings);
    }

    /// The index of a corner's binding. Corners that move alike have one, or they would crack apart.
    fn place(&self, bindings: &mut Bindings, node: usize, corner: &Corner) -> usize {
        let source = Skinned {
            position: corner.position,
            shares: self.shares(node, corner),
        };
        let shares = source.shares.iter();
        let weights = shares.flat_map(|share| [share.joint as u64, share.weight.to_bits()]);
        let key = corner.position.key().into_iter().chain(weights).collect();
        *bindings.places.entry(key).or_insert_with(|| {
            bindings.vertices.push(Binding {
                source,
                matrix: None,
                points: Vec::new(),
            });
            bindings.vertices.len() - 1
        })
    }

    fn shares(&self, node: usize, corner: &Corner) -> Vec<Share> {
        let carriers = &self.skeleton.carriers;
        let Some(skin) = self.scene.nodes[node].skin else {
            return vec![Share {
                joint: carriers[node],
                weight: 1.0,
                correction: None,
            }];
        };
        let (joints, at_rest) = (&self.scene.skins[skin].joints, &self.skins[skin]);
        let unbind = corner.influences.blend(at_rest).inverse();
        let share = |(joint, weight): (u16, f64)| Share {
            joint: carriers[joints[usize::from(joint)].node],
            weight,
            correction: unbind.map(|unbind| unbind.then(&at_rest[usize::from(joint)])),
        };
        let mut shares: Vec<_> = corner.influences.iter().map(share).collect();
        let moved = |share: &Share| (share.start(corner.position) - corner.position).length();
        if shares.iter().all(|share| moved(share) < self.size * 1e-4) {
            shares.iter_mut().for_each(|share| share.correction = None);
        }
        // Weights are kept in single precision, and a sum a little off would move a far model.
        let total: f64 = shares.iter().map(|share| share.weight).sum();
        shares.iter_mut().for_each(|share| share.weight /= total);
        shares
    }

    /// How many joints move vertices.
    pub fn drawn_joints(&self) -> usize {
        self.skeleton.drawn
    }

    pub(super) fn bindings(&self) -> MutexGuard<'_, Bindings> {
        self.bindings.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The names of up to [`MAX_NODES`] nodes, those that move first, and each scene node's number.
fn hideable_nodes(model: &Model, skeleton: &Skeleton) -> (Vec<String>, Vec<u8>) {
    let nodes = &model.scene.nodes;
    let mut shown: Vec<_> = model
        .triangles
        .iter()
        .map(|triangle| triangle.node)
        .collect();
    shown.dedup();
    shown.sort_by_key(|&node| nodes[node].skin.is_none() && skeleton.carriers[node] == 0);
    let (mut names, mut numbers) = (Vec::new(), vec![u8::MAX; nodes.len()]);
    for node in shown {
        // `Hat_LOD1` hides with `Hat`, but `Hat.001` does not.
        let name = &nodes[node].name;
        let (object, _) = split_level_name(name);
        let is_level = name[object.len()..].starts_with('_');
        let name = &if is_level { object } else { name }.to_owned();
        if !names.contains(name) && names.len() < MAX_NODES {
            names.push(name.clone());
        }
        numbers[node] = names
            .iter()
            .position(|known| known == name)
            .unwrap_or(MAX_NODES) as u8;
    }
    (names, numbers)
}

impl Motion for Rig {
    fn node(&self, triangle: &Triangle) -> u8 {
        self.node_numbers[triangle.node]
    }

    fn matrix(&self, triangle: &Triangle, corner: &Corner, point: Point) -> usize {
        let mut bindings = self.bindings();
        let place = self.place(&mut bindings, triangle.node, corner);
        let Bindings {
            blends, vertices, ..
        } = &mut *bindings;
        let Binding {
            source,
            matrix,
            points,
        } = &mut vertices[place];
        if !points.contains(&point) {
            points.push(point);
        }
        *matrix.get_or_insert_with(|| {
            let find =
                |divisions| blends.find(source, divisions, &self.poses, self.weight_tolerance);
            DIVISIONS.into_iter().find_map(find).unwrap_or_default()
        })
    }

    fn slack(&self) -> f64 {
        self.key_tolerance
    }

    fn holds_in_poses(&self, matrices: [usize; 4], test: &dyn Fn([Affine; 4]) -> bool) -> bool {
        let bindings = self.bindings();
        let in_pose = |matrix: usize, pose: &[Affine]| match matrix.checked_sub(FIRST_BLEND.into())
        {
            Some(blend) => weights::matrix(&bindings.blends.0[blend], pose),
            None => pose[matrix],
        };
        self.poses
            .iter()
            .all(|pose| test(matrices.map(|matrix| in_pose(matrix, pose))))
    }
}

impl Bindings {
    /// Each vertex that is drawn, with its matrix and where it is stored.
    pub fn drawn(&self) -> impl Iterator<Item = (&Skinned, usize, Point)> {
        self.vertices.iter().flat_map(|vertex| {
            let points = vertex.points.iter();
            points.filter_map(|&point| Some((&vertex.source, vertex.matrix?, point)))
        })
    }

    /// Each point that a joint moves, with that joint's number.
    pub fn points_by_joint(&self, position: impl Fn(Point) -> Vector) -> Vec<(usize, Vector)> {
        let mut points = Vec::new();
        for (_, matrix, point) in self.drawn() {
            let point = position(point);
            match matrix.checked_sub(FIRST_BLEND.into()) {
                Some(blend) => {
                    points.extend(
                        self.blends.0[blend]
                            .iter()
                            .map(|share| (share.joint, share.start(point))),
                    );
                }
                None => points.push((matrix, point)),
            }
        }
        points
    }
}
