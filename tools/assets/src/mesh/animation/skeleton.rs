//! Decides which nodes become joints, and expresses their motion as a change from rest.
//!
//! With vertices stored at rest, a joint's matrix is its own change, followed by its parent's
//! matrix. A node that never changes can then be left out of the chain.

use nds_gx::animation::MAX_JOINTS;

use super::curve::{self, IDENTITY, Value};
use crate::mesh::scene::{Affine, Channel, Clip, Scene, Track, Triangle, Trs};
use crate::mesh::vector::Vector;

/// A change that is less than this, in radians or as a share of a size, is an exporter's noise.
const NOISE: f64 = 5e-5;

/// A joint's rotation, translation and scale, in the order of the file's channels.
pub(super) type Local = [Value; 3];

pub(super) const REST: Local = [IDENTITY, [0.0; 4], [1.0, 1.0, 1.0, 0.0]];

pub(super) struct Skeleton {
    /// Parents first, and those that move vertices before the rest.
    pub joints: Vec<Joint>,
    pub drawn: usize,
    /// For each node, the number of the joint that it goes with: 1 + its index, or 0 for none.
    pub carriers: Vec<usize>,
}

pub(super) struct Joint {
    pub node: usize,
    /// As a number.
    pub parent: usize,
    pub pivot: Vector,
    pub orientation: Value,
    /// From the joint's axes to the model's and back, if its keys are along its own.
    pub own_axes: Option<[Affine; 2]>,
    rest: Trs,
    /// The parent node, at rest.
    space: Affine,
}

/// What is known of each node.
#[derive(Clone, Copy, Default)]
struct Role {
    is_animated: bool,
    is_scaled: bool,
    is_skin_joint: bool,
    /// Vertices have a weight for it.
    has_weights: bool,
    /// It or a node below it moves vertices.
    carries: bool,
    /// A mesh that was left out, or a node that was asked for, is at or below it.
    is_wanted: bool,
}

impl Skeleton {
    /// Nothing if no joint was asked for and no clip moves a vertex. `scale` and `size` are the
    /// converted model's.
    pub fn of(
        scene: &Scene,
        triangles: &[Triangle],
        is_named: &[bool],
        (scale, size): (f64, f64),
    ) -> Result<Option<Self>, String> {
        let root = Affine::IDENTITY * scale;
        let rest: Vec<_> = scene
            .rest_pose()
            .iter()
            .map(|node| node.then(&root))
            .collect();
        let joint_of = |node: usize| {
            let space = scene.nodes[node].parent.map_or(root, |parent| rest[parent]);
            Joint::new(node, scene.nodes[node].transform.trs(), space)
        };
        let roles = roles(scene, triangles, is_named, |track| {
            joint_of(track.node).is_moved_by(track, size)
        });
        let nodes = || roles.iter().enumerate();
        let is_needed = |node: usize, role: &Role| {
            is_named[node] || role.is_animated && (role.carries || role.is_wanted)
        };
        if !nodes().any(|(node, role)| is_named[node] || role.is_animated && role.carries) {
            return Ok(None);
        }
        let mut is_kept: Vec<_> = nodes().map(|(node, role)| is_needed(node, role)).collect();
        let count = is_kept.iter().filter(|&&is_kept| is_kept).count();
        let Some(room) = MAX_JOINTS.checked_sub(count) else {
            return Err(format!(
                "its clips move {count} joints, and {MAX_JOINTS} is the most: choose fewer nodes or clips"
            ));
        };
        // While there is room, keep what the game may turn, and then what it may attach to.
        let is_socket = |node: usize, role: &Role| {
            let is_bare = role.is_skin_joint || scene.nodes[node].mesh.is_none();
            let is_known = |above: usize| is_kept[above] || !roles[above].is_animated;
            let parent = scene.nodes[node].parent;
            let hangs_on_rig =
                parent.is_some_and(|parent| is_kept[parent] || roles[parent].is_skin_joint);
            is_bare && !role.carries && hangs_on_rig && scene.lineage(node).all(is_known)
        };
        let turnable = nodes().filter(|(_, role)| role.has_weights);
        let sockets = nodes().filter(|&(node, role)| is_socket(node, role));
        let spare = turnable.chain(sockets).map(|(node, _)| node);
        let spare: Vec<_> = spare.filter(|&node| !is_kept[node]).take(room).collect();
        spare.into_iter().for_each(|node| is_kept[node] = true);

        let (mut order, others): (Vec<_>, Vec<_>) = (0..roles.len())
            .filter(|&node| is_kept[node])
            .partition(|&node| roles[node].carries);
        let drawn = order.len();
        order.extend(others);
        let carriers = carriers(scene, &order);
        let joints = order.iter().map(|&node| {
            let parent = scene.nodes[node]
                .parent
                .map_or(0, |parent| carriers[parent]);
            joint_of(node).linked(parent, roles[node].is_scaled)
        });
        Ok(Some(Self {
            joints: joints.collect(),
            drawn,
            carriers,
        }))
    }

