//! Running a program from the command line: its input, its window, and what it leaves behind.

mod findings;
mod player;
mod random;
mod recorder;
mod recording;
mod request;
#[cfg_attr(not(window), path = "no_window.rs")]
mod window;

use core::fmt;
use std::path::Path;
use std::vec::Vec;
use std::{env, eprintln, println, process};

use findings::FindingsLog;
use player::Player;
use recorder::Recorder;
pub use recording::Recording;
use request::Request;
use window::Window;

use super::options::{Options, USAGE, numbered};
use super::shown::Shown;
use crate::input::{Keys, Touch};
use crate::reference::FileError;
use crate::reference::files::write_all;

/// What `ndsgx run` shares with this runner, so that both behave alike.
#[cfg(window)]
pub mod shared {
    pub use super::super::options::{numbered, parse_frame_range, parse_keys};
    pub use super::player::Player;
    pub use super::recorder::Recorder;
    pub use super::request::Request;
    pub use super::window::Window;
}

/// A window that is behind still looks for the findings that take a second rendering this often.
const FRAMES_BETWEEN_PIXEL_CHECKS: u32 = 30;

#[derive(Debug)]
pub(super) struct Runner {
    options: Options,
    player: Player,
    replay: Option<Recording>,
    recorder: Option<Recorder>,
    /// The calls of `System::input` so far.
    reads: u32,
    frames_unread: u32,
    window: Option<Window>,
    findings: FindingsLog,
}

impl Runner {
    /// Ends the process if the command line asks for help, or is wrong.
    pub fn from_command_line() -> Self {
        if env::args_os().any(|argument| argument == "--help" || argument == "-h") {
            println!("{USAGE}");
            process::exit(0);
        }
        let options = Options::parse(env::args_os().skip(1)).unwrap_or_else(|message| {
            eprintln!("error: {message}\n\n{USAGE}");
            process::exit(2)
        });
        let replay = options
            .replay
            .as_ref()
            .map(|path| or_exit(Recording::load(path)));
        let open = || or_exit(Window::open(&options.title, options.zoom));
        let mut player = Player::new(options.input.clone(), options.random_input, options.except);
        player.next_frame(None);
        Self {
            player,
            replay,
            recorder: options.record.as_deref().map(Recorder::new),
            reads: 0,
            frames_unread: 0,
            window: options.window.then(open),
            findings: FindingsLog::default(),
            options,
        }
    }

    /// Whether the engine should keep every command, for [`Shown::commands`].
    pub fn wants_commands(&self) -> bool {
        self.options.data.is_some()
    }

    /// Answers a call of `System::input`.
    pub fn input(&mut self) -> (Keys, Option<Touch>) {
        let (keys, touch) = match &self.replay {
            Some(replay) if self.reads < replay.frames() => replay.get(self.reads),
            _ => self.player.held,
        };
        (self.reads, self.frames_unread) = (self.reads.saturating_add(1), 0);
        if let Some(recorder) = &mut self.recorder {
            or_exit(recorder.push(keys, touch));
        }
        (keys, touch)
    }

    /// Called once for each displayed frame. After the last one, it ends the process.
    pub fn frame_shown(&mut self, shown: &Shown<'_>) {
        self.frames_unread = self.frames_unread.saturating_add(1);
        let outcome = self.goes_on_after(shown);
        if let Ok(true) = outcome {
            return self.player.next_frame(self.window.as_mut());
        }
        or_exit(self.finish(shown).and(outcome));
        if self.options.strict && !self.findings.is_empty() {
            or_exit(Err("the program has findings"))
        }
        if let Some(replay) = self.replay.as_ref().filter(|_| self.is_stalled()) {
            or_exit(Err(replay.describe_stall(self.reads)))
        }
        process::exit(0);
    }

    fn goes_on_after(&mut self, shown: &Shown<'_>) -> Result<bool, FileError> {
        let frame = shown.frames - 1;
        if self
            .options
            .capture
            .iter()
            .any(|range| range.contains(&frame))
        {
            write(
                &numbered(&self.options.screenshot, frame),
                shown.screens().to_png(),
            )?;
        }
        if self.options.strict {
            self.findings.print_new(shown.reference.findings());
        }
        let has_failed = self.options.strict && !self.findings.is_empty();
        Ok(!has_failed && !self.is_last(shown.frames) && self.attend_window(shown))
    }

    fn is_last(&self, frames: u32) -> bool {
        let options = &self.options;
        match (options.frames, &self.replay) {
            (Some(limit), _) => frames >= limit,
            _ if self.window.is_some() || frames < options.captured_frames() => false,
            (None, Some(replay)) => self.reads >= replay.frames() || self.is_stalled(),
            (None, None) => frames >= Options::DEFAULT_FRAMES,
        }
    }

    fn is_stalled(&self) -> bool {
        let waits_for_replay = self.options.frames.is_none() && self.window.is_none();
        let has_more = self
            .replay
            .as_ref()
            .is_some_and(|replay| self.reads < replay.frames());
        waits_for_replay && has_more && self.frames_unread >= Recording::MAX_FRAMES_UNREAD
    }

    /// Shows the frame, and returns whether the user wants another.
    fn attend_window(&mut self, shown: &Shown<'_>) -> bool {
        let Some(window) = &mut self.window else {
            return true;
        };
        window.show(shown.screens().to_rgba8().as_chunks().0);
        let hurries =
            window.is_behind() && !shown.frames.is_multiple_of(FRAMES_BETWEEN_PIXEL_CHECKS);
        self.findings.print_new(match hurries {
            true => shown.reference.command_findings(),
            false => shown.reference.findings(),
        });
        let picture = numbered(&self.options.screenshot, shown.frames - 1);
        loop {
            let saved = match window.wait() {
                Request::NextFrame => return true,
                Request::Quit => return false,
                Request::Screenshot => write(&picture, shown.screens().to_png()),
                Request::SaveFrame => save_scene(shown, &picture.with_extension("scene")),
            };
            if let Err(error) = saved {
                eprintln!("error: {error}");
            }
        }
    }

    fn finish(&mut self, shown: &Shown<'_>) -> Result<(), FileError> {
        if self.window.is_some() || self.options.strict {
            self.findings.print_new(shown.reference.findings());
        } else {
            // Printed only now, each can say how often it occurred.
            for finding in shown.reference.findings() {
                eprintln!("warning: {finding}");
            }
        }
        if let Some(recorder) = &mut self.recorder {
            recorder.finish()?;
        }
        if let Some(folder) = &self.options.scene {
            save_scene(shown, folder)?;
        }
        if let Some(path) = &self.options.data {
            let bytes = shown.commands.iter().flat_map(|word| word.to_le_bytes());
            write(path, bytes.collect())?;
        }
        write(&self.options.screenshot, shown.screens().to_png())
    }
}

fn save_scene(shown: &Shown<'_>, folder: &Path) -> Result<(), FileError> {
    shown.reference.save_scene(folder)?;
    eprintln!("Wrote {}", folder.display());
    Ok(())
}

fn write(path: &Path, bytes: Vec<u8>) -> Result<(), FileError> {
    write_all(&[(path.into(), bytes)])?;
    eprintln!("Wrote {}", path.display());
    Ok(())
}

fn or_exit<T>(result: Result<T, impl fmt::Display>) -> T {
    result.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        process::exit(1)
    })
}
