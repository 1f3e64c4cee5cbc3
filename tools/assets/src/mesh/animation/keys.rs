//! Turns a clip's tracks into few keys that the DS joins with straight lines.

use nds_gx::animation::Clip as Handle;

use super::curve::{self, Value};
use super::skeleton::{Joint, REST, Skeleton, lane};
use crate::mesh::scene::{Channel, Clip, Interpolation, Track};

/// The steps of a key's time in one second.
pub(super) const TICKS: f64 = (Handle::FRAMES_PER_SECOND << 12) as f64;

/// The cosine of half the most that a joint turns between two keys, which is 74°.
const LEAST_LIKENESS: f64 = 0.8;

/// The most samples between two keys. It keeps the time linear.
const MAX_SPAN: usize = 256;

/// A group costs the DS a search and a division in every pose, which is worth this many bytes.
const GROUP_BYTES: usize = 96;

/// Tracks with their keys at the same times.
pub(super) struct Group {
    pub steps: bool,
    /// In [`TICKS`].
    pub times: Vec<i32>,
    /// The number of each track's channel, and its value at each time.
    pub tracks: Vec<(usize, Vec<Value>)>,
}

/// A track of a joint, and what an error in it does.
#[derive(Clone, Copy)]
struct Source<'a> {
    channel: usize,
    joint: &'a Joint,
    track: &'a Track,
    /// How far it may stray, in its own units.
    tolerance: f64,
}

/// A track at each of some times.
struct Sampled<'a> {
    source: Source<'a>,
    values: Vec<Value>,
}

/// The groups of a clip, in which no one track moves a vertex by more than `tolerance`.
///
/// `levers` has, for each joint, how far from it the vertices that it moves can be.
pub(super) fn reduce(
    skeleton: &Skeleton,
    clip: &Clip,
    levers: &[f64],
    tolerance: f64,
) -> Vec<Group> {
    let sources = skeleton.tracks(clip).map(|(index, track)| Source {
        channel: 3 * index + lane(track.channel),
        joint: &skeleton.joints[index],
        track,
        tolerance: match track.channel {
            // A quaternion moves half as far as the points that it turns.
            Channel::Rotation => tolerance / levers[index] / 2.0,
            Channel::Translation => tolerance,
            Channel::Scale => tolerance / levers[index],
        },
    });
    let (stepped, smooth): (Vec<_>, Vec<_>) = sources
        .filter(|source| source.track.channel != Channel::Scale || source.joint.own_axes.is_some())
        .partition(|source| source.track.interpolation == Interpolation::Step);
    let (mut groups, mut constants) = (Vec::new(), Vec::new());
    for (sources, steps) in [(stepped, true), (smooth, false)] {
        let times = sample_times(&sources);
        let mut moving = Vec::new();
        for sampled in sources.into_iter().map(|source| source.sampled(&times)) {
            let (channel, first) = (sampled.source.channel, sampled.values[0]);
            match [REST[channel % 3], first].map(|value| sampled.stays_at(value)) {
                [true, _] => {}
                [_, true] => constants.push((channel, vec![first])),
                _ => moving.push(sampled),
            }
        }
        let ticks: Vec<_> = times.iter().map(|&seconds| to_ticks(seconds)).collect();
        moving.sort_by_cached_key(|track| kept(std::slice::from_ref(track), &ticks, steps).len());
        split(&moving, &ticks, steps, &mut groups);
    }
    groups.extend((!constants.is_empty()).then_some(Group {
        steps: true,
        times: vec![0],
        tracks: constants,
    }));
    for group in &mut groups {
        group.tracks.sort_by_key(|&(channel, _)| channel);
    }
    groups
}

pub(super) fn to_ticks(seconds: f64) -> i32 {
    (seconds * TICKS).round() as i32
}

/// Every key's time, and enough between them for straight lines to follow the curves.
fn sample_times(sources: &[Source]) -> Vec<f64> {
    let mut times = vec![0.0];
    for source in sources {
        times.extend(source.track.times.iter().filter(|&&time| time > 0.0));
        if source.track.interpolation != Interpolation::Step {
            for pair in source.track.times.windows(2).filter(|pair| pair[1] > 0.0) {
                source.subdivide([pair[0].max(0.0), pair[1]], 8, &mut times);
            }
        }
    }
    // Of those that round alike, the latest stays, so that no step is missed.
    times.sort_by(|a, b| b.total_cmp(a));
    times.dedup_by_key(|seconds| to_ticks(*seconds));
    times.reverse();
    times
}

impl<'a> Source<'a> {
    fn is_rotation(&self) -> bool {
        self.track.channel == Channel::Rotation
    }

