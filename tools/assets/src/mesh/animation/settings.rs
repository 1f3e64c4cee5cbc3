//! What the options say about nodes and animation.

use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub is_on: bool,
    /// Nothing stands for all.
    pub nodes: Option<Vec<String>>,
    pub dropped_nodes: Vec<String>,
    /// Nothing stands for all.
    pub clips: Option<Vec<String>>,
    pub clip_files: Vec<PathBuf>,
    pub joints: Vec<String>,
    pub key_error: f64,
    pub weight_error: f64,
}

impl Settings {
    pub const DEFAULT_KEY_ERROR: f64 = 0.002;
    pub const DEFAULT_WEIGHT_ERROR: f64 = 0.01;

    pub const fn new() -> Self {
        Self {
            is_on: true,
            nodes: None,
            dropped_nodes: Vec::new(),
            clips: None,
            clip_files: Vec::new(),
            joints: Vec::new(),
            key_error: Self::DEFAULT_KEY_ERROR,
            weight_error: Self::DEFAULT_WEIGHT_ERROR,
        }
    }

    /// Whether the user has named a clip, a file of clips or a joint.
    pub fn asks_for_animation(&self) -> bool {
        self.clips.is_some() || !self.clip_files.is_empty() || !self.joints.is_empty()
    }

    pub fn check(&self) -> Result<(), String> {
        for (name, share) in [("key", self.key_error), ("weight", self.weight_error)] {
            if !(0.0001..=0.1).contains(&share) {
                return Err(format!(
                    "the {name} error is a share of the model's size from 0.0001 to 0.1, not {share}"
                ));
            }
        }
        Ok(())
    }
}
