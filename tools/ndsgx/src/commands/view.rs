use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::rom::{Banner, Rom, bundled};
use crate::{files, model, runner};

/// Makes a ROM that turns a model, and runs it
#[derive(clap::Args)]
pub struct Args {
    /// An .obj, .gltf, .glb or .ndsmesh file
    #[arg(value_name = "MODEL")]
    model: PathBuf,
    /// The ROM to write [default: the model's name, with .view.nds, in the current folder]
    #[arg(long, short, value_name = "NDS")]
    out: Option<PathBuf>,
    /// Only write the ROM
    #[arg(long, conflicts_with = "run-options")]
    no_run: bool,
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
            .chain(&args.options.screenshot)
            .try_for_each(|output| files::check_distinct(source, output))?;
    }
    let payload: Vec<u8> = mesh
        .words
        .iter()
        .flat_map(|word| word.to_le_bytes())
        .collect();
    let rom = Rom::from_elf(&bundled::viewer()?)?.with_payload(&payload);
    let rom =
        rom.with_context(|| format!("{} is too large to view: decimate it", args.model.display()))?;
    files::write(&out, &rom.to_bytes(&Banner::new(&name, None)?))?;
    eprintln!("Wrote {}", out.display());
    if args.no_run {
        return Ok(());
    }
    runner::run(&out, None, &args.options)
}
