//! A track's value between its keys, and the arithmetic of four numbers that it takes.

use crate::mesh::scene::{Channel, Interpolation, Track, unit_quaternion};

/// x, y, z and w. Only a rotation uses w.
pub(super) type Value = [f64; 4];

pub(super) const IDENTITY: Value = [0.0, 0.0, 0.0, 1.0];

/// As glTF defines it. Before the first key and after the last, a track holds still.
pub(super) fn sample(track: &Track, seconds: f64) -> Value {
    let next = track.times.partition_point(|&time| time <= seconds);
    let key = next.saturating_sub(1);
    if next == 0 || next == track.times.len() {
        return track.values[key];
    }
    let (from, to) = (track.values[key], track.values[next]);
    let span = track.times[next] - track.times[key];
    let t = (seconds - track.times[key]) / span;
    let is_rotation = track.channel == Channel::Rotation;
    let value = match track.interpolation {
        Interpolation::Step => from,
        Interpolation::Linear if is_rotation => slerp(from, to, t),
        Interpolation::Linear => lerp(from, to, t),
        Interpolation::Cubic => {
            let ([_, leaving], [arriving, _]) = (track.tangents[key], track.tangents[next]);
            let eased = lerp(from, to, t * t * (3.0 - 2.0 * t));
            let slope = |lane: usize| leaving[lane] * (1.0 - t) - arriving[lane] * t;
            std::array::from_fn(|lane| eased[lane] + span * t * (1.0 - t) * slope(lane))
        }
    };
    if is_rotation { unit(value) } else { value }
}

/// Values between which a track stays: its keys, and a cubic's Bézier control points.
pub(super) fn hull(track: &Track) -> impl Iterator<Item = Value> {
    let controls = (1..track.tangents.len()).flat_map(|next| {
        let third = (track.times[next] - track.times[next - 1]) / 3.0;
        [(next - 1, 1, third), (next, 0, -third)].map(|(key, side, seconds)| {
            std::array::from_fn(|lane| {
                track.values[key][lane] + track.tangents[key][side][lane] * seconds
            })
        })
    });
    track.values.iter().copied().chain(controls)
}

pub(super) fn lerp(from: Value, to: Value, share: f64) -> Value {
    std::array::from_fn(|lane| from[lane] + (to[lane] - from[lane]) * share)
}

pub(super) fn dot(a: Value, b: Value) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
}

pub(super) fn distance(a: Value, b: Value) -> f64 {
    let gap = [a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]];
    dot(gap, gap).sqrt()
}

pub(super) fn unit(rotation: Value) -> Value {
    unit_quaternion(rotation).unwrap_or(IDENTITY)
}

/// Of the two quaternions for a rotation, the one nearer to `other`.
pub(super) fn beside(rotation: Value, other: Value) -> Value {
    let sign = dot(rotation, other).signum();
    rotation.map(|part| part * sign)
}

pub(super) fn inverse([x, y, z, w]: Value) -> Value {
    [-x, -y, -z, w]
}

/// The rotation `first`, and then the other.
pub(super) fn then(first: Value, [x, y, z, w]: Value) -> Value {
    [[w, -z, y, x], [z, w, -x, y], [-y, x, w, z], [-x, -y, -z, w]].map(|row| dot(row, first))
}

fn slerp(from: Value, to: Value, share: f64) -> Value {
    let to = beside(to, from);
    let angle = dot(from, to).min(1.0).acos();
    if angle < 1e-4 {
        return lerp(from, to, share);
    }
    let [a, b] = [1.0 - share, share].map(|share| (share * angle).sin() / angle.sin());
    std::array::from_fn(|lane| from[lane] * a + to[lane] * b)
}
