//! Level files, as `render`, `inspect` and `view` show them.

#[path = "../roms/level_stage.rs"]
mod stage;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use nds_gx::gx::Gpu;
use nds_gx::level::LevelData;
use nds_gx::reference::Reference;
use nds_gx::texture::Vram;
use nds_gx_assets::level::EXTENSION;

use crate::files;

/// The most names of cameras that an error lists.
const NAMES_SHOWN: usize = 40;

/// Where to look at a level from.
#[derive(clap::Args)]
#[group(id = "level-options")]
#[command(next_help_heading = "Showing a level")]
pub struct Shot {
    /// One of the level's cameras [default: the first, or else a view from above]
    #[arg(long, value_name = "NAME")]
    camera: Option<String>,
    /// Draw what is hidden too
    #[arg(long)]
    no_occlusion: bool,
}

/// A checked level file.
pub struct LevelFile {
    words: Vec<u32>,
}

/// Whether the name is that of a level file.
pub fn is_level(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
}

/// The error for an option that only a level takes.
pub fn refuse(option: &str, path: &Path) -> Result<()> {
    bail!(
        "{option} is for level files, and {} is not one: `ndsgx level` makes them",
        path.display()
    )
}

impl Shot {
    /// Fails if any of the options was given for `path`, which is not a level.
    pub fn check_unused(&self, path: &Path) -> Result<()> {
        match (&self.camera, self.no_occlusion) {
            (Some(_), _) => refuse("--camera", path),
            (_, true) => refuse("--no-occlusion", path),
            _ => Ok(()),
        }
    }

    fn camera_index(&self, data: &LevelData) -> Result<Option<usize>> {
        let Some(wanted) = &self.camera else {
            return Ok(None);
        };
        let mut names: Vec<_> = data.cameras().map(|(name, _)| name).collect();
        if let Some(index) = names.iter().position(|name| name == wanted) {
            return Ok(Some(index));
        }
        ensure!(
            !names.is_empty(),
            "the level has no cameras, so none called `{wanted}`: export them with the model"
        );
        if names.len() > NAMES_SHOWN {
            names.splice(NAMES_SHOWN.., ["and more"]);
        }
        bail!(
            "the level has no camera `{wanted}`; it has {}",
            names.join(", ")
        )
    }
}

impl LevelFile {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = files::read(path)?;
        let (words, rest) = bytes.as_chunks();
        let words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
        LevelData::parse(&words).with_context(|| path.display().to_string())?;
        ensure!(
            rest.is_empty(),
            "{}: there are bytes after the end of the level",
            path.display()
        );
        Ok(Self { words })
    }

    /// Draws the viewer's first frame or, `in_full_detail`, what it would be with endless RAM.
    pub fn draw(&self, gpu: &mut Reference, shot: &Shot, in_full_detail: bool) -> Result<()> {
        let (data, vram) = (LevelData::parse(&self.words)?, Vram::<512>::with_capacity());
        let camera = stage::camera(&data, shot.camera_index(&data)?.unwrap_or(0));
        let level = data.load(&vram, gpu)?;
        if in_full_detail {
            gpu.lift_ram_limits();
        }
        let options = stage::OPTIONS
            .with_occlusion(!shot.no_occlusion)
            .with_full_detail(in_full_detail);
        gpu.configure(&stage::settings(&camera));
        let drawn = gpu.draw(|frame| stage::draw(frame, &level, &camera, options));
        eprintln!(
            "Drew {} objects, {} of them simplified, with {} occluders; {} omitted for want of room or time",
            drawn.objects, drawn.simplified, drawn.occluders, drawn.omitted
        );
        Ok(())
    }

    /// What the viewer ROM finds after its code. It measures the shot's camera, or else all.
    pub fn to_payload(&self, shot: &Shot, is_measuring: bool) -> Result<Vec<u8>> {
        let data = LevelData::parse(&self.words)?;
        let cameras = match shot.camera_index(&data)? {
            Some(index) => [index, index + 1],
            None => [0, data.cameras().len().max(1)],
        };
        let flags = [is_measuring, !shot.no_occlusion].map(u32::from);
        let words = [&flags[..], &cameras.map(|index| index as u32), &self.words].concat();
        Ok(words.into_iter().flat_map(u32::to_le_bytes).collect())
    }
}
