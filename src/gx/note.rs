//! What drawing code tells the reference beside its commands.

use crate::math::{Camera, Mat4x3};

/// A remark that explains the commands around it, for [`Sink::note`](super::Sink::note).
///
/// [`Frame`](super::Frame) makes these. The reference uses them for its findings and its budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Note<'a> {
    /// The commands up to the matching [`EndLabel`](Self::EndLabel) draw the thing of this name.
    Label(&'a str),
    /// Ends the innermost open label.
    EndLabel,
    /// The next commands load this camera, and leave its projection in force.
    Camera(&'a Camera),
    /// The next commands load this camera, and the projection will be put back afterwards.
    ScopedCamera(&'a Camera),
    /// The next object is placed from this view, whatever the current matrix is.
    PlacedFrom(&'a Mat4x3),
}
