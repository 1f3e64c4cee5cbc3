//! The [`Note`]s of a frame, in a form that can be kept and played again.

use alloc::string::String;

use super::geometry::Geometry;
use crate::gx::Note;

/// What a note meant when it was made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Label(String),
    EndLabel,
    Camera,
    ScopedCamera,
    IgnoredScope,
}

impl Mark {
    /// `None` for a note that says nothing new.
    pub fn new(note: Note<'_>, engine: &Geometry) -> Option<Self> {
        let matrices = &engine.matrices;
        Some(match note {
            Note::Label(name) => Self::Label(name.into()),
            Note::EndLabel => Self::EndLabel,
            Note::Camera(_) => Self::Camera,
            Note::ScopedCamera(_) => Self::ScopedCamera,
            Note::PlacedFrom(view) => {
                let is_moved = matrices.level > 0 && matrices.model.position != view.to_mat4();
                is_moved.then_some(Self::IgnoredScope)?
            }
        })
    }
}
