//! A level's model, and the steps that convert it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use nds_gx::level::LevelData;
use rayon::prelude::*;

use super::kit::Kit;
use super::palette::Palette;
use super::shapes::{Context, Shape};
use super::{Converted, Error, Options, file, joints};
use crate::mesh::scene::Scene;
use crate::mesh::{self, read};

/// A level's model, read and ready to convert.
#[derive(Clone)]
pub struct Source {
    scene: Arc<Scene>,
    options: Options,
}

/// How far a conversion has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// The textures are being fitted together.
    Textures,
    /// The meshes are being simplified. This takes most of the time.
    Meshes {
        /// How many are finished.
        done: usize,
        /// How many there are.
        total: usize,
    },
    /// The file is being put together.
    Assembling,
}

impl Source {
    /// Reads a `.glb`, `.gltf` or `.obj` file, and the files that it names.
    ///
    /// # Errors
    ///
    /// An option is out of range, or a file is malformed.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let path = path.as_ref();
        options
            .mesh
            .check()
            .map_err(|cause| Error::in_file(path, cause))?;
        if options.mesh.texture_size.is_some() {
            return Err(Error::in_file(
                path,
                "a level includes its textures, so it takes no texture size",
            ));
        }
        if options.mesh.max_polygons.is_some() {
            return Err(Error::in_file(
                path,
                "a level fits its polygons to each frame, so it takes no limit: the game can leave it less with `DrawOptions::with_reserve`",
            ));
        }
        if options.mesh.animation != mesh::Options::new().animation {
            return Err(Error::in_file(
                path,
                "a level has all of its nodes and no clips, so it takes no options for those",
            ));
        }
        Ok(Self {
            scene: read::scene(path, &options.mesh.reading)?.into(),
            options: options.clone(),
        })
    }

    /// The files that the level is made of: what to watch for changes.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let files = self.scene.sources.iter().chain(&self.options.mesh.texture);
        files.map(PathBuf::as_path)
    }

    /// Whether `bytes` are a sound level file, made from the same files with the same options.
    pub fn was_converted_to(&self, bytes: &[u8]) -> bool {
        let (words, []) = bytes.as_chunks() else {
            return false;
        };
        let words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
        LevelData::parse(&words).is_ok() && file::was_made_from(&words, self.fingerprint())
    }

    /// Makes the level file, on all cores. The same files and options always give the same bytes.
    ///
    /// # Errors
    ///
    /// The level has nothing to draw, or is too large. The message says what to reduce.
    pub fn convert(&self) -> Result<Converted, Error> {
        self.convert_with_progress(|_| {})
    }

    /// Like [`convert`](Self::convert), and tells `show` of each step.
    ///
    /// # Errors
    ///
    /// As [`convert`](Self::convert).
    pub fn convert_with_progress(
        &self,
        mut show: impl FnMut(Progress) + Send,
    ) -> Result<Converted, Error> {
        let in_model = |cause: String| Error::in_file(&self.scene.path, cause);
        let mut warnings = self.scene.warnings.clone();
        let kit = Kit::of(&self.scene, self.options.mesh.scale, &mut warnings).map_err(in_model)?;
        file::check_forecast(&kit, &self.options).map_err(in_model)?;
        show(Progress::Textures);
        let palette = Palette::of(&self.scene, &kit, &self.options.mesh, &mut warnings)?;

        let context = Context::new(&kit, &palette, &self.options.mesh);
        let chunks: Vec<_> = kit
            .originals
            .par_iter()
            .zip(joints::find(&kit, &palette))
            .map(|(original, joints)| context.cut(original, joints))
            .collect();
        let total = chunks.iter().map(|cut| cut.chunks.len()).sum();
        show(Progress::Meshes { done: 0, total });
        let progress = Mutex::new((0, &mut show));
        let count_one = || {
            let (done, show) = &mut *progress.lock().unwrap_or_else(PoisonError::into_inner);
            *done += 1;
            show(Progress::Meshes { done: *done, total });
        };
        let shapes = chunks
            .par_iter()
            .with_max_len(1)
            .map(|cut| context.finish(cut, &count_one));
        let shapes: Result<Vec<Shape>, _> = shapes.collect::<Vec<_>>().into_iter().collect();
        let shapes = shapes.map_err(in_model)?;

        show(Progress::Assembling);
        let contents = file::Contents {
            scene: &self.scene,
            options: &self.options,
            kit: &kit,
            palette: &palette,
            shapes: &shapes,
        };
        contents
            .write(self.fingerprint(), warnings)
            .map_err(in_model)
    }

    fn fingerprint(&self) -> u64 {
        // Paths are left out, so that the file does not depend on where the project lies.
        let mut options = self.options.clone();
        (options.mesh.texture, options.mesh.reading.search_folders) = (None, Vec::new());
        let settings = format!("{} {options:?}", env!("CARGO_PKG_VERSION"));
        let files = self
            .files()
            .map(|path| std::fs::read(path).unwrap_or_default());
        files.fold(file::hash(0, settings.as_bytes()), |hash, bytes| {
            file::hash(hash, &bytes)
        })
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("path", &self.scene.path)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Textures => f.write_str("fitting textures"),
            Self::Meshes { done, total } => write!(f, "simplifying meshes, {done} of {total}"),
            Self::Assembling => f.write_str("assembling the file"),
        }
    }
}
