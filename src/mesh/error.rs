//! Why a mesh cannot be used.

use core::fmt;

use super::layout::VERSION;
use crate::texture::LoadError;

/// Why a mesh file was refused, or could not get its textures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum MeshError {
    /// The words do not start as a mesh file does.
    NotAMesh,
    /// The file is of a version that this library does not read.
    Version {
        /// The file's version.
        found: u32,
    },
    /// The file is cut short, or has something after its end.
    Length {
        /// The words that its header states.
        stated: usize,
        /// The words that there are.
        actual: usize,
    },
    /// A table, a list or a texture in the file is malformed.
    Damaged {
        /// The index of the word at which it starts.
        word: usize,
    },
    /// The file leaves a texture to the game: see [`with_textures`](super::MeshData::with_textures).
    TextureNotIncluded {
        /// Which of the mesh's textures.
        index: usize,
    },
    /// The mesh was given too many or too few textures.
    TextureCount {
        /// How many it has.
        expected: usize,
        /// How many it was given.
        given: usize,
    },
    /// A texture is not the size that the mesh's coordinates were made for.
    TextureSize {
        /// Which of the mesh's textures.
        index: usize,
        /// The width and height that the mesh needs.
        expected: [u32; 2],
        /// Those of the texture.
        given: [u32; 2],
    },
    /// A texture could not be put in VRAM.
    Load(LoadError),
    /// The mesh has more textures than there is room for: see [`Textures`](super::Textures).
    TooManyTextures {
        /// How many it has.
        count: usize,
        /// How many there is room for.
        room: usize,
    },
}

impl fmt::Display for MeshError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotAMesh => f.write_str("not a mesh file"),
            Self::Version { found } => write!(
                f,
                "the mesh file is version {found}, and this library reads up to {VERSION}: convert the model again"
            ),
            Self::Length { stated, actual } => write!(
                f,
                "the mesh file should have {stated} words, but has {actual}"
            ),
            Self::Damaged { word } => write!(f, "the mesh file is damaged at word {word}"),
            Self::TextureNotIncluded { index } => write!(
                f,
                "the mesh file leaves texture {index} to the game: use `with_textures`"
            ),
            Self::TextureCount { expected, given } => {
                write!(f, "the mesh has {expected} textures, but was given {given}")
            }
            Self::TextureSize {
                index,
                expected,
                given,
            } => write!(
                f,
                "the mesh's texture {index} must be {}x{}, but is {}x{}: convert the model for that size",
                expected[0], expected[1], given[0], given[1]
            ),
            Self::TooManyTextures { count, room } => write!(
                f,
                "the mesh has {count} textures, and there is room for {room}: load them with `mesh::Textures::<{count}>::load`, and use `with_borrowed_textures`"
            ),
            Self::Load(error) => write!(f, "the mesh's textures cannot be loaded: {error}"),
        }
    }
}

impl core::error::Error for MeshError {}

impl From<LoadError> for MeshError {
    fn from(error: LoadError) -> Self {
        Self::Load(error)
    }
}
