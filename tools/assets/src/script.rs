//! What the converters share when a build script calls them.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// The name that a source file's output gets: the file's own, less the extension.
pub fn name_of(source: &Path) -> String {
    source
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Makes Cargo run the script again when `path` changes.
///
/// What the script itself has written is no change, though Cargo would take it for one at every
/// build. So nothing in `OUT_DIR` is watched, and any other such file is dated to the script's start.
pub fn watch(path: &Path) {
    let out_dir = std::env::var_os("OUT_DIR").map(PathBuf::from);
    if let Some(out_dir) = out_dir.and_then(|folder| folder.canonicalize().ok()) {
        if path
            .canonicalize()
            .is_ok_and(|path| path.starts_with(&out_dir))
        {
            return;
        }
        // At worst, the next build converts it again.
        _ = backdate(path, &out_dir);
    }
    println!("cargo::rerun-if-changed={}", path.display());
}

fn backdate(path: &Path, out_dir: &Path) -> io::Result<()> {
    // Cargo compares each watched file with this one, which it writes before it runs the script.
    let start = fs::metadata(out_dir.with_file_name("invoked.timestamp"))?.modified()?;
    if fs::metadata(path)?.modified()? > start {
        File::options()
            .write(true)
            .open(path)?
            .set_modified(start)?;
    }
    Ok(())
}

/// Shows a warning in Cargo's output.
pub fn warn(message: impl Display) {
    tell("warning", message);
}

/// Ends the build with an error, without the noise of a panic.
pub fn fail(message: impl Display) -> ! {
    tell("error", message);
    std::process::exit(1)
}

fn tell(level: &str, message: impl Display) {
    for line in message.to_string().lines() {
        println!("cargo::{level}={line}");
    }
}

/// Writes `file_name` in `OUT_DIR`, or ends the build. Two sources may not claim one name.
pub fn write(file_name: &str, bytes: &[u8]) {
    static WRITTEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let Some(folder) = std::env::var_os("OUT_DIR") else {
        fail("OUT_DIR is not set: call this from build.rs");
    };
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    // Some file systems ignore case.
    if !written.insert(file_name.to_lowercase()) {
        fail(format!(
            "two assets would be written to {file_name}; name one with `build_as`"
        ));
    }
    crate::output::write(Path::new(&folder).join(file_name), bytes)
        .unwrap_or_else(|error| fail(error));
}
