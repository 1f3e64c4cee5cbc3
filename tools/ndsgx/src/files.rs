//! Reading and writing whole files, with the path in every error.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};

use crate::process::variable;

/// More than any ROM or ELF file of a DS program holds.
const MAX_BYTES: u64 = 512 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        ensure!(metadata.is_file(), "it is not a file");
        ensure!(metadata.len() <= MAX_BYTES, "it is over 512 MiB");
        let mut bytes = Vec::new();
        (&file).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Replaces the file in one step, so that no failure leaves a part of it. Creates its folder.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    Ok(nds_gx_assets::output::write(path, bytes)?)
}

/// The file's name without folder or extension.
pub fn stem(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or("program".as_ref());
    stem.to_string_lossy().into_owned()
}

/// The folder for downloads, and for what the tool builds for itself.
pub fn cache_folder() -> Result<PathBuf> {
    let in_home = if cfg!(target_os = "macos") {
        "Library/Caches"
    } else {
        ".cache"
    };
    let caches = variable("XDG_CACHE_HOME")
        .or_else(|| variable("LOCALAPPDATA"))
        .or_else(|| Some(std::env::home_dir()?.join(in_home)));
    let folder = variable("NDSGX_CACHE").or_else(|| Some(caches?.join("ndsgx")));
    let folder = folder.context("there is no home folder; set NDSGX_CACHE to a folder")?;
    Ok(std::path::absolute(folder)?)
}

/// Fails if writing `output` would destroy `input`.
pub fn check_distinct(input: &Path, output: &Path) -> Result<()> {
    let resolved = fs::canonicalize(output).ok();
    ensure!(
        resolved.is_none() || resolved != fs::canonicalize(input).ok(),
        "the output would replace the input, {}",
        input.display()
    );
    Ok(())
}

/// The SHA-256 checksum, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Enough of the checksum to name a file in the cache.
pub fn short_hash(bytes: &[u8]) -> String {
    sha256(bytes)[..12].to_owned()
}

/// Writes the file unless it already has these contents, so that Cargo sees no change.
pub fn update(path: &Path, bytes: &[u8]) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    write(path, bytes)
}