    /// The value at a time; of a rotation's two quaternions, the one nearer to `near`.
    fn at(&self, seconds: f64, near: Value) -> Value {
        let value = self.joint.sample(self.track, seconds);
        if self.is_rotation() {
            curve::beside(value, near)
        } else {
            value
        }
    }

    /// How far the straight line between two keys is from `exact`, `share` of the way along.
    fn gap(&self, [from, to]: [Value; 2], share: f64, exact: Value) -> f64 {
        let line = curve::lerp(from, to, share);
        curve::distance(
            if self.is_rotation() {
                curve::unit(line)
            } else {
                line
            },
            exact,
        )
    }

    fn can_join(&self, [from, to]: [Value; 2]) -> bool {
        !self.is_rotation() || curve::dot(from, to) >= LEAST_LIKENESS
    }

    fn subdivide(&self, [start, end]: [f64; 2], depth: u32, times: &mut Vec<f64>) {
        let from = self.at(start, curve::IDENTITY);
        let ends = [from, self.at(end, from)];
        let is_straight = |share: f64| {
            self.gap(ends, share, self.at(start + (end - start) * share, from))
                <= self.tolerance / 4.0
        };
        if depth > 0 && !(self.can_join(ends) && [0.25, 0.5, 0.75].into_iter().all(is_straight)) {
            let middle = start.midpoint(end);
            times.push(middle);
            self.subdivide([start, middle], depth - 1, times);
            self.subdivide([middle, end], depth - 1, times);
        }
    }

    fn sampled(self, times: &[f64]) -> Sampled<'a> {
        let values = times.iter().scan(curve::IDENTITY, |last, &seconds| {
            *last = self.at(seconds, *last);
            Some(*last)
        });
        Sampled {
            values: values.collect(),
            source: self,
        }
    }
}

impl Sampled<'_> {
    fn stays_at(&self, value: Value) -> bool {
        self.values
            .iter()
            .all(|&own| curve::distance(own, value) <= self.source.tolerance)
    }

    /// Whether keys at two of the samples stand for those between.
    fn is_spanned(&self, ticks: &[i32], [first, last]: [usize; 2], steps: bool) -> bool {
        let ends = [
            self.values[first],
            self.values[if steps { first } else { last }],
        ];
        let share = |index: usize| {
            f64::from(ticks[index] - ticks[first]) / f64::from(ticks[last] - ticks[first])
        };
        let is_near = |index: usize| {
            self.source.gap(ends, share(index), self.values[index]) <= self.source.tolerance
        };
        self.source.can_join(ends) && (first + 1..last).all(is_near)
    }
}

/// The samples that some tracks keep as keys: each as far from the last as they all allow.
fn kept(tracks: &[Sampled], ticks: &[i32], steps: bool) -> Vec<usize> {
    let mut kept = vec![0];
    while let Some(&first) = kept.last().filter(|&&first| first + 1 < ticks.len()) {
        let is_spanned = |&last: &usize| {
            tracks
                .iter()
                .all(|track| track.is_spanned(ticks, [first, last], steps))
        };
        let further = (first + 2..ticks.len().min(first + MAX_SPAN)).take_while(is_spanned);
        kept.push(further.last().unwrap_or(first + 1));
    }
    kept
}

/// Adds `tracks`, which are in order of how many keys they need, as one group or, where the calm
/// ones would save enough on their own, as several.
fn split(tracks: &[Sampled], ticks: &[i32], steps: bool, groups: &mut Vec<Group>) {
    if tracks.is_empty() {
        return;
    }
    let bytes = |tracks: &[Sampled]| {
        GROUP_BYTES + kept(tracks, ticks, steps).len() * (4 + 8 * tracks.len())
    };
    let cuts = (1..tracks.len()).step_by(tracks.len().div_ceil(6));
    let best = cuts
        .map(|cut| (bytes(&tracks[..cut]) + bytes(&tracks[cut..]), cut))
        .min();
    if let Some((_, cut)) = best.filter(|&(parted, _)| parted < bytes(tracks)) {
        split(&tracks[..cut], ticks, steps, groups);
        return split(&tracks[cut..], ticks, steps, groups);
    }
    let kept = kept(tracks, ticks, steps);
    let keys = |track: &Sampled| kept.iter().map(|&index| track.values[index]).collect();
    groups.push(Group {
        steps,
        times: kept.iter().map(|&index| ticks[index]).collect(),
        tracks: tracks
            .iter()
            .map(|track| (track.source.channel, keys(track)))
            .collect(),
    });
}
