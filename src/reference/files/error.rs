//! The error of every function that reads or writes a file.

use core::fmt;
use std::io;
use std::path::{Path, PathBuf};
use std::string::{String, ToString};

/// A file could not be read, understood or written. It displays as the place and the cause.
#[derive(Debug)]
pub struct FileError {
    path: PathBuf,
    line: Option<usize>,
    cause: String,
    io: Option<io::ErrorKind>,
}

impl FileError {
    pub(crate) fn new(path: &Path, cause: impl fmt::Display) -> Self {
        Self {
            path: path.into(),
            line: None,
            cause: cause.to_string(),
            io: None,
        }
    }

    pub(crate) fn on_line(path: &Path, line: usize, cause: impl fmt::Display) -> Self {
        Self {
            line: Some(line),
            ..Self::new(path, cause)
        }
    }

    pub(super) fn io(path: &Path, action: &str, error: &io::Error) -> Self {
        Self {
            io: Some(error.kind()),
            ..Self::new(path, format_args!("cannot {action}: {error}"))
        }
    }

    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The line at fault, counted from 1, if the file is text.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What the operating system reported, if it is the source of the error.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.io
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some(line) = self.line {
            write!(f, ", line {line}")?;
        }
        write!(f, ": {}", self.cause)
    }
}

impl core::error::Error for FileError {}
