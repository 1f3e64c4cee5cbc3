use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::animation::{Moment, Show};
use crate::level::{self, LevelFile, Shot};
use crate::rom::{Banner, Rom, bundled};
use crate::subject::cost;
use crate::{files, model, runner};

/// Makes a ROM that turns a model and plays its clips, or flies through a level, and runs it; or measures either
#[derive(clap::Args)]
pub struct Args {
    /// An .obj, .gltf, .glb, .md5mesh, .ndsmesh or .ndslevel file
    #[arg(value_name = "MODEL|LEVEL")]
    model: PathBuf,
    /// The ROM to write [default: the model's name, with .view.nds, in the current folder]
    #[arg(long, short, value_name = "NDS")]
    out: Option<PathBuf>,
    /// Only write the ROM
    #[arg(long, conflicts_with = "run-options")]
    no_run: bool,
    /// Measure what drawing it costs in melonDS, in one clip or from one camera, or in all, and write the figures here
    #[arg(long, value_name = "FILE", conflicts_with_all = ["out", "no_run", "time", "run-options"])]
    json: Option<PathBuf>,
    #[command(flatten)]
    moment: Moment,
    #[command(flatten)]
    shot: Shot,
    #[command(flatten)]
    conversion: model::Args,
    #[command(flatten)]
    options: runner::Options,
}

pub fn run(args: Args) -> Result<()> {
    let name = files::stem(&args.model);
    // The screenshot is named after the ROM, and NAME.png is often the model's texture.
    let out = args
        .out
        .clone()
        .unwrap_or_else(|| format!("{name}.view.nds").into());
    let rom = if level::is_level(&args.model) {
        args.level_rom(&out)?
    } else {
        args.model_rom(&out)?
    };
    let rom = rom.to_bytes(&Banner::new(&name, None)?);
    if let Some(json) = &args.json {
        return cost::measure(&rom, json);
    }
    files::write(&out, &rom)?;
    eprintln!("Wrote {}", out.display());
    if args.no_run {
        return Ok(());
    }
    runner::run(&out, None, &args.options)
}

impl Args {
    fn model_rom(&self, out: &Path) -> Result<Rom> {
        self.shot.check_unused(&self.model)?;
        let mesh = self.conversion.load(&self.model)?;
        mesh.sources
            .iter()
            .try_for_each(|source| self.check_spared(source, out))?;
        let model = self.model.display();
        let show = Show::new(&mesh.words, &self.moment).with_context(|| model.to_string())?;
        let payload = show.to_payload(self.json.is_some());
        let rom = Rom::from_elf(&bundled::viewer()?)?.with_payload(&payload);
        rom.with_context(|| {
            format!("{model} is too large to view: decimate it, or convert it with `ndsgx level`")
        })
    }

    fn level_rom(&self, out: &Path) -> Result<Rom> {
        let level = self.model.display();
        ensure!(
            self.moment.clip.is_none(),
            "--clip poses a model, and {level} is a level"
        );
        self.check_spared(&self.model, out)?;
        let payload = LevelFile::read(&self.model)?.to_payload(&self.shot, self.json.is_some())?;
        let rom = Rom::from_elf(&bundled::level_viewer()?)?.with_payload(&payload);
        rom.with_context(|| {
            format!("{level} is too large to view: convert it with a lower --max-bytes")
        })
    }

    fn check_spared(&self, source: &Path, out: &Path) -> Result<()> {
        let others = self.json.iter().chain(&self.options.screenshot);
        let mut outputs = others.map(PathBuf::as_path).chain([out]);
        outputs.try_for_each(|output| files::check_distinct(source, output))
    }
}
