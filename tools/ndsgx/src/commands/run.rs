use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::project::{Features, Project};
use crate::rom::{self, Banner, Rom};
use crate::{files, runner};

/// Runs a program in melonDS: in a window if there is a display, otherwise headless
#[derive(clap::Args)]
pub struct Args {
    /// A binary or example to build, a ROM, or an ELF file [default: the project's only binary]
    #[arg(value_name = "NAME|ROM|ELF")]
    program: Option<PathBuf>,
    #[command(flatten)]
    features: Features,
    /// The ELF file that decodes a ROM's defmt logs [default: the one beside it]
    #[arg(long, value_name = "ELF")]
    elf: Option<PathBuf>,
    #[command(flatten)]
    options: runner::Options,
}

pub fn run(args: Args) -> Result<()> {
    let (rom, elf) = match args.program {
        Some(path) if !is_name(&path) => match files::read(&path)? {
            elf if rom::is_elf(&elf) => (pack_beside(&path, &elf)?, Some(path)),
            _ => (path, args.elf),
        },
        name => {
            let project = Project::current()?;
            let program = project.program(name.as_deref().and_then(Path::to_str))?;
            let rom = project.rom_path(program);
            project.build(program, &args.features, &rom)?;
            (rom, None)
        }
    };
    runner::run(&rom, elf.as_deref(), &args.options)
}

/// Cargo's names have no dots or slashes.
fn is_name(argument: &Path) -> bool {
    let is_plain = |text: &str| !text.contains(['.', '/', '\\']);
    argument.to_str().is_some_and(is_plain) && !argument.is_file()
}

fn pack_beside(path: &Path, elf: &[u8]) -> Result<PathBuf> {
    let rom = Rom::from_elf(elf).with_context(|| format!("cannot pack {}", path.display()))?;
    let out = path.with_extension("nds");
    files::check_distinct(path, &out)?;
    files::write(&out, &rom.to_bytes(&Banner::new(&files::stem(path), None)?))?;
    Ok(out)
}
