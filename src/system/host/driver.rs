//! Who supplies a program's input and sees its frames: the command line, or a test.

use std::boxed::Box;
use std::panic;
use std::sync::mpsc::Sender;

use super::Script;
use super::runner::Runner;
use super::shown::{Screens, Shown};
use crate::input::{Keys, Touch};

#[derive(Debug)]
pub(super) enum Driver {
    CommandLine(Runner),
    /// A test that calls the program's functions itself.
    Test,
    /// A test that runs a whole program, and gets the screens from frame `first` to frame `last`.
    Playback {
        script: Script,
        first: u32,
        last: u32,
        screens: Sender<Screens>,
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
            Self::CommandLine(runner) => runner.input(frames),
            Self::Test => (Keys::NONE, None),
            Self::Playback { script, .. } => (script.keys(frames), script.touch(frames)),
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
        }
    }
}
