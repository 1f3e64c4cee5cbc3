use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use nds_gx_assets::level::{EXTENSION, Options, Progress, Source};

use crate::{files, model};

/// Converts a whole level from glTF or OBJ, with levels of detail and occlusion
#[derive(clap::Args)]
#[command(mut_arg("texture_bytes", |arg| arg.help("The texture memory that the level's textures are fitted into [default: 262144]")))]
#[command(mut_args(|arg| {
    let is_for_meshes = MESH_OPTIONS.iter().any(|&name| arg.get_long() == Some(name));
    arg.hide(is_for_meshes)
}))]
pub struct Args {
    /// A .glb, .gltf or .obj file
    #[arg(value_name = "MODEL")]
    input: PathBuf,
    /// The level file to write [default: the model's name, with .ndslevel]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Fail if the file would be larger than this
    #[arg(long, value_name = "BYTES", default_value_t = Options::DEFAULT_MAX_BYTES)]
    max_bytes: usize,
    /// Convert it even if the output is up to date
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    conversion: model::Args,
}

/// The options of a model that a level refuses, with the reason, or has no use for.
const MESH_OPTIONS: [&str; 11] = [
    "max-polygons",
    "detail-levels",
    "texture-size",
    "nodes",
    "without-nodes",
    "clips",
    "clips-from",
    "joints",
    "key-error",
    "weight-error",
    "no-animation",
];

pub fn run(args: Args) -> Result<()> {
    let out = args
        .out
        .unwrap_or_else(|| args.input.with_extension(EXTENSION));
    let options = Options::new()
        .with_mesh_options(|_| args.conversion.options())
        .with_texture_options(
            args.conversion
                .texture_options(Options::DEFAULT_TEXTURE_OPTIONS),
        )
        .with_max_bytes(args.max_bytes);
    let source = Source::open(&args.input, &options)?;
    source
        .files()
        .try_for_each(|input| files::check_distinct(input, &out))?;
    if !args.force && files::read(&out).is_ok_and(|old| source.was_converted_to(&old)) {
        eprintln!("{} is up to date", out.display());
        return Ok(());
    }
    let is_terminal = io::stderr().is_terminal();
    let level = source.convert_with_progress(|progress| show(progress, is_terminal));
    if is_terminal {
        eprint!("\r{:60}\r", "");
    }
    let level = level?;
    model::warn(level.report().warnings());
    files::write(&out, &level.to_bytes())?;
    eprintln!("Wrote {}", out.display());
    println!("{}", level.report());
    Ok(())
}

/// A terminal gets one line that changes, and a log a line for each tenth of the meshes.
fn show(progress: Progress, is_terminal: bool) {
    match progress {
        _ if is_terminal => eprint!("\r{:60}", progress.to_string()),
        Progress::Meshes { done, total } if done < total && done % total.div_ceil(10) != 0 => {}
        _ => eprintln!("{progress}"),
    }
}
