//! The joints that move a corner, and how much.

use super::transform::Affine;

/// Joints of a skin with weights that sum to 1, the heaviest first; none on a rigid mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Influences {
    joints: [u16; Self::MAX],
    /// The unused ones are 0.
    weights: [f32; Self::MAX],
}

impl Influences {
    pub const MAX: usize = 8;

    pub const NONE: Self = Self {
        joints: [0; Self::MAX],
        weights: [0.0; Self::MAX],
    };

    /// Adds up the weights of each joint, keeps the heaviest, and scales them to sum to 1.
    pub fn new(weights: impl IntoIterator<Item = (u16, f64)>) -> Self {
        let mut sums: Vec<(u16, f64)> = Vec::new();
        for (joint, weight) in weights.into_iter().filter(|&(_, weight)| weight > 0.0) {
            match sums.iter_mut().find(|(other, _)| *other == joint) {
                Some((_, sum)) => *sum += weight,
                None => sums.push((joint, weight)),
            }
        }
        sums.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        sums.truncate(Self::MAX);
        let total: f64 = sums.iter().map(|(_, weight)| weight).sum();
        let mut influences = Self::NONE;
        for (place, (joint, weight)) in sums.into_iter().enumerate() {
            influences.joints[place] = joint;
            influences.weights[place] = (weight / total) as f32;
        }
        influences
    }

    pub fn is_empty(&self) -> bool {
        self.weights[0] == 0.0
    }

    /// Each joint's index in its skin, and its weight.
    pub fn iter(&self) -> impl Iterator<Item = (u16, f64)> + use<> {
        let pairs = self.joints.into_iter().zip(self.weights.map(f64::from));
        pairs.take_while(|&(_, weight)| weight > 0.0)
    }

    /// Those of a point `share` of the way to a corner with `other`.
    pub fn lerp(&self, other: &Self, share: f64) -> Self {
        let scaled = |from: &Self, by: f64| from.iter().map(move |(joint, w)| (joint, w * by));
        Self::new(scaled(self, 1.0 - share).chain(scaled(other, share)))
    }

    /// The transform of the corner, given one for each joint of the skin.
    pub fn blend(&self, matrices: &[Affine]) -> Affine {
        let terms = self
            .iter()
            .map(|(joint, weight)| matrices[usize::from(joint)] * weight);
        terms.reduce(|sum, term| sum + term).unwrap_or_default()
    }
}
