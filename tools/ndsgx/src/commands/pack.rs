use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use nds_gx::reference::Scene;

use crate::files;
use crate::rom::{Banner, Binary, Rom, bundled, scene};

/// Makes a ROM from an ARM9 ELF file, or one that plays a scene folder
#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "ELF|SCENE_DIR")]
    input: PathBuf,
    /// The ROM to write [default: the input's name, with .nds]
    #[arg(long, short, value_name = "NDS")]
    out: Option<PathBuf>,
    /// Another ARM7 program: an ELF file, or a raw binary for 0x02380000
    #[arg(long, value_name = "FILE")]
    arm7: Option<PathBuf>,
    /// Also save the ROM's ARM7 binary, for ndstool's -7
    #[arg(long, value_name = "BIN")]
    save_arm7: Option<PathBuf>,
    /// A file to append, which the program reads with rt::payload
    #[arg(long, value_name = "FILE")]
    payload: Option<PathBuf>,
    /// The title in the console's menu, up to three lines [default: the input's name]
    #[arg(long)]
    title: Option<String>,
    /// The icon in the console's menu: 32×32 pixels, up to 15 colours
    #[arg(long, value_name = "PNG")]
    icon: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    // `.` has no name of its own to give the ROM.
    let named = fs::canonicalize(&args.input)
        .ok()
        .filter(|_| args.input.file_name().is_none());
    let named = named.as_ref().unwrap_or(&args.input);
    let title = args.title.clone().unwrap_or_else(|| files::stem(named));
    let banner = Banner::new(&title, args.icon.as_deref())?;
    let out = args
        .out
        .clone()
        .unwrap_or_else(|| named.with_extension("nds"));
    for output in args.save_arm7.iter().chain([&out]) {
        let inputs = [&args.arm7, &args.payload, &args.icon]
            .into_iter()
            .flatten();
        for input in inputs.chain([&args.input]) {
            files::check_distinct(input, output)?;
        }
    }

    let rom = assemble(&args).with_context(|| format!("cannot pack {}", args.input.display()))?;
    if let Some(path) = &args.save_arm7 {
        files::write(path, rom.arm7())?;
    }
    files::write(&out, &rom.to_bytes(&banner))?;
    eprintln!("Wrote {}", out.display());
    Ok(())
}

fn assemble(args: &Args) -> Result<Rom> {
    let arm7 = args.arm7.as_deref().map(read_arm7).transpose()?;
    let (elf, payload) = if args.input.is_dir() {
        ensure!(
            args.payload.is_none(),
            "a scene is the payload; leave --payload out"
        );
        let payload = scene::payload(&Scene::load(&args.input)?);
        (bundled::player()?, Some(payload))
    } else {
        let payload = args.payload.as_deref().map(files::read).transpose()?;
        (files::read(&args.input)?, payload)
    };
    let rom = match arm7 {
        Some(arm7) => Rom::with_arm7(&elf, arm7)?,
        None => Rom::from_elf(&elf)?,
    };
    match payload {
        Some(payload) => rom.with_payload(&payload),
        None => Ok(rom),
    }
}

fn read_arm7(path: &Path) -> Result<Binary> {
    Binary::arm7(&files::read(path)?)
        .with_context(|| format!("{} cannot be the ARM7 program", path.display()))
}
