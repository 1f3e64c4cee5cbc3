use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::animation::{Moment, Show};
use crate::rom::{Banner, Rom, bundled};
use crate::subject::cost;
use crate::{files, model, runner};

/// Makes a ROM that turns a model and plays its clips, and runs it; or measures the model
#[derive(clap::Args)]
pub struct Args {
    /// An .obj, .gltf, .glb, .md5mesh or .ndsmesh file
    #[arg(value_name = "MODEL")]
    model: PathBuf,
    /// The ROM to write [default: the model's name, with .view.nds, in the current folder]
    #[arg(long, short, value_name = "NDS")]
    out: Option<PathBuf>,
    /// Only write the ROM
    #[arg(long, conflicts_with = "run-options")]
    no_run: bool,
    /// Measure what drawing it costs in melonDS, in one clip or in all, and write the figures here
    #[arg(long, value_name = "FILE", conflicts_with_all = ["out", "no_run", "time", "run-options"])]
    json: Option<PathBuf>,
    #[command(flatten)]
    moment: Moment,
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
        .unwrap_or_else(|| format!("{name}.view.nds").into());
    let mesh = args.conversion.load(&args.model)?;
    for source in &mesh.sources {
        [&out]
            .into_iter()
            .chain(&args.json)
            .chain(&args.options.screenshot)
            .try_for_each(|output| files::check_distinct(source, output))?;
    }
    let model = args.model.display();
    let show = Show::new(&mesh.words, &args.moment).with_context(|| model.to_string())?;
    let payload = show.to_payload(args.json.is_some());
    let rom = Rom::from_elf(&bundled::viewer()?)?.with_payload(&payload);
    let rom = rom.with_context(|| format!("{model} is too large to view: decimate it"))?;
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
