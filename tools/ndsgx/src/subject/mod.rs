//! What `render` and `inspect` look at: a scene folder, a display list, a model or a level, run by
//! the reference.

pub mod cost;
mod stage;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use nds_gx::reference::{Finding, Model, Reference, Scene};

use crate::animation::{Moment, Show};
use crate::files;
use crate::level::{self, LevelFile, Shot};
use crate::model::{self, LoadedMesh};

/// The arguments that name a subject.
#[derive(clap::Args)]
pub struct Source {
    /// A scene folder, a display list as glCallList takes it (up to 16 MiB), an .obj, .gltf, .glb, .md5mesh or .ndsmesh file, or an .ndslevel file
    #[arg(value_name = "SCENE_DIR|LIST|MODEL|LEVEL")]
    pub input: PathBuf,
    /// Whose pixels to reproduce
    #[arg(long, value_enum, default_value_t = ModelName::Console)]
    model: ModelName,
    #[command(flatten)]
    moment: Moment,
    #[command(flatten)]
    shot: Shot,
    /// Turn simplification and the budget off, and lift the reference's RAM limits
    #[arg(long)]
    pub full_detail: bool,
    #[command(flatten)]
    conversion: model::Args,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ModelName {
    /// melonDS 1.1, corrected by recordings of real consoles
    Console,
    /// The software renderer of melonDS 1.1
    Melonds,
}

impl Source {
    pub fn load(&self) -> Result<Subject> {
        let is_level = level::is_level(&self.input);
        if !is_level {
            self.shot.check_unused(&self.input)?;
            if self.full_detail {
                level::refuse("--full-detail", &self.input)?;
            }
        }
        if model::is_model(&self.input) {
            let mesh = self.conversion.load(&self.input)?;
            return Subject::of_mesh(mesh, &self.moment, self.model())
                .with_context(|| self.input.display().to_string());
        }
        ensure!(
            self.moment.clip.is_none(),
            "--clip poses a model, and {} is not one",
            self.input.display()
        );
        if is_level {
            return self.load_level();
        }
        Subject::load(&self.input, self.model())
    }

    fn load_level(&self) -> Result<Subject> {
        let mut gpu = Reference::with_model(self.model());
        LevelFile::read(&self.input)?.draw(&mut gpu, &self.shot, self.full_detail)?;
        let scene = gpu.to_scene();
        // Played again, a scene would meet the RAM's limits.
        if let Some(scene) = scene.as_ref().filter(|_| !self.full_detail) {
            gpu = scene.play(self.model());
        }
        Ok(Subject {
            scene,
            gpu,
            sources: Vec::new(),
            setup_frames: 0,
        })
    }

    /// Fails if writing `output` would destroy any file that the subject was made from.
    pub fn check_spared(&self, subject: &Subject, output: &Path) -> Result<()> {
        let in_scene = [
            "commands.dl",
            "registers.txt",
            "texture.bin",
            "palette.bin",
            "nds-gx-notes.txt",
        ];
        let in_scene = in_scene.map(|name| self.input.join(name));
        let mut inputs = [&self.input]
            .into_iter()
            .chain(&in_scene)
            .chain(&subject.sources);
        inputs.try_for_each(|input| files::check_distinct(input, output))
    }

    fn model(&self) -> Model {
        match self.model {
            ModelName::Console => Model::Console,
            ModelName::Melonds => Model::MelonDs,
        }
    }
}

/// An input, and the engine that has run it.
pub struct Subject {
    /// Nothing for a frame with too many commands to keep.
    pub scene: Option<Scene>,
    pub gpu: Reference,
    /// A model's materials and textures, which no output may replace either.
    sources: Vec<PathBuf>,
    /// The frames that ran before the input's own, to set a bare list up.
    setup_frames: u32,
}

impl Subject {
    fn load(path: &Path, model: Model) -> Result<Self> {
        if !path.is_dir() {
            let scene =
                Scene::load_list(path).map_err(|error| model::explain_unreadable(path, error))?;
            let (gpu, setup_frames) = stage::play(scene.commands(), model);
            return Ok(Self {
                scene: Some(scene),
                gpu,
                sources: Vec::new(),
                setup_frames,
            });
        }
        let scene = Scene::load(path)?;
        let gpu = scene.play(model);
        if gpu.frame_count() == 0 {
            eprintln!("warning: the scene has no SWAP_BUFFERS, so it hands over no polygons");
        }
        Ok(Self {
            scene: Some(scene),
            gpu,
            sources: Vec::new(),
            setup_frames: 0,
        })
    }

    fn of_mesh(mesh: LoadedMesh, moment: &Moment, model: Model) -> Result<Self> {
        let mut gpu = Reference::with_model(model);
        Show::new(&mesh.words, moment)?.draw(&mut gpu)?;
        let scene = gpu
            .to_scene()
            .context("the model is too large to draw: decimate it")?;
        // Played again, so that findings count commands as the scene does.
        Ok(Self {
            gpu: scene.play(model),
            scene: Some(scene),
            sources: mesh.sources,
            setup_frames: 0,
        })
    }

    /// With frames counted from the input's first.
    pub fn findings(&self) -> Vec<Finding> {
        let mut findings = self.gpu.findings();
        for finding in &mut findings {
            finding.location.frame = finding.location.frame.saturating_sub(self.setup_frames);
        }
        findings
    }
}
