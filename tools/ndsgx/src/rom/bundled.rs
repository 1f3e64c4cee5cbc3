//! The DS programs that the tool itself needs. It carries their source and the library's, builds
//! each on first use, and keeps the result in the cache.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result};

use crate::files;
use crate::project::{Features, Project};

const LIBRARY: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The library as a package with one binary. Its features and dependencies are appended.
const MANIFEST: &str = concat!(
    "[package]\nname = 'nds-gx'\nedition = '2024'\nlinks = 'nds-gx'\nversion = '",
    env!("CARGO_PKG_VERSION"),
    "'\n[workspace]\n"
);

/// The ELF file of the program that plays a scene.
pub fn player() -> Result<Vec<u8>> {
    get("player", include_str!("../../roms/player.rs"))
}

/// The ELF file of the program that turns a mesh.
pub fn viewer() -> Result<Vec<u8>> {
    let module = concat!(
        "mod turntable {\n",
        include_str!("../../roms/turntable.rs"),
        "}"
    );
    get(
        "viewer",
        &include_str!("../../roms/viewer.rs").replace("mod turntable;", module),
    )
}

/// The ELF file of the program that flies through a level.
pub fn level_viewer() -> Result<Vec<u8>> {
    let module = concat!(
        "mod level_stage {\n",
        include_str!("../../roms/level_stage.rs"),
        "}"
    );
    let source = include_str!("../../roms/level_viewer.rs");
    get("level_viewer", &source.replace("mod level_stage;", module))
}

fn get(name: &str, source: &str) -> Result<Vec<u8>> {
    let folder = files::cache_folder()?.join("programs");
    let elf = folder.join(format!("{name}-{}.elf", hash_with(source)));

    if !elf.is_file() {
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        // Every version of the tool builds in the same place, to share the compiled `core`.
        let lock = File::create(folder.join("lock"))?;
        lock.lock()?;
        if !elf.is_file() {
            eprintln!("Building the {name} program, once, in {}", folder.display());
            files::write(&elf, &build(&folder, name, source)?)?;
        }
    }
    files::read(&elf)
}

fn build(folder: &Path, name: &str, source: &str) -> Result<Vec<u8>> {
    // Files that are written again would have the library compiled again for each program. The
    // stamp is in `src`, which any other version of the tool removes.
    let (stamp, version) = (folder.join("src/version"), hash_with(""));
    if !fs::read_to_string(&stamp).is_ok_and(|found| found == version) {
        unpack_library(folder)?;
        files::write(&stamp, version.as_bytes())?;
    }
    files::write(
        &folder.join(format!("src/bin/{name}.rs")),
        source.as_bytes(),
    )?;
    let project = Project::at(folder)?;
    project.compile(project.program(Some(name))?, &Features::default())
}

/// The hash of the library and a program's source.
fn hash_with(source: &str) -> String {
    let mut sources = LIBRARY.iter().map(|&(_, bytes)| bytes).collect::<Vec<_>>();
    sources.push(source.as_bytes());
    files::short_hash(&sources.concat())
}

fn unpack_library(folder: &Path) -> Result<()> {
    if folder.join("src").exists() {
        fs::remove_dir_all(folder.join("src"))?;
    }
    LIBRARY.iter().try_for_each(|&(path, bytes)| match path {
        "Cargo.toml" => files::write(
            &folder.join(path),
            manifest(str::from_utf8(bytes)?).as_bytes(),
        ),
        _ => files::write(&folder.join(path), bytes),
    })
}

/// Keeps what does not refer to a workspace or to files that are not embedded. The original is
/// either the checkout's manifest or the one that `cargo package` makes of it.
fn manifest(original: &str) -> String {
    let mut is_kept = false;
    let kept = original.lines().filter(|line| {
        if line.starts_with('[') {
            let kinds = ["[features", "[dependencies", "[target."];
            is_kept = kinds.iter().any(|kind| line.starts_with(kind))
                && !line.contains("dev-dependencies");
        }
        is_kept
    });
    kept.fold(MANIFEST.to_owned(), |manifest, line| manifest + line + "\n")
}
