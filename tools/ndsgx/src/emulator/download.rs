//! Getting the emulators' libretro cores. They are GPL, so they are cached and never shipped.

use std::env::consts::{ARCH, DLL_EXTENSION, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::files::sha256;
use crate::toolchain::install;
use crate::{files, process};

/// The Python package that holds melonDS 0.9.3.
const WHEEL: &str = "stable-retro==1.0.1";

/// The wheel's platform tag, and the SHA-256 of the core in it.
fn pinned_melonds() -> Option<(&'static str, &'static str)> {
    match (OS, ARCH) {
        ("linux", "x86_64") => Some((
            "manylinux_2_28_x86_64",
            "d122ca60340e2d0221e41a651e8db576c8d077dfb1e5c2670034e24fc38b88a9",
        )),
        ("macos", "aarch64") => Some((
            "macosx_14_0_arm64",
            "776e04eaff8728accd56ef9b417c1caec73b0dc4b285f60b6d20c1a1d1662a2e",
        )),
        _ => None,
    }
}

pub fn melonds() -> Result<PathBuf> {
    const WHAT: &str = "the melonDS libretro core";
    let Some((platform, checksum)) = pinned_melonds() else {
        bail!(
            "{WHAT} cannot be downloaded for {OS} on {ARCH}. Get it with RetroArch's core \
             downloader, and set NDSGX_MELONDS_CORE to the file"
        );
    };
    let name = format!("melonds_libretro.{DLL_EXTENSION}");
    let core = files::cache_folder()?.join(&name);
    if fs::read(&core).is_ok_and(|bytes| sha256(&bytes) == checksum) {
        return Ok(core);
    }

    install::check_allowed(WHAT, "ndsgx setup")?;
    let python = python_with_pip()?;
    let scratch = tempfile::tempdir()?;
    let mut pip = Command::new(&python);
    pip.args([
        "-m",
        "pip",
        "download",
        "--quiet",
        "--no-deps",
        "--only-binary=:all:",
    ]);
    pip.args(["--python-version", "3.11", "--platform", platform, WHEEL]);
    install::run(WHAT, pip.current_dir(&scratch))?;

    let member = format!("stable_retro/cores/{name}");
    let extract = "import sys, zipfile; zipfile.ZipFile(sys.argv[1]).extract(sys.argv[2])";
    let mut unzip = Command::new(&python);
    unzip.args(["-c", extract]).arg(only_file(scratch.path())?);
    process::run(unzip.arg(&member).current_dir(&scratch))?;

    let bytes = files::read(&scratch.path().join(member))?;
    let actual = sha256(&bytes);
    ensure!(
        actual == checksum,
        "{WHAT} was downloaded with SHA-256 {actual}, not {checksum}, and has been discarded"
    );
    keep(&core, &bytes)
}

/// Unpacks Debian's package, since installing it would bring all of RetroArch. apt checks it
/// against the archive's signed checksums.
pub fn desmume() -> Result<PathBuf> {
    const WHAT: &str = "the DeSmuME libretro core";
    let core = files::cache_folder()?.join("desmume_libretro.so");
    if core.is_file() {
        return Ok(core);
    }
    ensure!(
        install::has_apt(),
        "{WHAT} is missing. Get it with RetroArch's core downloader, and set \
         NDSGX_DESMUME_CORE to the file"
    );
    install::check_allowed(WHAT, "ndsgx setup --all")?;
    install::refresh_package_lists();
    let scratch = tempfile::tempdir()?;
    let mut download = install::apt_get();
    download.args(["download", "libretro-desmume"]);
    install::run(WHAT, download.current_dir(&scratch))?;

    let mut unpack = Command::new("dpkg-deb");
    unpack.arg("--extract").arg(only_file(scratch.path())?);
    process::run(unpack.arg(scratch.path().join("files")))?;
    let libraries = only_file(&scratch.path().join("files/usr/lib"))?;
    keep(
        &core,
        &files::read(&libraries.join("libretro/desmume_libretro.so"))?,
    )
}

fn keep(core: &Path, bytes: &[u8]) -> Result<PathBuf> {
    files::write(core, bytes)?;
    eprintln!("Saved {}", core.display());
    Ok(core.to_owned())
}

fn python_with_pip() -> Result<PathBuf> {
    let has_pip = |python: &PathBuf| {
        process::probe(Command::new(python).args(["-m", "pip", "--version"])).is_some()
    };
    let find = || {
        ["python3", "python"]
            .into_iter()
            .flat_map(process::find_all)
            .find(has_pip)
    };
    if find().is_none() {
        let what = "pip, which downloads the emulator,";
        install::debian_packages(what, &["python3-pip"], "Install Python 3 with pip.")?;
    }
    find().context("no Python on the PATH has pip")
}

fn only_file(folder: &Path) -> Result<PathBuf> {
    let entry = fs::read_dir(folder)?.next();
    Ok(entry.context("the download is empty")??.path())
}
