use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::files;
use crate::template::{Source, Template};

/// Makes a project that builds, runs and tests as it is
#[derive(clap::Args)]
pub struct Args {
    /// A new or empty folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// What to start from
    #[arg(long, value_enum, default_value_t)]
    template: Template,
    /// Take nds-gx from this git repository
    #[arg(long, value_name = "URL", conflicts_with = "path")]
    git: Option<String>,
    /// Take nds-gx from this checkout or unpacked package [default: the one ndsgx was built from]
    #[arg(long, value_name = "DIR")]
    path: Option<PathBuf>,
    /// The name of the package and its ROM [default: the folder's]
    #[arg(long)]
    name: Option<String>,
}

pub fn run(args: Args) -> Result<()> {
    let folder = std::path::absolute(&args.folder)?;
    let name = args.name.unwrap_or_else(|| name_of(&folder));
    check_name(&name)?;
    let source = match (args.git, args.path) {
        (Some(url), _) => Source::git(&url)?,
        (None, Some(path)) => Source::folder(&path)?,
        (None, None) => Source::folder(Path::new(env!("NDS_GX_ROOT")))
            .context("say where nds-gx is, with --git URL or --path DIR")?,
    };

    let existed = folder.exists();
    let is_empty = || fs::read_dir(&folder).is_ok_and(|mut entries| entries.next().is_none());
    ensure!(
        !existed || is_empty(),
        "{} exists and is not an empty folder",
        folder.display()
    );
    let mut contents = args.template.files(&name, &source);
    if let Err(error) =
        contents.try_for_each(|(path, bytes)| files::write(&folder.join(path), &bytes))
    {
        // Everything in it is ours. The first error is the one worth reporting.
        let _ = fs::remove_dir_all(&folder);
        if existed {
            let _ = fs::create_dir(&folder);
        }
        return Err(error);
    }

    eprintln!(
        "Made `{name}` in {}, with nds-gx from {source}. There:",
        args.folder.display()
    );
    eprintln!("    ndsgx run     builds target/nds/{name}.nds and runs it");
    eprintln!("    cargo test    tests it, with no emulator");
    Ok(())
}

fn name_of(folder: &Path) -> String {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.to_lowercase().replace([' ', '.'], "-")
}

fn check_name(name: &str) -> Result<()> {
    /// Cargo's own folders, and the packages that the project depends on by name.
    const TAKEN: [&str; 6] = [
        "build",
        "deps",
        "examples",
        "incremental",
        "nds-gx",
        "nds-gx-assets",
    ];
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    ensure!(
        name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_allowed),
        "`{name}` cannot name a package. With --name, give one that starts with a letter \
         and has only letters, digits, - and _"
    );
    ensure!(
        !TAKEN.contains(&name),
        "the name `{name}` is taken; give another with --name"
    );
    Ok(())
}
