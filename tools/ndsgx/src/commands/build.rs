use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::project::{Features, Project};

/// Builds a binary or an example into target/nds/NAME.nds
#[derive(clap::Args)]
pub struct Args {
    /// The binary or example [default: the project's only binary]
    name: Option<String>,
    #[command(flatten)]
    features: Features,
    /// Write the ROM here instead; its ELF file goes beside it
    #[arg(long, short, value_name = "NDS")]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    let project = Project::current()?;
    let program = project.program(args.name.as_deref())?;
    let rom = args.out.unwrap_or_else(|| project.rom_path(program));
    ensure!(
        rom != rom.with_extension("elf"),
        "--out names the ROM, not the ELF file"
    );
    project.build(program, &args.features, &rom)?;
    eprintln!("Wrote {}", rom.display());
    Ok(())
}
