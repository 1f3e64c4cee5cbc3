//! How to make collision data.

/// How to make the triangles that a mesh or a level collides with.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CollisionOptions {
    pub(super) error: Option<f64>,
}

impl CollisionOptions {
    /// The default error is this share of the longest side of each mesh's box...
    const DEFAULT_SHARE: f64 = 0.015;
    /// ...up to this many units.
    const DEFAULT_LIMIT: f64 = 0.06;

    /// The defaults.
    pub const fn new() -> Self {
        Self { error: None }
    }

    /// How far the simplified surface may be from the model's, in the game's units. With 0, every
    /// triangle is kept.
    ///
    /// The default is 1.5% of the longest side of each mesh's box, and at most 0.06.
    #[must_use]
    pub const fn with_error(mut self, units: f64) -> Self {
        self.error = Some(units);
        self
    }

    pub(super) fn error_for(&self, size: f64) -> f64 {
        self.error
            .unwrap_or((size * Self::DEFAULT_SHARE).min(Self::DEFAULT_LIMIT))
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        match self.error {
            Some(error) if !(0.0..=1024.0).contains(&error) => Err(format!(
                "the collision error must be from 0 to 1024 units, not {error}"
            )),
            _ => Ok(()),
        }
    }
}
