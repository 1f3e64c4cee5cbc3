//! What is wrong with a model, and where.

use std::fmt;
use std::path::{Path, PathBuf};

/// Why a model was refused: the file, the place in it, and the cause.
///
/// It prints as compilers' messages do: `house.obj:12: ...`, `house.gltf: accessors[3]: ...`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    file: PathBuf,
    place: Place,
    cause: String,
}

/// A place in a model's file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The file as a whole.
    File,
    /// A line of text, counted from 1.
    Line(usize),
    /// A value of a glTF document, such as `meshes[0].primitives[2].indices`.
    Json(String),
}

impl Error {
    pub(crate) fn new(file: &Path, place: Place, cause: impl fmt::Display) -> Self {
        Self {
            file: file.to_owned(),
            place,
            cause: cause.to_string(),
        }
    }

    pub(crate) fn in_file(file: &Path, cause: impl fmt::Display) -> Self {
        Self::new(file, Place::File, cause)
    }

    /// The file at fault: the model, or a file that it names.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// Where in [`file`](Self::file) the fault is.
    pub fn place(&self) -> &Place {
        &self.place
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, cause) = (self.file.display(), &self.cause);
        match &self.place {
            Place::File => write!(f, "{file}: {cause}"),
            Place::Line(line) => write!(f, "{file}:{line}: {cause}"),
            Place::Json(path) => write!(f, "{file}: {path}: {cause}"),
        }
    }
}

/// The same as `Display`, because `?` and `unwrap` in a build script show this form.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// Messages about what was left out or changed, without repeats.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings(Vec<String>);

impl Warnings {
    /// A file with more complaints than this is not helped by hearing them all.
    const LIMIT: usize = 50;

    pub fn push(&mut self, warning: impl fmt::Display) {
        if self.0.len() < Self::LIMIT {
            let warning = warning.to_string();
            if !self.0.contains(&warning) {
                self.0.push(warning);
            }
        } else if self.0.len() == Self::LIMIT {
            self.0.push("further warnings are not shown".into());
        }
    }

    pub fn remove(&mut self, warning: &str) {
        self.0.retain(|other| other != warning);
    }

    pub fn as_slice(&self) -> &[String] {
        &self.0
    }
}
