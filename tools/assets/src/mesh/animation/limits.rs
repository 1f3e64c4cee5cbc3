//! The limits on clips, beyond which the file's numbers would overflow.

use super::extent::{Range, stretch};
use super::skeleton::Skeleton;
use crate::mesh::scene::Clip;

/// A clip lasts at most an hour, which leaves room in a `Fixed` for its frames.
const MAX_SECONDS: f64 = 3600.0;

/// How far clips may move a model, in its own sizes, and how much they may enlarge it. Beyond
/// these, keys or matrices overflow.
const MAX_TRAVEL: f64 = 1000.0;
const MAX_STRETCH: f64 = 31.0;

/// The most that the clips do to each joint, if that is within the limits.
pub(super) fn checked_ranges(
    skeleton: &Skeleton,
    clips: &[Clip],
    size: f64,
) -> Result<Vec<Range>, String> {
    if clips.len() >= usize::from(u16::MAX) {
        return Err(format!(
            "it has {} clips, and 65534 is the most",
            clips.len()
        ));
    }
    let mut ranges = vec![Range::REST; skeleton.joints.len()];
    for clip in clips {
        let (name, seconds) = (&clip.name, clip.duration());
        if seconds > MAX_SECONDS {
            return Err(format!(
                "clip `{name}` lasts {seconds:.0} seconds, and {MAX_SECONDS} is the most"
            ));
        }
        for (index, track) in skeleton.tracks(clip) {
            ranges[index].widen(&skeleton.joints[index], track);
        }
        let travel = ranges
            .iter()
            .map(|range| range.farthest().reach())
            .sum::<f64>()
            * stretch(skeleton, &ranges);
        if stretch(skeleton, &ranges) > MAX_STRETCH {
            return Err(format!(
                "clip `{name}` can stretch a part to over {MAX_STRETCH} times its size at rest: apply the nodes' scales before exporting"
            ));
        }
        if travel > MAX_TRAVEL * size {
            return Err(format!(
                "clip `{name}` moves the model by over {MAX_TRAVEL} times its size: move it from the game instead"
            ));
        }
    }
    Ok(ranges)
}
