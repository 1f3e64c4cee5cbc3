//! These tests are inside the crate so that they can compare a list with the model as it was read.

#[path = "../../../../../tests/common/mod.rs"]
mod common;
mod drawing;
mod fidelity;
mod gltf;
mod looks;
mod md5;
mod obj;
mod skins;
mod surface;

use std::fs;
use std::path::{Path, PathBuf};

use super::vector::area_normal;
use super::{Error, Model};
use common::{Rng, shared};

/// A temporary folder of model files.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }
}

fn open_obj(obj: &str) -> Model {
    Model::open(Folder::new().write("model.obj", obj)).unwrap()
}

#[track_caller]
fn error_of(name: &str, content: impl AsRef<[u8]>) -> Error {
    Model::open(Folder::new().write(name, content)).unwrap_err()
}

fn area(model: &Model) -> f64 {
    model
        .triangles
        .iter()
        .map(|triangle| area_normal(triangle.positions()).length() / 2.0)
        .sum()
}

/// Every model in the shared folder but the characters, which have tests of their own.
fn shared_models() -> Option<Vec<PathBuf>> {
    let entries = |folder: PathBuf| {
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let mut models: Vec<_> = entries(shared("models")?)
        .filter(|folder| !folder.ends_with("animated"))
        .flat_map(entries)
        .filter(|path| Model::is_model_path(path))
        .collect();
    models.sort();
    assert!(models.len() >= 15, "{models:?}");
    Some(models)
}
