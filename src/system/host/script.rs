//! Scripted input, for runs without a player.

use core::{fmt, ops::RangeInclusive, str::FromStr};
use std::{string::String, vec::Vec};

use crate::input::{Keys, Touch};

/// Which keys are held, and where the screen is touched, in each frame.
///
/// The text is a list of `FRAME:WHAT` or `FIRST-LAST:WHAT`, separated by commas or white space.
/// Frames count from 0. `WHAT` is a key's name or `touch@XxY`, or several joined by `+`.
///
/// ```
/// use nds_gx::{input::Keys, system::Script};
///
/// let script: Script = "10:a, 20-80:up+r, 90-95:touch@128x96".parse()?;
/// assert_eq!(script.keys(20), Keys::UP | Keys::R);
/// assert_eq!(script.touch(90).map(|touch| touch.x), Some(128));
/// # Ok::<(), nds_gx::system::ScriptError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Script(Vec<Step>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Step {
    pub frames: RangeInclusive<u32>,
    pub keys: Keys,
    pub touch: Option<Touch>,
}

impl Step {
    pub fn parse(text: &str) -> Result<Self, ScriptError> {
        parse_step(&text.to_ascii_lowercase()).map_err(|expected| ScriptError {
            step: text.chars().take(200).collect(),
            expected,
        })
    }
}

/// In the order of their bits.
pub(super) const KEY_NAMES: [&str; 12] = [
    "a", "b", "select", "start", "right", "left", "up", "down", "r", "l", "x", "y",
];

impl Script {
    /// The keys held in `frame`, by any step.
    pub fn keys(&self, frame: u32) -> Keys {
        self.steps_at(frame)
            .fold(Keys::default(), |keys, step| keys | step.keys)
    }

    /// The touch in `frame`. Where steps overlap, the last one written counts.
    pub fn touch(&self, frame: u32) -> Option<Touch> {
        self.steps_at(frame).rev().find_map(|step| step.touch)
    }

    fn steps_at(&self, frame: u32) -> impl DoubleEndedIterator<Item = &Step> {
        self.0
            .iter()
            .filter(move |step| step.frames.contains(&frame))
    }
}

impl FromStr for Script {
    type Err = ScriptError;

    fn from_str(text: &str) -> Result<Self, ScriptError> {
        let steps = text
            .split(|c: char| c == ',' || c.is_whitespace())
            .filter(|step| !step.is_empty());
        steps.map(Step::parse).collect::<Result<_, _>>().map(Self)
    }
}

/// The error says what was expected.
fn parse_step(text: &str) -> Result<Step, &'static str> {
    let (frames, actions) = text.split_once(':').ok_or("FRAME:WHAT, such as 10:a")?;
    let mut step = Step {
        frames: parse_frames(frames).ok_or("a frame or a rising range before the colon")?,
        keys: Keys::default(),
        touch: None,
    };
    for action in actions.split('+') {
        if let Some(place) = action.strip_prefix("touch@") {
            let touch = parse_touch(place).ok_or("touch@XxY, with X below 256 and Y below 192")?;
            step.touch = Some(touch);
        } else {
            let bit = KEY_NAMES.iter().position(|&name| name == action);
            let bit =
                bit.ok_or("a, b, x, y, l, r, start, select, up, down, left, right or touch@XxY")?;
            step.keys |= Keys::from_bits(1 << bit);
        }
    }
    Ok(step)
}

pub(super) fn parse_frames(text: &str) -> Option<RangeInclusive<u32>> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    Some(first.trim().parse().ok()?..=last.trim().parse().ok()?).filter(|frames| !frames.is_empty())
}

fn parse_touch(text: &str) -> Option<Touch> {
    let (x, y) = text.split_once('x')?;
    let (x, y) = (x.parse().ok()?, y.parse().ok()?);
    (y < 192).then_some(Touch { x, y })
}

/// A step of a [`Script`] that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptError {
    step: String,
    expected: &'static str,
}

impl fmt::Display for ScriptError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { step, expected } = self;
        write!(f, "in the input step `{step}`: expected {expected}")
    }
}

impl core::error::Error for ScriptError {}

#[cfg(test)]
mod tests {
    use std::string::ToString;

    use super::*;

    #[test]
    fn steps_overlap_and_ranges_are_inclusive() {
        let text = "2-4:A+up,\r\n 4:y+touch@0x191\t4-5:touch@255x0,";
        let script: Script = text.parse().unwrap();
        assert_eq!(script.keys(1), Keys::default());
        assert_eq!(script.keys(2), Keys::A | Keys::UP);
        assert_eq!(script.keys(4), Keys::A | Keys::UP | Keys::Y);
        assert_eq!(script.keys(5), Keys::default());
        assert_eq!(script.touch(3), None);
        assert_eq!(script.touch(4), Some(Touch { x: 255, y: 0 }));
    }

    #[test]
    fn errors_name_the_step_and_what_was_expected() {
        for (step, expected) in [
            ("a", "FRAME:WHAT"),
            ("9-3:a", "rising range"),
            ("99999999999:a", "a frame"),
            ("1:jump", "start, select"),
            ("1:", "start, select"),
            ("1:touch@256x0", "below 256"),
            ("1:touch@0x192", "below 192"),
        ] {
            let message = step.parse::<Script>().unwrap_err().to_string();
            assert!(
                message.contains(step) && message.contains(expected),
                "{message}"
            );
        }
    }
}
