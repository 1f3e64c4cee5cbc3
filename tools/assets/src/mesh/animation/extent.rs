//! How far the vertices can get: from each joint, in one clip, and in any pose at all.

use super::curve;
use super::skeleton::{Joint, Skeleton};
use crate::mesh::scene::{Affine, Channel, Track};
use crate::mesh::vector::{Vector, bounds};

/// The lowest and the highest corner.
pub(super) type Bounds = (Vector, Vector);

/// What rounding can add to a length at each joint, as a share of it.
const ROUNDING: f64 = 0.002;

/// The vertices that each joint moves. A blended vertex counts for each of its joints: it lies
/// between the places that they give it, so a box that holds those holds it.
pub(super) struct Extent<'a> {
    skeleton: &'a Skeleton,
    /// By number, the corners of the box round them.
    corners: Vec<Vec<Vector>>,
    /// By index, the distance from the pivot to the farthest.
    radii: Vec<f64>,
}

/// The most that the clips do to a joint.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub translation: Bounds,
    pub scale: f64,
}

impl Range {
    pub const REST: Self = Self {
        translation: (Vector::ZERO, Vector::ZERO),
        scale: 1.0,
    };

    /// Widens the range to hold one of the joint's tracks.
    pub fn widen(&mut self, joint: &Joint, track: &Track) {
        let values = curve::hull(track).map(|value| joint.change_of(track.channel, value));
        let values = values.map(|[x, y, z, _]| Vector([x, y, z]));
        match track.channel {
            Channel::Translation => {
                self.translation = bounds(values.chain([self.translation.0, self.translation.1]));
            }
            Channel::Scale => self.scale = values.map(Vector::reach).fold(self.scale, f64::max),
            Channel::Rotation => {}
        }
    }

    /// The largest move along each axis.
    pub fn farthest(&self) -> Vector {
        let (low, high) = self.translation;
        high.zip(low * -1.0, f64::max)
    }
}

impl<'a> Extent<'a> {
    pub fn new(skeleton: &'a Skeleton, points: &[(usize, Vector)]) -> Self {
        let mut by_joint = vec![Vec::new(); skeleton.joints.len() + 1];
        points
            .iter()
            .for_each(|&(joint, point)| by_joint[joint].push(point));
        let radii = skeleton
            .joints
            .iter()
            .zip(&by_joint[1..])
            .map(|(joint, points)| {
                let distances = points.iter().map(|&point| (point - joint.pivot).length());
                distances.fold(0.0, f64::max)
            });
        let corners = by_joint[..=skeleton.drawn].iter().map(|points| {
            let (low, high) = bounds(points.iter().copied());
            let corner =
                |bits: usize| Vector([0, 1, 2].map(|axis| [low, high][bits >> axis & 1].0[axis]));
            (0..if points.is_empty() { 0 } else { 8 })
                .map(corner)
                .collect()
        });
        Self {
            skeleton,
            corners: corners.collect(),
            radii: radii.collect(),
        }
    }

    /// For each joint, how far from its pivot a vertex can get, however the joints turn.
    pub fn levers(&self, ranges: &[Range]) -> Vec<f64> {
        let (joints, mut levers) = (&self.skeleton.joints, self.radii.clone());
        for (index, joint) in joints.iter().enumerate().take(self.skeleton.drawn).rev() {
            levers[index] *= ranges[index].scale * joint.skew() * (1.0 + ROUNDING);
            if let Some(parent) = joint.parent.checked_sub(1) {
                let bone = (joint.pivot - joints[parent].pivot).length();
                let length = bone + ranges[index].farthest().length() + levers[index];
                levers[parent] = levers[parent].max(length);
            }
        }
        levers
    }

    /// Holds every blend of the clips, with any joints turned. A blend keeps each translation and
    /// scale within its range, and nothing is assumed of the rotations.
    pub fn reach(&self, ranges: &[Range]) -> Bounds {
        let joints = self.skeleton.joints[..self.skeleton.drawn].iter();
        let roots = joints
            .zip(ranges)
            .zip(self.levers(ranges))
            .filter(|((joint, _), _)| joint.parent == 0);
        let spheres = roots.flat_map(|((joint, range), lever)| {
            let ((low, high), lever) = (range.translation, Vector([lever; 3]));
            [joint.pivot + low - lever, joint.pivot + high + lever]
        });
        bounds(spheres.chain(self.corners[0].iter().copied()))
    }

    /// Where a pose puts the corners of the joints' boxes.
    pub fn posed(&self, pose: &[Affine]) -> Vec<Vector> {
        let joints = self.corners.iter().zip(pose);
        joints
            .flat_map(|(corners, matrix)| corners.iter().map(|&corner| matrix.point(corner)))
            .collect()
    }

    /// Holds a clip at all times. `times` are those of its keys, and `pose` plays it.
    ///
    /// It is followed in steps that move no corner further than `stride`, so between two of them
    /// none gets further than that from both.
    pub fn of_clip(&self, times: &[i32], stride: f64, pose: impl Fn(i32) -> Vec<Affine>) -> Bounds {
        let at = |time: i32| (time, self.posed(&pose(time)));
        let mut last = at(0);
        let mut found = bounds(last.1.iter().copied());
        for pair in times.windows(2) {
            let mut ahead = vec![at(pair[1]), at(pair[0].midpoint(pair[1]))];
            while let Some(next) = ahead.pop() {
                if next.0 - last.0 > 1 && farthest_apart(&last.1, &next.1) > stride {
                    let middle = at(last.0.midpoint(next.0));
                    ahead.extend([next, middle]);
                } else {
                    found = bounds(next.1.iter().copied().chain([found.0, found.1]));
                    last = next;
                }
            }
        }
        (found.0 - Vector([stride; 3]), found.1 + Vector([stride; 3]))
    }
}

pub(super) fn farthest_apart(these: &[Vector], those: &[Vector]) -> f64 {
    let squares = these.iter().zip(those).map(|(&a, &b)| (a - b).dot(a - b));
    squares.fold(0.0, f64::max).sqrt()
}

/// The most that the joints can lengthen anything, all together.
pub(super) fn stretch(skeleton: &Skeleton, ranges: &[Range]) -> f64 {
    let mut stretches = vec![1.0];
    for (joint, range) in skeleton.joints.iter().zip(ranges) {
        stretches.push(stretches[joint.parent] * range.scale * joint.skew());
    }
    stretches.into_iter().fold(1.0, f64::max)
}
