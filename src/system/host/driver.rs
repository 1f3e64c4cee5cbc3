//! Who supplies a program's input and sees its frames: the command line, or a test.

use std::boxed::Box;
use std::panic;
use std::sync::mpsc::Sender;

use super::Script;
use super::runner::{Recording, Runner};
use super::shown::{Screens, Shown};
use crate::input::{Keys, Touch};
use crate::reference::Reference;

#[derive(Debug)]
pub(super) enum Driver {
    CommandLine(std::boxed::Box<Runner>),
    /// A test that calls the program's functions itself.
    Test,
    /// A test that runs a whole program, and gets the screens from frame `first` to frame `last`.
    Playback {
        script: Script,
        first: u32,
        last: u32,
        screens: Sender<Screens>,
    },
    /// A test that runs a whole program to the end of a recording.
    Replay {
        recording: Recording,
        reads: u32,
        /// The frames displayed at the latest read.
        last_read: u32,
        end: Sender<(Screens, Reference)>,
    },
}

/// Unwinds out of a program that never returns.
pub(super) struct PlaybackEnded;

impl Driver {
    pub fn wants_commands(&self) -> bool {
        matches!(self, Self::CommandLine(runner) if runner.wants_commands())
    }

    pub fn input(&mut self, frames: u32) -> (Keys, Option<Touch>) {
        match self {
            Self::CommandLine(runner) => runner.input(),
            Self::Test => (Keys::NONE, None),
            Self::Playback { script, .. } => (script.keys(frames), script.touch(frames)),
            Self::Replay {
                recording,
                reads,
                last_read,
                ..
            } => {
                (*reads, *last_read) = (reads.saturating_add(1), frames);
                recording.get(*reads - 1)
            }
        }
    }

    pub fn frame_shown(&mut self, shown: &Shown<'_>) {
        match self {
            Self::CommandLine(runner) => runner.frame_shown(shown),
            Self::Test => {}
            Self::Playback {
                first,
                last,
                screens,
                ..
            } => {
                if shown.frames >= *first {
                    // The receiver outlives the program.
                    let _ = screens.send(shown.screens());
                }
                if shown.frames >= *last {
                    panic::resume_unwind(Box::new(PlaybackEnded));
                }
            }
            Self::Replay {
                recording,
                reads,
                last_read,
                end,
            } => {
                if *reads >= recording.frames() {
                    let _ = end.send((shown.screens(), shown.reference.clone()));
                    panic::resume_unwind(Box::new(PlaybackEnded));
                }
                let is_reading = shown.frames - *last_read < Recording::MAX_FRAMES_UNREAD;
                assert!(is_reading, "{}", recording.describe_stall(*reads));
            }
        }
    }
}
