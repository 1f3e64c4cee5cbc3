//! Why an animated mesh, or a name in it, cannot be used.

use core::fmt;

use super::Names;
use super::layout::VERSION;
use crate::mesh::MeshError;

/// Why a file is not an animated mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum AnimationError {
    /// It is not a sound mesh file.
    Mesh(MeshError),
    /// The mesh has no skeleton.
    NotAnimated,
    /// Its animation is of a version that this library does not read.
    Version {
        /// The animation's version.
        found: u32,
    },
    /// A table of its animation is malformed.
    Damaged {
        /// What the table holds, such as "joints".
        table: &'static str,
        /// Which of them is wrong, counted from 0.
        index: usize,
    },
}

impl fmt::Display for AnimationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mesh(error) => error.fmt(f),
            Self::NotAnimated => f.write_str(NOT_ANIMATED),
            Self::Version { found } => write!(
                f,
                "the mesh's animation is version {found}, and this library reads {VERSION}: convert the model again"
            ),
            Self::Damaged { table, index } => write!(
                f,
                "the mesh file's animation is damaged at number {index} of its {table}"
            ),
        }
    }
}

pub(super) const NOT_ANIMATED: &str =
    "the mesh is not animated: its model has no clip that moves it, and no joint was asked for";

impl core::error::Error for AnimationError {}

impl From<MeshError> for AnimationError {
    fn from(error: MeshError) -> Self {
        Self::Mesh(error)
    }
}

/// A name that a model does not have. Its message lists those that it has.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct UnknownName<'a> {
    pub(super) kind: &'static str,
    pub(super) name: &'a str,
    pub(super) known: Names<'a>,
    /// What to do if the name is in the artist's file.
    pub(super) advice: &'static str,
}

impl UnknownName<'_> {
    /// Panics with the message. A constant cannot format, so this spells it out.
    #[cold]
    #[track_caller]
    pub(super) const fn panic(mut self) -> ! {
        let mut message = Message {
            bytes: [0; Message::CAPACITY],
            len: 0,
        };
        message.push(&["the model has no ", self.kind, " `", self.name, "`"]);
        message.push(&[self.advice, "; it has "]);
        let mut separator = "`";
        while let Some(name) = self.known.advance() {
            message.push(&[separator]);
            let mut index = 0;
            while index < name.len() {
                message.push_byte(name.byte(index));
                index += 1;
            }
            separator = "`, `";
        }
        message.push(&[if separator.len() == 1 { "none" } else { "`" }]);
        panic!("{}", message.as_str())
    }
}

impl fmt::Display for UnknownName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, name, advice) = (self.kind, self.name, self.advice);
        write!(f, "the model has no {kind} `{name}`{advice}; it has ")?;
        let mut known = self.known.clone();
        let Some(first) = known.next() else {
            return f.write_str("none");
        };
        write!(f, "`{first}`")?;
        known.try_for_each(|name| write!(f, ", `{name}`"))
    }
}

impl core::error::Error for UnknownName<'_> {}

/// Text that is cut off when it is full.
struct Message {
    bytes: [u8; Self::CAPACITY],
    len: usize,
}

impl Message {
    const CAPACITY: usize = 2048;

    const fn push(&mut self, mut texts: &[&str]) {
        while let [text, rest @ ..] = texts {
            let mut index = 0;
            while index < text.len() {
                self.push_byte(text.as_bytes()[index]);
                index += 1;
            }
            texts = rest;
        }
    }

    const fn push_byte(&mut self, byte: u8) {
        if self.len < Self::CAPACITY {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
    }

    const fn as_str(&self) -> &str {
        let mut len = self.len;
        loop {
            match str::from_utf8(self.bytes.split_at(len).0) {
                Ok(text) => return text,
                Err(error) => len = error.valid_up_to(),
            }
        }
    }
}
