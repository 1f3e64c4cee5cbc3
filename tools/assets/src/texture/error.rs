//! Why an image did not convert.

use std::fmt;
use std::path::{Path, PathBuf};

/// A failure to read or convert an image. Its message gives the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    path: Option<PathBuf>,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// Not a kind of image that is read, a damaged one, or one past the size limits.
    Image,
    /// A width or height that the hardware cannot take.
    Size,
    /// The texture needs more memory than it may have.
    DoesNotFit,
    /// An option is out of range.
    Options,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            kind,
            path: None,
            message,
        }
    }

    /// Names the image's file in the message.
    #[must_use]
    pub fn in_file(self, path: impl AsRef<Path>) -> Self {
        let path = Some(path.as_ref().to_owned());
        Self { path, ..self }
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
