//! Bends an animated model, so that a change is also judged by how it looks in motion.

use std::collections::{BTreeSet, HashMap};

use crate::mesh::scene::{Affine, Influences, Scene, Trs};
use crate::mesh::vector::Vector;

/// About the most that a joint turns round each axis, in radians.
const BEND: f64 = 0.4;

/// How often a node is hidden, in the poses that hide any.
const HIDDEN_SHARE: f64 = 0.4;

/// The distinct ways in which a model's corners move: its bindings. A still model has one.
pub(super) struct Rig<'a> {
    scene: Option<&'a Scene>,
    bindings: Vec<(usize, Influences)>,
    indices: HashMap<(usize, Vec<(u16, u64)>), usize>,
}

impl<'a> Rig<'a> {
    pub fn new(scene: Option<&'a Scene>) -> Self {
        Self {
            scene,
            bindings: Vec::new(),
            indices: HashMap::new(),
        }
    }

    pub fn is_animated(&self) -> bool {
        self.scene.is_some()
    }

    pub fn binding(&mut self, node: usize, influences: &Influences) -> usize {
        if !self.is_animated() {
            return 0;
        }
        let weights = influences
            .iter()
            .map(|(joint, weight)| (joint, weight.to_bits()));
        *self
            .indices
            .entry((node, weights.collect()))
            .or_insert_with(|| {
                self.bindings.push((node, *influences));
                self.bindings.len() - 1
            })
    }

    /// Where a random pose takes each binding from its rest. Every other pose hides some nodes, as
    /// a game may, so that the head keeps its shape under the helmet.
    pub fn pose(&self, seed: u64) -> Vec<Option<Affine>> {
        let Some(scene) = self.scene else {
            return vec![Some(Affine::IDENTITY)];
        };
        let random = |node: usize, stream: u64| noise(seed << 32 ^ (node as u64) << 2 ^ stream);
        let tracks = scene.clips.iter().flat_map(|clip| &clip.tracks);
        let moved: BTreeSet<_> = tracks.map(|track| track.node).collect();
        let posed = scene.pose(|node| {
            // A helmet or a sword only follows its joint.
            let is_carried =
                scene.nodes[node].mesh.is_some() && !moved.is_empty() && !moved.contains(&node);
            let most = if is_carried { 0.0 } else { BEND };
            let Vector([x, y, z]) = Vector([0, 1, 2].map(|axis| (random(node, axis) - 0.5) * most));
            let bend = Trs {
                rotation: [x, y, z, 1.0],
                ..Trs::IDENTITY
            };
            bend.affine().then(&scene.nodes[node].transform.affine())
        });
        let motions: Vec<_> = scene
            .rest_pose()
            .iter()
            .zip(&posed)
            .map(|(rest, posed)| {
                rest.inverse()
                    .map_or(Affine::IDENTITY, |back| back.then(posed))
            })
            .collect();
        let skins: Vec<Vec<_>> = scene
            .skins
            .iter()
            .map(|skin| {
                skin.joints
                    .iter()
                    .map(|joint| motions[joint.node])
                    .collect()
            })
            .collect();
        let nodes: BTreeSet<_> = self.bindings.iter().map(|&(node, _)| node).collect();
        let hides = nodes.len() > 1 && seed % 2 == 1;
        let motion = |&(node, influences): &(usize, Influences)| {
            (!hides || random(node, 3) >= HIDDEN_SHARE).then(|| match scene.nodes[node].skin {
                Some(skin) if !influences.is_empty() => influences.blend(&skins[skin]),
                _ => motions[node],
            })
        };
        self.bindings.iter().map(motion).collect()
    }
}

/// A number from 0 to 1 that depends only on `key`: the mixing step of SplitMix64.
#[inline]
pub(super) fn noise(key: u64) -> f64 {
    let key = key.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let key = (key ^ key >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let key = (key ^ key >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    ((key ^ key >> 31) >> 11) as f64 / (1_u64 << 53) as f64
}
