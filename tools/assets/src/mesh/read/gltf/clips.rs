//! glTF's animations. A fault costs a key or a track, and never the model.

use std::collections::HashSet;

use gltf::accessor::Dimensions;
use gltf::animation::{self, Property};
use gltf::json::validation::Checked;

use super::nodes::Places;
use super::reader::{Reader, name_or};
use crate::mesh::error::Error;
use crate::mesh::scene::{Channel, Clip, Interpolation, MAX_KEYS, Track, unit_quaternion};

/// Two keys at one time are a jump, which takes this many seconds.
const JUMP: f64 = 1e-6;

pub(super) fn read(reader: &mut Reader, places: &Places) {
    let (gltf, mut keys) = (&reader.document.gltf, 0);
    for (animation, json) in gltf.animations().zip(&gltf.as_json().animations) {
        let clip_place = format!("animations[{}]", animation.index());
        let (mut tracks, mut animated) = (Vec::new(), HashSet::new());
        for (at, (source, json)) in animation.channels().zip(&json.channels).enumerate() {
            let (place, node) = (
                format!("{clip_place}.channels[{at}]"),
                json.target.node.value(),
            );
            let channel = match json.target.path {
                Checked::Valid(Property::Translation) => Channel::Translation,
                Checked::Valid(Property::Rotation) => Channel::Rotation,
                Checked::Valid(Property::Scale) => Channel::Scale,
                // The mesh has had its warning.
                Checked::Valid(Property::MorphTargetWeights) => continue,
                Checked::Invalid => {
                    reader.warn(place, "it does not move a node: it is left out");
                    continue;
                }
            };
            let Some(&node) = places.get(&node) else {
                let count = gltf.nodes().len();
                if node >= count {
                    let cause = format!("index {node} is out of range: `nodes` has {count}");
                    reader.warn(place + ".target.node", cause + ": the track is left out");
                }
                continue;
            };
            if !animated.insert((node, channel)) {
                reader.warn(place, "an earlier channel has this target: it is left out");
                continue;
            }
            let sampler = source.sampler();
            keys += sampler.input().count();
            if keys > MAX_KEYS {
                let cause = format!("the clips have over {MAX_KEYS} keys: the rest are left out");
                return reader.warn(clip_place, cause);
            }
            match track(reader, &sampler, &place, node, channel) {
                Ok(track) => tracks.push(track),
                Err(error) => reader
                    .draft
                    .warn(format_args!("{error}: its track is left out")),
            }
        }
        let name = name_or(animation.name(), clip_place);
        reader.draft.scene.clips.push(Clip { name, tracks });
    }
}

fn track(
    reader: &mut Reader,
    sampler: &animation::Sampler,
    place: &str,
    node: usize,
    channel: Channel,
) -> Result<Track, Error> {
    let (interpolation, stride) = match sampler.interpolation() {
        animation::Interpolation::Step => (Interpolation::Step, 1),
        animation::Interpolation::Linear => (Interpolation::Linear, 1),
        animation::Interpolation::CubicSpline => (Interpolation::Cubic, 3),
    };
    let dimensions = match channel {
        Channel::Rotation => Dimensions::Vec4,
        Channel::Translation | Channel::Scale => Dimensions::Vec3,
    };
    let input = reader.array(&sampler.input(), &[Dimensions::Scalar])?;
    let output = reader.array(&sampler.output(), &[dimensions])?;
    if output.len() != input.len() * stride {
        let (values, times) = (output.len(), input.len());
        let cause = format!("it has {values} values for {times} times");
        return Err(reader.document.error(place, cause));
    }
    let key = |index: usize| {
        // A cubic key is its arriving slope, its value and its leaving slope.
        let part = |part: usize| output.get::<4>(index * stride + part.min(stride - 1));
        let ([time], mut value) = (input.get(index)?, part(1)?);
        if channel == Channel::Rotation {
            let no_rotation = || output.error(format!("key {index} is not a rotation"));
            value = unit_quaternion(value).ok_or_else(no_rotation)?;
        }
        Ok::<_, Error>((time, value, [part(0)?, part(2)?]))
    };
    if let Some(error) = (0..input.len()).find_map(|index| key(index).err()) {
        reader
            .draft
            .warn(format_args!("{error}: such keys of {place} are left out"));
    }
    let mut keys: Vec<_> = (0..input.len()).flat_map(key).collect();
    if keys.is_empty() {
        return Err(reader.document.error(place, "it has no keys"));
    }
    if let Some(pair) = keys.windows(2).find(|pair| pair[1].0 < pair[0].0) {
        let [before, time] = [pair[0].0 as f32, pair[1].0 as f32];
        let cause =
            format!("its keys are out of order, {time} s after {before} s: they are sorted");
        reader.warn(place, cause);
        keys.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    for index in 1..keys.len() {
        let before = keys[index - 1].0;
        if keys[index].0 <= before {
            keys[index].0 = (before + JUMP).next_up();
        }
    }
    let cubic = keys
        .iter()
        .filter(|_| interpolation == Interpolation::Cubic);
    Ok(Track {
        node,
        channel,
        interpolation,
        times: keys.iter().map(|key| key.0).collect(),
        values: keys.iter().map(|key| key.1).collect(),
        tangents: cubic.map(|key| key.2).collect(),
    })
}