    /// The tracks of a clip that are for joints, each with its joint's index.
    pub fn tracks<'a>(&self, clip: &'a Clip) -> impl Iterator<Item = (usize, &'a Track)> {
        clip.tracks.iter().filter_map(|track| {
            let index = self.carriers[track.node].checked_sub(1)?;
            (self.joints[index].node == track.node).then_some((index, track))
        })
    }

    /// The exact matrices of a clip at a time, by number.
    pub fn pose(&self, clip: &Clip, seconds: f64) -> Vec<Affine> {
        let mut locals = vec![REST; self.joints.len()];
        for (index, track) in self.tracks(clip) {
            locals[index][lane(track.channel)] = self.joints[index].sample(track, seconds);
        }
        self.matrices(&locals)
    }

    /// The identity, and then the matrix of each joint that moves vertices.
    pub fn matrices(&self, locals: &[Local]) -> Vec<Affine> {
        let mut matrices = vec![Affine::IDENTITY];
        for (joint, local) in self.joints[..self.drawn].iter().zip(locals) {
            matrices.push(joint.change(local).then(&matrices[joint.parent]));
        }
        matrices
    }
}

fn roles(
    scene: &Scene,
    triangles: &[Triangle],
    is_named: &[bool],
    moves: impl Fn(&Track) -> bool,
) -> Vec<Role> {
    let mut roles = vec![Role::default(); scene.nodes.len()];
    for track in scene
        .clips
        .iter()
        .flat_map(|clip| &clip.tracks)
        .filter(|track| moves(track))
    {
        roles[track.node].is_animated = true;
        roles[track.node].is_scaled |= track.channel == Channel::Scale;
    }
    for joint in scene.skins.iter().flat_map(|skin| &skin.joints) {
        roles[joint.node].is_skin_joint = true;
    }
    for triangle in triangles {
        let Some(skin) = scene.nodes[triangle.node].skin else {
            roles[triangle.node].carries = true;
            continue;
        };
        for (joint, _) in triangle
            .corners
            .iter()
            .flat_map(|corner| corner.influences.iter())
        {
            let role = &mut roles[scene.skins[skin].joints[usize::from(joint)].node];
            (role.has_weights, role.carries) = (true, true);
        }
    }
    for (index, node) in scene.nodes.iter().enumerate().rev() {
        roles[index].is_wanted |= is_named[index] || node.mesh.is_some() && node.skin.is_none();
        if let (Some(parent), role) = (node.parent, roles[index]) {
            roles[parent].carries |= role.carries;
            roles[parent].is_wanted |= role.is_wanted;
        }
    }
    roles
}

fn carriers(scene: &Scene, joints: &[usize]) -> Vec<usize> {
    let mut carriers = vec![0; scene.nodes.len()];
    for (index, &node) in joints.iter().enumerate() {
        carriers[node] = index + 1;
    }
    for (index, node) in scene.nodes.iter().enumerate() {
        if let (0, Some(parent)) = (carriers[index], node.parent) {
            carriers[index] = carriers[parent];
        }
    }
    carriers
}

