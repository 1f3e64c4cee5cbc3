//! What the converters share when a build script calls them.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

/// The name that a source file's output gets: the file's own, less the extension.
pub fn name_of(source: &Path) -> String {
    source
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Makes Cargo run the script again when `path` changes. Call it before the slow work.
///
/// What the script itself has written is no change, though Cargo would take it for one at every
/// build. So nothing in `OUT_DIR` is watched, and any other such file is dated to the script's start.
pub fn watch(path: &Path) {
    static WATCHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let mut watched = WATCHED.lock().unwrap_or_else(PoisonError::into_inner);
    // Only once, or a file that someone saves while it is being converted would be dated back.
    if !watched.insert(path.to_owned()) {
        return;
    }
    let out_dir = std::env::var_os("OUT_DIR").map(PathBuf::from);
    let out_dir = out_dir.and_then(|folder| folder.canonicalize().ok());
    if let (Some(out_dir), Ok(path)) = (out_dir, path.canonicalize()) {
        if path.starts_with(&out_dir) || is_busy_folder(&path, &out_dir) {
            return;
        }
        if let Some(start) = start_if_written(&path, &out_dir) {
            // At worst, the next build converts it again.
            _ = (File::options().write(true).open(&path)).and_then(|file| file.set_modified(start));
        }
    }
    println!("cargo::rerun-if-changed={}", path.display());
}

/// Whether building, or editing code, changes something in the folder. A folder is watched only
/// for the arrival of a missing file, which is not worth converting again every time.
fn is_busy_folder(path: &Path, out_dir: &Path) -> bool {
    let is_busy = |path: PathBuf| {
        path.extension().is_some_and(|end| end == "rs")
            || start_if_written(&path, out_dir).is_some()
    };
    let mut entries = fs::read_dir(path).into_iter().flatten().flatten();
    out_dir.starts_with(path) || entries.any(|entry| is_busy(entry.path()))
}

/// When the script started, if `path` has been written since.
fn start_if_written(path: &Path, out_dir: &Path) -> Option<SystemTime> {
    let modified = |path: &Path| fs::metadata(path).ok()?.modified().ok();
    // Cargo compares each watched file with this one, which it writes before it runs the script.
    let start = modified(&out_dir.with_file_name("invoked.timestamp"))?;
    (modified(path)? > start).then_some(start)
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
    if written.is_empty() {
        // If nothing at all is watched, Cargo runs the script after any edit in the package.
        let script = Some("build.rs").filter(|name| Path::new(name).exists());
        println!("cargo::rerun-if-changed={}", script.unwrap_or("Cargo.toml"));
    }
    // Some file systems ignore case.
    if !written.insert(file_name.to_lowercase()) {
        fail(format!(
            "two assets would be written to {file_name}; name one with `build_as`"
        ));
    }
    crate::output::write(Path::new(&folder).join(file_name), bytes)
        .unwrap_or_else(|error| fail(error));
}
