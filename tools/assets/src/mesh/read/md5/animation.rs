//! `.md5anim`: a skeleton and one clip, with a key for each frame.

use std::collections::BTreeMap;
use std::path::Path;

use super::joints::{self, Link, Placement};
use super::tokens::Tokens;
use crate::mesh::error::Error;
use crate::mesh::read::draft::Draft;
use crate::mesh::read::text::{self, excerpt};
use crate::mesh::scene::{Channel, Clip, Interpolation, MAX_KEYS, Track, Trs};

/// The clip takes the file's name.
pub(in crate::mesh::read) fn read(
    path: &Path,
    bytes: &[u8],
    draft: &mut Draft,
) -> Result<(), Error> {
    let text = text::decode(bytes);
    let tokens = &mut Tokens::open(path, &text)?;
    let animation = Animation::parse(tokens)?;
    let links: Vec<_> = animation.joints.iter().map(|joint| &joint.link).collect();
    let rest = |joint: usize| animation.joints[joint].trs(animation.base[joint]);
    let (nodes, places) = joints::tree(tokens, &links, rest)?;
    let mut tracks = Vec::new();
    for (joint, node) in places.into_iter().enumerate() {
        tracks.extend(animation.tracks(tokens, joint, node)?);
    }
    let name = path.file_stem().unwrap_or_default().display().to_string();
    draft.scene.nodes = nodes;
    draft.scene.clips.push(Clip { name, tracks });
    Ok(())
}

#[derive(Default)]
struct Animation {
    frames_per_second: Option<f64>,
    joints: Vec<Joint>,
    /// For each joint, the numbers that no frame replaces.
    base: Vec<Placement>,
    /// By number.
    frames: BTreeMap<usize, Frame>,
}

struct Joint {
    link: Link,
    /// A bit for each number of its placement that the frames have.
    flags: usize,
    /// Where those start in a frame.
    start: usize,
}

struct Frame {
    numbers: Vec<f64>,
    line: usize,
}

impl Animation {
    fn parse(tokens: &mut Tokens) -> Result<Self, Error> {
        let mut animation = Self::default();
        let (mut frame_count, mut joint_count, mut component_count) = (None, None, None);
        while !tokens.is_at_end() {
            match &*tokens.keyword()? {
                "commandline" => _ = tokens.word()?,
                "numframes" => frame_count = tokens.count()?,
                "numjoints" => joint_count = tokens.count()?,
                "numanimatedcomponents" => component_count = tokens.count()?,
                "framerate" => animation.frames_per_second = Some(frame_rate(tokens)?),
                "hierarchy" => animation.joints = tokens.block(Joint::parse)?,
                "bounds" => _ = tokens.block(Tokens::word)?,
                "baseframe" => animation.base = tokens.block(Placement::parse)?,
                "frame" => animation.add_frame(tokens)?,
                other => return Err(tokens.unknown(other, "an .md5anim file")),
            }
        }
        let (joints, frames) = (animation.joints.len(), animation.frames.len());
        tokens.check(joint_count, joints, "joints")?;
        tokens.check(frame_count, frames, "frames")?;
        for (number, frame) in &animation.frames {
            let things = format!("numbers for frame {number}");
            tokens.check(component_count, frame.numbers.len(), &things)?;
        }
        let cause = if animation.base.len() != joints {
            let count = animation.base.len();
            format!("`baseframe` has {count} joints, but `hierarchy` has {joints}")
        } else if animation.frames_per_second.is_none() {
            "`frameRate` is missing".into()
        } else if frames == 0 {
            "it has no frames".into()
        } else if 2 * joints * frames > MAX_KEYS {
            format!("the clip has over {MAX_KEYS} keys: split it")
        } else {
            return Ok(animation);
        };
        Err(Error::in_file(tokens.file, cause))
    }

    fn add_frame(&mut self, tokens: &mut Tokens) -> Result<(), Error> {
        let (number, line) = (tokens.index()?, tokens.line);
        let numbers = tokens.block(Tokens::number)?;
        match self.frames.insert(number, Frame { numbers, line }) {
            Some(_) => Err(tokens.error_at(line, format!("there is already a frame {number}"))),
            None => Ok(()),
        }
    }

    /// Even a joint that stands still has tracks, since the base frame is not the bind pose.
    fn tracks(&self, tokens: &Tokens, joint: usize, node: usize) -> Result<[Track; 2], Error> {
        let (base, joint) = (self.base[joint], &self.joints[joint]);
        let first = self.frames.keys().next().copied().unwrap_or_default();
        let (mut times, mut keys) = (Vec::new(), Vec::new());
        for (number, frame) in &self.frames {
            let placement = joint.placement(base, frame).ok_or_else(|| {
                let name = excerpt(&joint.link.name);
                let cause = format!("the frame has too few numbers for joint `{name}`");
                tokens.error_at(frame.line, cause)
            })?;
            times.push((number - first) as f64 / self.frames_per_second.unwrap_or(1.0));
            keys.push(joint.trs(placement));
        }
        let track = |channel, value: fn(&Trs) -> [f64; 4]| Track {
            node,
            channel,
            interpolation: Interpolation::Linear,
            times: times.clone(),
            values: keys.iter().map(value).collect(),
            tangents: Vec::new(),
        };
        let translation = |key: &Trs| {
            let [x, y, z] = key.translation.0;
            [x, y, z, 0.0]
        };
        Ok([
            track(Channel::Translation, translation),
            track(Channel::Rotation, |key| key.rotation),
        ])
    }
}

fn frame_rate(tokens: &mut Tokens) -> Result<f64, Error> {
    let rate = tokens.number()?;
    if !(0.001..=1e6).contains(&rate) {
        return Err(tokens.error(format!("{rate} frames a second is not a frame rate")));
    }
    Ok(rate)
}

impl Joint {
    fn parse(tokens: &mut Tokens) -> Result<Self, Error> {
        let (link, flags) = (Link::parse(tokens)?, tokens.index()?);
        if flags >= 1 << 6 {
            return Err(tokens.error(format!("a joint's flags are from 0 to 63, not {flags}")));
        }
        // Some exporters write -1 for a joint that stands still.
        let start = match flags {
            0 => tokens.integer().map(|_| 0)?,
            _ => tokens.index()?,
        };
        Ok(Self { link, flags, start })
    }

    fn placement(&self, mut base: Placement, frame: &Frame) -> Option<Placement> {
        let mut numbers = frame.numbers.iter().skip(self.start);
        for bit in (0..6).filter(|bit| self.flags >> bit & 1 == 1) {
            base.0[bit] = *numbers.next()?;
        }
        Some(base)
    }

    fn trs(&self, placement: Placement) -> Trs {
        match self.link.parent {
            Some(_) => placement.trs(),
            None => placement.upright(),
        }
    }
}
