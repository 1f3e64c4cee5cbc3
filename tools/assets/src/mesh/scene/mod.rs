//! What a model's files describe, whatever their format: a tree of nodes that place meshes.
//!
//! Y is up, and a camera looks along its node's −Z. Every index is in range, and every number is
//! finite.

mod clip;
mod influences;
mod material;
mod property;
mod transform;
mod triangle;

use std::path::PathBuf;

pub(crate) use self::clip::{Channel, Clip, Interpolation, MAX_KEYS, Track};
pub(crate) use self::influences::Influences;
pub(crate) use self::material::{
    AlphaUse, ImageSource, MaskChannel, Material, TextureUse, to_srgb,
};
pub(crate) use self::property::{Properties, Property};
pub(crate) use self::transform::{Affine, Transform, Trs, unit_quaternion};
pub(crate) use self::triangle::{Corner, Triangle, too_many_triangles};
pub use self::triangle::{MAX_FACE_CORNERS, MAX_TRIANGLES};
use super::error::Warnings;

#[derive(Clone, Debug, Default)]
pub(crate) struct Scene {
    pub path: PathBuf,
    /// Depth first, so a parent comes before its children.
    pub nodes: Vec<Node>,
    /// Those that some node shows.
    pub meshes: Vec<Mesh>,
    pub skins: Vec<Skin>,
    pub clips: Vec<Clip>,
    pub materials: Vec<Material>,
    pub images: Vec<ImageSource>,
    /// The files that were read, and the folders of those that were missing.
    pub sources: Vec<PathBuf>,
    pub warnings: Warnings,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    /// Never empty, but not always unique. A glTF node without one is called `nodes[7]`.
    pub name: String,
    pub parent: Option<usize>,
    /// Within the parent, in the rest pose.
    pub transform: Transform,
    pub mesh: Option<usize>,
    /// With a skin, only the joints place the mesh: the node's own transform does not.
    pub skin: Option<usize>,
    pub camera: Option<Camera>,
    pub properties: Properties,
}

/// Triangles in a space of their own, which all nodes that show them share.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub name: String,
    pub triangles: Vec<Triangle>,
    pub properties: Properties,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Skin {
    /// What the [`Influences`] of a skinned mesh's corners count in.
    pub joints: Vec<Joint>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Joint {
    pub node: usize,
    /// From the mesh's space to the joint's.
    pub inverse_bind: Affine,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Camera {
    Perspective {
        /// From the top of the view to its bottom, in radians.
        fov_y: f64,
        near: f64,
        far: Option<f64>,
    },
    Orthographic {
        half_size: [f64; 2],
        near: f64,
        far: f64,
    },
}

impl Scene {
    /// Each node's transform in the scene's space, in the rest pose.
    pub fn rest_pose(&self) -> Vec<Affine> {
        self.pose(|node| self.nodes[node].transform.affine())
    }

    /// Each node's transform in the scene's space, given those within their parents.
    pub fn pose(&self, mut local: impl FnMut(usize) -> Affine) -> Vec<Affine> {
        let mut pose: Vec<Affine> = Vec::with_capacity(self.nodes.len());
        for (index, node) in self.nodes.iter().enumerate() {
            let local = local(index);
            pose.push(
                node.parent
                    .map_or(local, |parent| local.then(&pose[parent])),
            );
        }
        pose
    }

    /// A node, its parent, and so on up to a root.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }
}

impl Skin {
    /// What each joint does to the mesh in a pose: the input of [`Influences::blend`].
    pub fn matrices(&self, pose: &[Affine]) -> Vec<Affine> {
        let matrix = |joint: &Joint| joint.inverse_bind.then(&pose[joint.node]);
        self.joints.iter().map(matrix).collect()
    }
}
