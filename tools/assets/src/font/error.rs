//! Why a font did not convert.

use std::fmt;
use std::path::PathBuf;

/// A failure to read or convert a font. Its message gives the file and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(super) path: PathBuf,
    pub(super) cause: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for Error {}