/// A channel's place in a [`Local`].
pub(super) fn lane(channel: Channel) -> usize {
    match channel {
        Channel::Rotation => 0,
        Channel::Translation => 1,
        Channel::Scale => 2,
    }
}

impl Joint {
    fn new(node: usize, rest: Trs, space: Affine) -> Self {
        Self {
            node,
            parent: 0,
            pivot: space.point(rest.translation),
            orientation: IDENTITY,
            own_axes: None,
            rest,
            space,
        }
    }

    fn linked(self, parent: usize, is_scaled: bool) -> Self {
        let turned = Trs {
            rotation: self.rest.rotation,
            ..Trs::IDENTITY
        }
        .affine();
        let axes = Affine {
            origin: Vector::ZERO,
            ..turned.then(&self.space)
        };
        // A uniform scale, or a mirror, cancels on the way there and back.
        let axes = axes * axes.determinant().cbrt().recip();
        let (axes, back) = axes
            .inverse()
            .map_or((Affine::IDENTITY, Affine::IDENTITY), |back| (axes, back));
        let is_skewed = stretch(&axes) > 1.0 + 10.0 * NOISE;
        Self {
            parent,
            orientation: axes.decompose().rotation,
            own_axes: (is_scaled || is_skewed).then_some([axes, back]),
            ..self
        }
    }

    fn is_moved_by(&self, track: &Track, size: f64) -> bool {
        let unit = if track.channel == Channel::Translation {
            size
        } else {
            1.0
        };
        let rest = REST[lane(track.channel)];
        curve::hull(track).any(|value| {
            let value = self.change_of(track.channel, value);
            let value = if track.channel == Channel::Rotation {
                curve::beside(value, rest)
            } else {
                value
            };
            curve::distance(value, rest) > NOISE * unit
        })
    }

    /// A track's value as a change from rest.
    pub fn sample(&self, track: &Track, seconds: f64) -> Value {
        self.change_of(track.channel, curve::sample(track, seconds))
    }

    pub fn change_of(&self, channel: Channel, value @ [x, y, z, _]: Value) -> Value {
        let widened = |Vector([x, y, z])| [x, y, z, 0.0];
        match channel {
            Channel::Translation => widened(
                self.space
                    .direction(Vector([x, y, z]) - self.rest.translation),
            ),
            Channel::Scale => {
                let ratio = |scale, rest: f64| if rest == 0.0 { 1.0 } else { scale / rest };
                widened(Vector([x, y, z]).zip(self.rest.scale, ratio))
            }
            Channel::Rotation => {
                let change = curve::then(value, curve::inverse(curve::unit(self.rest.rotation)));
                match self.own_axes {
                    Some(_) => change,
                    None => curve::then(
                        curve::then(curve::inverse(self.orientation), change),
                        self.orientation,
                    ),
                }
            }
        }
    }

    fn change(&self, &[rotation, [x, y, z, _], [width, height, depth, _]]: &Local) -> Affine {
        let mut change = Trs {
            rotation,
            ..Trs::IDENTITY
        };
        let linear = match &self.own_axes {
            None => change.affine(),
            Some([axes, back]) => {
                change.scale = Vector([width, height, depth]);
                back.then(&change.affine()).then(axes)
            }
        };
        let origin = self.pivot + Vector([x, y, z]) - linear.direction(self.pivot);
        Affine { origin, ..linear }
    }

    /// The most that a rotation along its own axes can lengthen anything.
    pub fn skew(&self) -> f64 {
        self.own_axes
            .as_ref()
            .map_or(1.0, |[axes, back]| stretch(axes) * stretch(back))
    }
}

/// A bound on how much a transform lengthens a vector, which is exact for a rotation.
pub(super) fn stretch(transform: &Affine) -> f64 {
    let row = |a: Vector| transform.axes.iter().map(|&b| a.dot(b).abs()).sum::<f64>();
    transform
        .axes
        .map(row)
        .into_iter()
        .fold(0.0, f64::max)
        .sqrt()
}
