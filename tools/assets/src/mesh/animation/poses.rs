//! The poses that weights and quads are judged in.

use std::f64::consts::FRAC_PI_8;

use super::skeleton::{REST, Skeleton};
use crate::mesh::scene::{Affine, Clip};

/// The most matrices to keep, for all the poses together.
const MAX_MATRICES: usize = 400_000;

/// The times at which a clip is looked at: its keys, and enough between them to follow an arc.
pub(super) fn times(skeleton: &Skeleton, clip: &Clip) -> Vec<f64> {
    /// Keys this close are a sampled curve already.
    const DENSE: f64 = 1.0 / 20.0;
    const MOST_BETWEEN: f64 = 8.0;
    let keys = skeleton.tracks(clip).flat_map(|(_, track)| &track.times);
    let mut keys: Vec<f64> = keys.map(|time| time.max(0.0)).chain([0.0]).collect();
    keys.sort_by(f64::total_cmp);
    keys.dedup();
    let mut times = vec![0.0];
    for pair in keys.windows(2) {
        let steps = ((pair[1] - pair[0]) / DENSE).ceil().min(MOST_BETWEEN);
        times.extend(
            (1..steps as u32).map(|step| pair[0] + (pair[1] - pair[0]) * f64::from(step) / steps),
        );
        times.push(pair[1]);
    }
    times
}

/// Up to `limit` poses of the clips, and for each of the joints `turned`, a turn of 45° each way
/// about each axis. Unlike poses come early, so that a test that will fail does so soon.
pub(super) fn sample(
    skeleton: &Skeleton,
    clips: &[Clip],
    turned: impl Iterator<Item = usize>,
    limit: usize,
) -> Vec<Vec<Affine>> {
    let mut poses = Vec::new();
    for joint in turned {
        for (axis, angle) in (0..3).flat_map(|axis| [(axis, FRAC_PI_8), (axis, -FRAC_PI_8)]) {
            let mut locals = vec![REST; skeleton.joints.len()];
            (locals[joint][0][axis], locals[joint][0][3]) = angle.sin_cos();
            poses.push(skeleton.matrices(&locals));
        }
    }
    let moments = clips.iter().flat_map(|clip| {
        times(skeleton, clip)
            .into_iter()
            .map(move |time| (clip, time))
    });
    let mut moments: Vec<_> = moments.enumerate().collect();
    moments.sort_by_key(|&(index, _)| index.reverse_bits());
    moments.truncate(limit.min(MAX_MATRICES / (skeleton.drawn + 1)));
    poses.extend(
        moments
            .into_iter()
            .map(|(_, (clip, time))| skeleton.pose(clip, time)),
    );
    poses
}
