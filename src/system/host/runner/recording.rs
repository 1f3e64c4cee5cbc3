//! What a player did, kept so that it can be played again.

use core::fmt::{self, Write};
use core::ops::Range;
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use crate::input::{Input, Keys, Touch};
use crate::reference::FileError;
use crate::reference::files::{read_lines, write_all};
use crate::system::host::script::{KEY_NAMES, Step};

const MAGIC: &str = "nds-gx recording";
const VERSION: &str = "1";

/// A day of play with the stylus never at rest.
const MAX_BYTES: usize = 128 << 20;

/// The keys and the stylus in each frame of a game, as `--record` saves them.
///
/// A frame is one call of [`System::input`](crate::system::System::input). So a recording gives
/// a program the same input on a PC and in melonDS, however long its loading takes on either.
///
/// ```
/// use nds_gx::input::Keys;
/// use nds_gx::system::Recording;
///
/// // let recording = Recording::load("tests/win.ndsrec")?;
/// let mut recording = Recording::new();
/// recording.push(Keys::NONE, None);
/// recording.push(Keys::A, None);
///
/// let jumps = recording.inputs().filter(|input| input.pressed(Keys::A));
/// assert_eq!(jumps.count(), 1);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[doc(alias("replay", "demo"))]
pub struct Recording {
    /// In order, and none for frames in which nothing is held.
    holds: Vec<Hold>,
    frames: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Hold {
    frames: Range<u32>,
    keys: Keys,
    touch: Option<Touch>,
}

impl Recording {
    /// A replay whose program reads no input for a minute will not end.
    #[doc(hidden)]
    pub const MAX_FRAMES_UNREAD: u32 = 3600;

    /// A recording of no frames.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of frames.
    pub fn frames(&self) -> u32 {
        self.frames
    }

    /// Adds a frame. A touch below the screen counts as one on its last row.
    ///
    /// # Panics
    ///
    /// After 2³² frames, which take over two years to play.
    pub fn push(&mut self, keys: Keys, touch: Option<Touch>) {
        let end = self.frames.checked_add(1).expect("the recording is full");
        let touch = touch.map(|Touch { x, y }| Touch { x, y: y.min(191) });
        self.hold(self.frames..end, keys, touch);
    }

    /// What is held in `frame`, counted from 0. Past the end, nothing is.
    pub fn get(&self, frame: u32) -> (Keys, Option<Touch>) {
        let index = self.holds.partition_point(|hold| hold.frames.end <= frame);
        let hold = self
            .holds
            .get(index)
            .filter(|hold| hold.frames.contains(&frame));
        hold.map_or((Keys::NONE, None), |hold| (hold.keys, hold.touch))
    }

    /// What each call of [`System::input`](crate::system::System::input) returns, in turn.
    pub fn inputs(&self) -> impl Iterator<Item = Input> {
        (0..self.frames).scan(Input::default(), |input, frame| {
            let (keys, touch) = self.get(frame);
            *input = input.next(keys, touch);
            Some(*input)
        })
    }

    /// Reads a file that `--record` or [`save`](Self::save) wrote.
    ///
    /// # Errors
    ///
    /// If the file is missing, malformed or cut short. The error names the line.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        let text = read_lines(path, MAX_BYTES)?.to_ascii_lowercase();
        let mut lines = (1..).zip(text.lines()).filter_map(|(number, line)| {
            let words: Vec<_> = line.split('#').next()?.split_whitespace().collect();
            (!words.is_empty()).then(|| (number, words.join(" ")))
        });
        let header = lines.next().unwrap_or_default().1;
        match header.strip_prefix(MAGIC).map(str::trim) {
            Some(VERSION) => {}
            Some(version) => {
                let cause = format!(
                    "the recording has version {version:.20}, and this nds-gx knows {VERSION}"
                );
                return Err(FileError::new(path, cause));
            }
            None => {
                let cause = format!("not a recording: those start with `{MAGIC} {VERSION}`");
                return Err(FileError::new(path, cause));
            }
        }

        let (mut recording, mut has_ended) = (Self::new(), false);
        for (number, line) in lines {
            let read = match line.strip_prefix("end ") {
                _ if has_ended => Err("nothing may follow the line `end`".into()),
                Some(frames) => recording.read_end(frames),
                None => recording.read_step(&line),
            };
            read.map_err(|cause| FileError::on_line(path, number, cause))?;
            has_ended = line.starts_with("end ");
        }
        if !has_ended {
            return Err(FileError::new(
                path,
                "the recording is cut short: it has no line `end FRAMES`",
            ));
        }
        Ok(recording)
    }

    /// Writes the recording as text, and creates its folder if need be.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. An earlier one is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let mut text = format!("{MAGIC} {VERSION}\n");
        for hold in &self.holds {
            writeln!(text, "{hold}").expect("a string takes any text");
        }
        writeln!(text, "end {}", self.frames).expect("a string takes any text");
        write_all(&[(path.as_ref().into(), text.into_bytes())])
    }

    /// What to say when a program has not read input for that long.
    #[doc(hidden)]
    pub fn describe_stall(&self, reads: u32) -> String {
        let frames = self.frames;
        format!(
            "the program has stopped reading input after {reads} of the recording's {frames} frames"
        )
    }

    fn read_step(&mut self, line: &str) -> Result<(), String> {
        let step = Step::parse(&line.replace(' ', "")).map_err(|error| error.to_string())?;
        let (first, last) = step.frames.into_inner();
        if first < self.frames {
            return Err(format!(
                "frame {first} is not after the frames of the line before"
            ));
        }
        let end = last.checked_add(1).ok_or("the last frame is too high")?;
        self.hold(first..end, step.keys, step.touch);
        Ok(())
    }

    fn read_end(&mut self, frames: &str) -> Result<(), String> {
        let enough = frames.parse().ok().filter(|&frames| frames >= self.frames);
        self.frames = enough.ok_or_else(|| {
            format!(
                "expected `end` and the number of frames, at least {}",
                self.frames
            )
        })?;
        Ok(())
    }

    fn hold(&mut self, frames: Range<u32>, keys: Keys, touch: Option<Touch>) {
        self.frames = frames.end;
        match self.holds.last_mut() {
            Some(last)
                if (last.frames.end, last.keys, last.touch) == (frames.start, keys, touch) =>
            {
                last.frames.end = frames.end;
            }
            _ if keys.is_empty() && touch.is_none() => {}
            _ => self.holds.push(Hold {
                frames,
                keys,
                touch,
            }),
        }
    }
}

/// As a step of a [`Script`](crate::system::Script).
impl fmt::Display for Hold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut held = vec![];
        for (bit, name) in KEY_NAMES.into_iter().enumerate() {
            if self.keys.contains(Keys::from_bits(1 << bit)) {
                held.push(name.to_string());
            }
        }
        held.extend(self.touch.map(|Touch { x, y }| format!("touch@{x}x{y}")));
        let (first, last, held) = (self.frames.start, self.frames.end - 1, held.join("+"));
        if first == last {
            write!(f, "{first}:{held}")
        } else {
            write!(f, "{first}-{last}:{held}")
        }
    }
}
