//! Reads with a size limit, and writes that leave nothing half done.

use core::sync::atomic::{AtomicU32, Ordering};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::vec::Vec;
use std::{format, process};

use super::FileError;

/// Reads a file of at most `limit` bytes.
pub(super) fn read(path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    let failed = |error| FileError::io(path, "read", &error);
    let file = File::open(path).map_err(failed)?;
    let limit = limit as u64;
    let mut bytes = Vec::new();
    // A pipe has no length to ask for, so the read is limited as well.
    if file.metadata().map_err(failed)?.len() <= limit
        && file
            .take(limit + 1)
            .read_to_end(&mut bytes)
            .map_err(failed)? as u64
            <= limit
    {
        return Ok(bytes);
    }
    Err(FileError::new(
        path,
        format_args!("larger than the limit of {limit} bytes"),
    ))
}

/// Like [`read`], but a missing file counts as empty.
pub(super) fn read_optional(path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    match read(path, limit) {
        Err(error) if error.io_kind() == Some(io::ErrorKind::NotFound) => Ok(Vec::new()),
        result => result,
    }
}

/// Writes files and creates their folders. None is replaced until all have been written in full.
pub(crate) fn write_all(files: &[(PathBuf, Vec<u8>)]) -> Result<(), FileError> {
    let mut drafts = Vec::new();
    for (path, bytes) in files {
        drafts
            .push(Draft::write(path, bytes).map_err(|error| FileError::io(path, "write", &error))?);
    }
    for (draft, (path, _)) in drafts.iter().zip(files) {
        let renamed = draft
            .as_ref()
            .map_or(Ok(()), |draft| fs::rename(&draft.path, &draft.target));
        renamed.map_err(|error| FileError::io(path, "write", &error))?;
    }
    Ok(())
}

/// A temporary file beside its target, removed unless it has been renamed.
struct Draft {
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// Pipes and devices are written directly, since a rename would destroy them.
    fn write(target: &Path, bytes: &[u8]) -> io::Result<Option<Self>> {
        static SERIAL: AtomicU32 = AtomicU32::new(0);

        if target.exists() && !target.is_file() {
            return fs::write(target, bytes).map(|()| None);
        }
        let target = fs::canonicalize(target).unwrap_or_else(|_| target.into());
        target.parent().map_or(Ok(()), fs::create_dir_all)?;
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".nds-gx-{}-{serial}.part", process::id()));
        let draft = Self { path, target };
        fs::write(&draft.path, bytes)?;
        Ok(Some(draft))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // After a rename there is nothing left to remove.
        let _ = fs::remove_file(&self.path);
    }
}
