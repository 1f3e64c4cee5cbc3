//! The options that choose nodes and clips, and say how closely to keep them.

use std::path::PathBuf;

use super::settings::Settings;
use crate::mesh::options::Options;

fn owned(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

/// Nodes and animation. A name that the model lacks is an error, which lists those that it has.
impl Options {
    /// The default of [`with_key_error`](Self::with_key_error).
    pub const DEFAULT_KEY_ERROR: f64 = Settings::DEFAULT_KEY_ERROR;
    /// The default of [`with_weight_error`](Self::with_weight_error).
    pub const DEFAULT_WEIGHT_ERROR: f64 = Settings::DEFAULT_WEIGHT_ERROR;

    /// Converts only the meshes of these nodes, and of the nodes below them.
    #[must_use]
    pub fn with_nodes(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.animation.nodes = Some(owned(names));
        self
    }

    /// Leaves out the meshes of these nodes, and of the nodes below them.
    #[must_use]
    pub fn without_nodes(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.animation.dropped_nodes = owned(names);
        self
    }

    /// Keeps only these clips, in this order.
    #[must_use]
    pub fn with_clips(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.animation.clips = Some(owned(names));
        self
    }

    /// Adds the clips of a `.glb`, `.gltf` or `.md5anim` file whose joints have the same names.
    /// Call it once for each file.
    ///
    /// Without this, an `.md5mesh` takes every `.md5anim` beside it that has its joints.
    #[must_use]
    pub fn with_clips_from(mut self, file: impl Into<PathBuf>) -> Self {
        self.animation.clip_files.push(file.into());
        self
    }

    /// Keeps these nodes as joints for the game to turn or to ask for, even if they do nothing in
    /// the clips. That also gives a skeleton to a model without clips.
    #[must_use]
    pub fn with_joints(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.animation.joints = owned(names);
        self
    }

    /// Makes a plain mesh of the rest pose, with no skeleton or clips.
    #[must_use]
    pub const fn without_animation(mut self) -> Self {
        self.animation.is_on = false;
        self
    }

    /// How far dropping keys may move a vertex, as a share of the longest side of the model's
    /// box: from 0.0001 to 0.1. A quad may bend by this much too, beyond the position error.
    #[must_use]
    pub const fn with_key_error(mut self, share: f64) -> Self {
        self.animation.key_error = share;
        self
    }

    /// How far rounding its weights may move a vertex, as a share of the longest side of the
    /// model's box: from 0.0001 to 0.1. Vertices whose weights come out alike share a matrix, so
    /// a larger error draws faster.
    #[must_use]
    pub const fn with_weight_error(mut self, share: f64) -> Self {
        self.animation.weight_error = share;
        self
    }
}
