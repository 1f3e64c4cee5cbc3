//! What a reader has gathered so far.

use std::fmt::Display;

use super::files::Files;
use crate::mesh::error::Error;
use crate::mesh::scene::{ImageSource, Node, Scene};

pub(super) struct Draft {
    pub files: Files,
    pub scene: Scene,
}

impl Draft {
    pub fn warn(&mut self, warning: impl Display) {
        self.scene.warnings.push(warning);
    }

    /// Adds an image, and returns its index.
    pub fn image(&mut self, source: ImageSource) -> usize {
        self.scene.images.push(source);
        self.scene.images.len() - 1
    }

    /// Warns of an image that is not there. It keeps a place, since the game may supply it.
    pub fn missing_image(&mut self, name: String, warning: &Error) -> usize {
        self.warn(warning);
        let warning = warning.to_string();
        self.image(ImageSource::Missing { name, warning })
    }

    /// Adds a root that shows a mesh as it is, under the mesh's name.
    pub fn show(&mut self, mesh: usize) -> &mut Node {
        self.scene.nodes.push_mut(Node {
            name: self.scene.meshes[mesh].name.clone(),
            mesh: Some(mesh),
            ..Node::default()
        })
    }
}
