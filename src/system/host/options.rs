//! The command line of a program that runs on a PC. The names are those of `ndsgx run`.

use core::ops::RangeInclusive;
use core::str::FromStr;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::string::{String, ToString};
use std::vec::Vec;
use std::{env, format};

use super::script::{Script, Step, parse_frames};
use crate::input::Keys;

pub(super) const USAGE: &str = "\
Draws this program's frames with the software reference, and saves the last one.

Options:
  --window             Play in a window; this needs the feature `window` of nds-gx
  --zoom N             The window's size at first, from 1 to 8 [default: 2]
  --frames N           Stop after this many frames [default: 300, without a window or a replay]
  --input SCRIPT       Keys and touches by frame, such as 10:a,20-80:up+r,90:touch@128x96
  --random-input SEED  Press keys and touch the screen at random
  --except KEYS        Keys that --random-input leaves alone, such as a+select
  --record FILE        Save what is played
  --replay FILE        Play a recording, and without a window stop at its end
  --strict             Fail at the first finding
  --screenshot PNG     Where to save both screens [default: beside the executable]
  --capture FRAMES     Also save these frames beside the screenshot, such as 10,20-29
  --scene DIR          Also save the last frame as a scene folder, for `ndsgx inspect`
  --data FILE          Save every geometry command, as the feature `trace` does on the DS";

#[derive(Debug, Default)]
pub(super) struct Options {
    pub title: String,
    pub window: bool,
    pub zoom: usize,
    pub frames: Option<u32>,
    pub input: Script,
    pub random_input: Option<u64>,
    pub except: Keys,
    pub record: Option<PathBuf>,
    pub replay: Option<PathBuf>,
    pub strict: bool,
    pub screenshot: PathBuf,
    pub capture: Vec<RangeInclusive<u32>>,
    pub scene: Option<PathBuf>,
    pub data: Option<PathBuf>,
}

impl Options {
    pub const DEFAULT_FRAMES: u32 = 300;

    pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Self, String> {
        let program = env::current_exe().unwrap_or_else(|_| "screenshot".into());
        let mut options = Self {
            title: program
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            zoom: 2,
            screenshot: program.with_extension("png"),
            ..Self::default()
        };
        while let Some(argument) = arguments.next() {
            let text = argument.to_str();
            match (text, text.and_then(|text| text.split_once('='))) {
                (Some("--window"), _) => options.window = true,
                (Some("--strict"), _) => options.strict = true,
                (_, Some((name, value))) => options.set(name, Some(value.into()))?,
                (_, None) => options.set(&argument.to_string_lossy(), arguments.next())?,
            }
        }
        options.check()?;
        Ok(options)
    }

    /// How many frames it takes to reach the last of those to capture.
    pub fn captured_frames(&self) -> u32 {
        let ends = self
            .capture
            .iter()
            .map(|range| range.end().saturating_add(1));
        ends.max().unwrap_or(0)
    }

    fn set(&mut self, name: &str, value: Option<OsString>) -> Result<(), String> {
        let value = value.ok_or_else(|| format!("{name} needs a value"));
        let text = value
            .clone()
            .map(|value| value.to_string_lossy().into_owned());
        let explain = |expected: &str| format!("{name}: {expected}");
        match name {
            "--zoom" => self.zoom = number(name, &text?, 1..=8, "from 1 to 8")?,
            "--frames" => self.frames = Some(number(name, &text?, 1..=u32::MAX, "from 1 up")?),
            "--input" => self.input = text?.parse::<Script>().map_err(|error| error.to_string())?,
            "--random-input" => {
                self.random_input = Some(number(name, &text?, 0..=u64::MAX, "from 0 up")?);
            }
            "--except" => self.except = parse_keys(&text?).map_err(explain)?,
            "--record" => self.record = Some(value?.into()),
            "--replay" => self.replay = Some(value?.into()),
            "--screenshot" => self.screenshot = value?.into(),
            "--capture" => {
                for range in text?.split(',') {
                    self.capture
                        .push(parse_frame_range(range).map_err(explain)?);
                }
            }
            "--scene" => self.scene = Some(value?.into()),
            "--data" => self.data = Some(value?.into()),
            _ => return Err(format!("there is no option `{name}`")),
        }
        Ok(())
    }

    fn check(&self) -> Result<(), String> {
        let players = [
            self.input != Script::default(),
            self.random_input.is_some(),
            self.replay.is_some(),
        ];
        let captured = self.captured_frames();
        Err(if players.into_iter().filter(|&plays| plays).count() > 1 {
            "only one of --input, --random-input and --replay can play".into()
        } else if !self.except.is_empty() && self.random_input.is_none() {
            "--except needs --random-input".into()
        } else if let Some(frames) = self.frames.filter(|&frames| frames < captured) {
            format!(
                "cannot capture frame {} of {frames}: frames count from 0",
                captured - 1
            )
        } else if let (Some(record), Some(replay)) = (&self.record, &self.replay)
            && record
                .canonicalize()
                .is_ok_and(|file| replay.canonicalize().is_ok_and(|other| file == other))
        {
            "--record would replace the file that --replay plays".into()
        } else {
            return Ok(());
        })
    }
}

fn number<T: FromStr + PartialOrd>(
    name: &str,
    text: &str,
    range: RangeInclusive<T>,
    in_words: &str,
) -> Result<T, String> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("{name} needs a number {in_words}, not `{text}`"))
}

/// Reads keys joined by `+`. The error says what was expected.
pub fn parse_keys(text: &str) -> Result<Keys, &'static str> {
    let keys = Step::parse(&format!("0:{text}")).map(|step| step.keys);
    keys.ok()
        .filter(|keys| !keys.is_empty())
        .ok_or("expected keys joined by +, such as a+select")
}

/// Reads a frame or a range of them. The error says what was expected.
pub fn parse_frame_range(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    parse_frames(text).ok_or("expected FRAME or FIRST-LAST, such as 10 or 20-29")
}

/// Where the picture of one frame goes: beside the screenshot.
pub fn numbered(screenshot: &Path, frame: u32) -> PathBuf {
    let stem = screenshot.file_stem().unwrap_or_default().to_string_lossy();
    screenshot.with_file_name(format!("{stem}-{frame:05}.png"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Options, String> {
        Options::parse(line.split(' ').map(OsString::from))
    }

    #[test]
    fn values_follow_a_space_or_an_equals_sign() {
        let options = parse("--frames=7 --input 3:b --screenshot a=b.png --scene=c=d").unwrap();
        assert_eq!((options.frames, options.input.keys(3)), (Some(7), Keys::B));
        assert_eq!(options.screenshot, PathBuf::from("a=b.png"));
        assert_eq!(options.scene, Some("c=d".into()));
    }

    #[test]
    fn errors_name_the_cause() {
        for (line, cause) in [
            ("--frames", "--frames needs a value"),
            ("--frames 0", "not `0`"),
            ("--frames -1", "not `-1`"),
            ("--input 1:z", "`1:z`"),
            ("--zoom 9", "from 1 to 8"),
            ("--capture 9-3", "FIRST-LAST"),
            ("--capture 1,5 --frames 5", "frame 5 of 5"),
            ("--random-input 1 --replay a", "only one"),
            ("--except a", "needs --random-input"),
            ("--fast", "no option `--fast`"),
        ] {
            assert!(parse(line).unwrap_err().contains(cause), "{line}");
        }
    }
}
