//! Animations, with their keys as the file has them.

/// Tracks may share their keys, so a file's size does not bound them.
pub(crate) const MAX_KEYS: usize = 4_000_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Clip {
    /// Never empty. A glTF animation without one is called `animations[2]`.
    pub name: String,
    /// At most one for each channel of a node. A channel without one keeps its rest value.
    pub tracks: Vec<Track>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Track {
    pub node: usize,
    pub channel: Channel,
    pub interpolation: Interpolation,
    /// In seconds: at least one, and strictly rising.
    pub times: Vec<f64>,
    /// One for each time: x, y, z and 0, or a unit quaternion's x, y, z and w.
    pub values: Vec<[f64; 4]>,
    /// For [`Interpolation::Cubic`] only: each key's slope a second, arriving and then leaving.
    pub tangents: Vec<[[f64; 4]; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Channel {
    Translation,
    Rotation,
    Scale,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interpolation {
    Step,
    /// Spherical for rotations, and the shorter way round.
    Linear,
    /// A Hermite spline.
    Cubic,
}

impl Clip {
    /// The time of the last key, in seconds.
    pub fn duration(&self) -> f64 {
        let ends = self.tracks.iter().filter_map(|track| track.times.last());
        ends.copied().fold(0.0, f64::max)
    }
}
