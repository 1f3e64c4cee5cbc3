//! Rounds weights, so that many vertices share each blended matrix.
//!
//! The hardware moves a vertex by one matrix. A vertex with several weights gets the weighted sum
//! of its joints' matrices, and each distinct sum costs time in every frame.

use nds_gx::animation::write::FIRST_BLEND;

use crate::mesh::scene::Affine;
use crate::mesh::vector::Vector;

/// Weights are rounded to wholes, then to halves, and so on, until a vertex stays near enough.
pub(super) const DIVISIONS: [u32; 8] = [1, 2, 4, 8, 16, 32, 128, 4096];

/// How many of the blends that exist are tried for a vertex.
const NEAREST: usize = 3;

/// One joint's share in a vertex or a blend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Share {
    /// As a number.
    pub joint: usize,
    pub weight: f64,
    /// Where a model does not rest as it was bound, each joint starts from its own idea of where
    /// the vertex is, and this leads there.
    pub correction: Option<Affine>,
}

pub(super) type Blend = Vec<Share>;

/// A vertex at rest, and exactly how it moves.
pub(super) struct Skinned {
    pub position: Vector,
    /// The heaviest first.
    pub shares: Blend,
}

/// The matrix of some shares in a pose.
pub(super) fn matrix(shares: &[Share], pose: &[Affine]) -> Affine {
    let term = |share: &Share| match &share.correction {
        None => pose[share.joint] * share.weight,
        Some(correction) => correction.then(&pose[share.joint]) * share.weight,
    };
    shares
        .iter()
        .map(term)
        .reduce(|sum, term| sum + term)
        .unwrap_or_default()
}

impl Share {
    /// The point that the joint moves, for a vertex at `position`.
    pub fn start(&self, position: Vector) -> Vector {
        self.correction
            .as_ref()
            .map_or(position, |correction| correction.point(position))
    }
}

impl Skinned {
    pub fn posed(&self, pose: &[Affine]) -> Vector {
        let term =
            |share: &Share| pose[share.joint].point(share.start(self.position)) * share.weight;
        self.shares
            .iter()
            .map(term)
            .fold(Vector::ZERO, |sum, term| sum + term)
    }

    /// Whether `blend` keeps the vertex within `tolerance` in all of `poses`.
    fn is_kept_by(&self, blend: &[Share], poses: &[Vec<Affine>], tolerance: f64) -> bool {
        // The gap is linear in each joint's matrix, so the two sets of shares are merged first.
        let mut gaps: Vec<(usize, Vector, f64)> = Vec::new();
        let signed = blend.iter().map(|share| (share, share.weight));
        for (share, weight) in signed.chain(self.shares.iter().map(|share| (share, -share.weight)))
        {
            let point = share.start(self.position) * weight;
            match gaps.iter_mut().find(|gap| gap.0 == share.joint) {
                Some(gap) => *gap = (gap.0, gap.1 + point, gap.2 + weight),
                None => gaps.push((share.joint, point, weight)),
            }
        }
        poses.iter().all(|pose| {
            let gap = gaps
                .iter()
                .fold(Vector::ZERO, |sum, &(joint, point, weight)| {
                    sum + pose[joint].direction(point) + pose[joint].origin * weight
                });
            gap.dot(gap) <= tolerance * tolerance
        })
    }

    /// Its weights in whole `divisions`, with and then without their corrections.
    fn rounded(&self, divisions: u32) -> [Blend; 2] {
        let exact = || {
            self.shares
                .iter()
                .map(|share| share.weight * f64::from(divisions))
        };
        let mut counts: Vec<f64> = exact().map(f64::floor).collect();
        let mut by_remainder: Vec<_> = exact().map(f64::fract).enumerate().collect();
        by_remainder.sort_by(|a, b| b.1.total_cmp(&a.1));
        let missing = f64::from(divisions) - counts.iter().sum::<f64>();
        for &(index, _) in by_remainder.iter().take(missing as usize) {
            counts[index] += 1.0;
        }
        let kept = self
            .shares
            .iter()
            .zip(counts)
            .filter(|&(_, count)| count > 0.0);
        let mut corrected: Blend = kept
            .map(|(share, count)| Share {
                weight: count / f64::from(divisions),
                ..*share
            })
            .collect();
        corrected.sort_by_key(|share| share.joint);
        let plain = corrected
            .iter()
            .map(|&share| Share {
                correction: None,
                ..share
            })
            .collect();
        // At rest, the blend has to leave its vertices where they are.
        let at_rest = corrected
            .iter()
            .map(|share| share.correction.unwrap_or_default() * share.weight);
        let undone = at_rest
            .reduce(|sum, term| sum + term)
            .and_then(|sum| sum.inverse());
        for share in &mut corrected {
            share.correction = undone
                .zip(share.correction)
                .map(|(undone, own)| undone.then(&own));
        }
        [corrected, plain]
    }
}

/// The blended matrices so far.
#[derive(Default)]
pub(super) struct Blends(pub Vec<Blend>);

impl Blends {
    /// The number of a matrix that keeps `vertex` within `tolerance`: one that exists, or else
    /// one with weights in `divisions`. The finest always gives one.
    pub fn find(
        &mut self,
        vertex: &Skinned,
        divisions: u32,
        poses: &[Vec<Affine>],
        tolerance: f64,
    ) -> Option<usize> {
        if let [
            Share {
                joint,
                correction: None,
                ..
            },
        ] = vertex.shares[..]
        {
            return Some(joint);
        }
        let fits = |blend: &Blend| vertex.is_kept_by(blend, poses, tolerance);
        let [corrected, plain] = vertex.rounded(divisions);
        if let [Share { joint, .. }] = plain[..]
            && fits(&plain)
        {
            return Some(joint);
        }
        let first = usize::from(FIRST_BLEND);
        if let Some(index) = self.nearest(vertex).find(|&index| fits(&self.0[index])) {
            return Some(first + index);
        }
        let is_finest = DIVISIONS.last() == Some(&divisions);
        let blend = match (plain, corrected) {
            (plain, _) if fits(&plain) => plain,
            (plain, corrected) if is_finest || corrected != plain && fits(&corrected) => corrected,
            _ => return None,
        };
        let known = self.0.iter().position(|known| *known == blend);
        Some(
            first
                + known.unwrap_or_else(|| {
                    self.0.push(blend);
                    self.0.len() - 1
                }),
        )
    }

    /// The blends that have the most weight in common with a vertex.
    fn nearest(&self, vertex: &Skinned) -> impl Iterator<Item = usize> + use<> {
        let common = |share: &Share| {
            let own = vertex.shares.iter().find(|own| own.joint == share.joint);
            own.map_or(0.0, |own| own.weight.min(share.weight))
        };
        let overlaps = self
            .0
            .iter()
            .map(|blend| blend.iter().map(common).sum::<f64>());
        let mut near: Vec<_> = overlaps
            .enumerate()
            .filter(|&(_, overlap)| overlap > 0.5)
            .collect();
        near.sort_by(|a, b| b.1.total_cmp(&a.1));
        near.into_iter().take(NEAREST).map(|(index, _)| index)
    }
}
