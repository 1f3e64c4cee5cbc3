//! A scene flattened into triangles, ready to convert.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::{Error, Warnings};
use super::options::Options;
pub use super::read::MAX_MODEL_BYTES;
use super::read::{self, ReadOptions};
pub(crate) use super::scene::{Corner, ImageSource, Material, Triangle};
pub use super::scene::{MAX_FACE_CORNERS, MAX_TRIANGLES};
use super::scene::{Scene, too_many_triangles};

/// A model read from OBJ, glTF or MD5: triangles in the scene's space, and their materials.
#[derive(Clone)]
pub struct Model {
    pub(crate) path: PathBuf,
    /// In the rest pose, with skins applied.
    pub(crate) triangles: Vec<Triangle>,
    pub(crate) materials: Vec<Material>,
    pub(crate) images: Vec<ImageSource>,
    pub(crate) sources: Vec<PathBuf>,
    pub(crate) warnings: Warnings,
    pub(crate) scene: Arc<Scene>,
    /// How its files were read, where that is known.
    pub(super) reading: Option<ReadOptions>,
}

impl Model {
    /// Reads an `.obj`, `.gltf`, `.glb` or `.md5mesh` file, and the files that it names.
    ///
    /// # Errors
    ///
    /// If a file is malformed, needs a glTF extension that is not supported, or is past
    /// [`MAX_TRIANGLES`], [`MAX_FACE_CORNERS`] or [`MAX_MODEL_BYTES`]. A missing MTL file or
    /// texture is only one of the [`warnings`](Self::warnings).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, &Options::new())
    }

    /// Like [`open`](Self::open), with the options that bear on reading:
    /// [`Options::with_search_folder`] and [`Options::with_mtl_colors`].
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open), or a folder to search does not exist.
    pub fn open_with(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Self::read_with(read::scene(path.as_ref(), &options.reading)?, options)
    }

    /// Reads a model that is in memory, as if `bytes` were the file `path`, which need not exist.
    /// Its extension gives the format, and materials and textures are looked for beside it.
    ///
    /// ```
    /// use nds_gx_assets::mesh::{Model, Options};
    ///
    /// let obj = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";
    /// let model = Model::from_bytes("sail.obj", obj, &Options::new())?;
    /// assert!(model.sources().is_empty());
    /// # Ok::<(), nds_gx_assets::mesh::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`open_with`](Self::open_with).
    pub fn from_bytes(
        path: impl AsRef<Path>,
        bytes: impl AsRef<[u8]>,
        options: &Options,
    ) -> Result<Self, Error> {
        let scene = read::scene_of(path.as_ref(), bytes.as_ref(), &options.reading)?;
        Self::read_with(scene, options)
    }

    /// Whether the name ends as those of the files that [`open`](Self::open) reads.
    pub fn is_model_path(path: impl AsRef<Path>) -> bool {
        read::Format::of(path.as_ref()).is_ok()
    }

    /// What was missing or left out.
    pub fn warnings(&self) -> &[String] {
        self.warnings.as_slice()
    }

    /// The files that the model is made of, and the folders of those that were missing: what to
    /// watch for changes.
    pub fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    fn read_with(scene: Scene, options: &Options) -> Result<Self, Error> {
        Ok(Self {
            reading: Some(options.reading.clone()),
            ..Self::from_scene(scene.into())?
        })
    }

    pub(crate) fn from_scene(scene: Arc<Scene>) -> Result<Self, Error> {
        Self::from_nodes(scene, |_| true)
    }

    /// The meshes of the nodes that `keep` accepts. Children are asked about separately.
    pub(crate) fn from_nodes(
        scene: Arc<Scene>,
        keep: impl Fn(usize) -> bool,
    ) -> Result<Self, Error> {
        let triangles =
            flatten(&scene, keep).map_err(|cause| Error::in_file(&scene.path, cause))?;
        if scene.meshes.is_empty() && !scene.clips.is_empty() {
            let cause = "it has only clips: convert the model that they are for";
            return Err(Error::in_file(&scene.path, cause));
        }
        if triangles.is_empty() {
            // What was left out, such as lines, is the likely reason.
            let mut cause = String::from("the model has no faces with any area");
            for warning in scene.warnings.as_slice() {
                cause = format!("{cause}\n  {warning}");
            }
            return Err(Error::in_file(&scene.path, cause));
        }
        Ok(Self::from_triangles(scene, triangles))
    }

    /// Triangles in any space, which use the scene's materials.
    pub(crate) fn from_triangles(scene: Arc<Scene>, triangles: Vec<Triangle>) -> Self {
        Self {
            path: scene.path.clone(),
            triangles,
            materials: scene.materials.clone(),
            images: scene.images.clone(),
            sources: scene.sources.clone(),
            warnings: scene.warnings.clone(),
            scene,
            reading: None,
        }
    }

    /// The same model with other triangles.
    pub(crate) fn with_triangles(&self, triangles: Vec<Triangle>) -> Self {
        Self {
            path: self.path.clone(),
            triangles,
            materials: self.materials.clone(),
            images: self.images.clone(),
            sources: self.sources.clone(),
            warnings: self.warnings.clone(),
            scene: Arc::clone(&self.scene),
            reading: self.reading.clone(),
        }
    }
}

fn flatten(scene: &Scene, keep: impl Fn(usize) -> bool) -> Result<Vec<Triangle>, String> {
    let kept = scene
        .nodes
        .iter()
        .enumerate()
        .filter(|&(index, _)| keep(index));
    let shown: Vec<_> = kept
        .filter_map(|(index, node)| Some((index, node, &scene.meshes[node.mesh?].triangles)))
        .collect();
    // Counted first, since a small file can show a large mesh many times.
    let count: usize = shown.iter().map(|(.., mesh)| mesh.len()).sum();
    if count > MAX_TRIANGLES {
        return Err(too_many_triangles());
    }
    let pose = scene.rest_pose();
    let skins: Vec<_> = scene
        .skins
        .iter()
        .map(|skin| skin.matrices(&pose))
        .collect();
    let mut triangles: Vec<Triangle> = Vec::with_capacity(count);
    for (index, node, mesh) in shown {
        let first_face = triangles.last().map_or(0, |triangle| triangle.face + 1);
        for triangle in mesh {
            let placed = triangle.transformed(|corner| match node.skin {
                Some(skin) => corner.influences.blend(&skins[skin]),
                None => pose[index],
            });
            let mut coordinates = placed.positions().into_iter().flat_map(|point| point.0);
            if !coordinates.all(|value| value.abs() <= f32::MAX.into()) {
                let name = &node.name;
                return Err(format!(
                    "the transforms of node `{name}` make its positions overflow"
                ));
            }
            if placed.has_area() {
                triangles.push(Triangle {
                    face: first_face + triangle.face,
                    node: index,
                    ..placed
                });
            }
        }
    }
    Ok(triangles)
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("path", &self.path)
            .field("triangles", &self.triangles.len())
            .field("materials", &self.materials)
            .finish_non_exhaustive()
    }
}
