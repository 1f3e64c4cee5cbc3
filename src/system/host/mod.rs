//! [`System`] on a PC: the reference draws, and a script plays.

mod compositor;
mod driver;
mod engine;
mod layers;
mod options;
mod runner;
mod script;
mod shown;

use core::cell::Cell;
use core::convert::Infallible;
use core::ops::RangeInclusive;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::mpsc;
use std::vec::Vec;

pub use engine::Engine;
pub use runner::Recording;
#[cfg(window)]
pub use runner::shared;
pub use script::{Script, ScriptError};
pub use shown::Screens;

use super::{Screen, System};
use crate::hw::TICKS_PER_FRAME;
use crate::input::{Input, Keys, Touch};
use crate::reference::Reference;
use crate::rt::screen::TileMemory;
use driver::{Driver, PlaybackEnded};
use runner::Runner;

/// Counts ticks: there are [`TICKS_PER_FRAME`] in a frame.
///
/// On a PC time passes only between frames, so that every run draws the same pictures.
#[derive(Clone, Debug)]
pub struct Clock {
    frames: Rc<Cell<u32>>,
}

impl Clock {
    /// Ticks since start-up. The count wraps after 128 seconds, so use `wrapping_sub`.
    pub fn ticks(&self) -> u32 {
        self.frames.get().wrapping_mul(TICKS_PER_FRAME)
    }
}

pub(super) fn read_input(engine: &mut Engine) -> (Keys, Option<Touch>) {
    engine.read_input()
}

/// What [`entry!`](crate::entry) calls.
pub fn start(run: fn(System) -> !) -> ! {
    let driver = Driver::CommandLine(Runner::from_command_line().into());
    run(System::with_driver(driver))
}

/// For tests on a PC.
impl System {
    /// A console for a test. It reads no command line, and never ends the process.
    ///
    /// ```
    /// use nds_gx::prelude::*;
    ///
    /// let mut ds = System::simulated();
    /// ds.set_input(Keys::A, None);
    /// if ds.input().pressed(Keys::A) {
    ///     ds.screen.print("Jump!");
    /// }
    /// ds.gpu.draw(|_| {});
    /// assert_ne!(ds.screens().bottom, ds.screens().top);
    /// ds.gpu.reference().assert_no_findings();
    /// ```
    pub fn simulated() -> Self {
        Self::with_driver(Driver::Test)
    }

    /// Runs a whole program with `input`, and returns what the screens show in each of `frames`.
    /// The first displayed frame is number 1, as for the option `--frames`.
    ///
    /// The program is ended by unwinding, so this needs Cargo's default of `panic = "unwind"`.
    ///
    /// ```
    /// use nds_gx::prelude::*;
    ///
    /// fn run(mut ds: System) -> ! {
    ///     loop {
    ///         if ds.input().pressed(Keys::A) {
    ///             ds.screen.print("Jump!");
    ///         }
    ///         ds.gpu.draw(|_| {});
    ///     }
    /// }
    ///
    /// let shown = System::play(run, &"10:a".parse()?, 10..=11);
    /// assert_ne!(shown[0].bottom, shown[1].bottom);
    /// # Ok::<(), nds_gx::system::ScriptError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the program does, or if `frames` starts at 0.
    #[track_caller]
    pub fn play(run: fn(Self) -> !, input: &Script, frames: RangeInclusive<u32>) -> Vec<Screens> {
        let (first, last) = frames.into_inner();
        assert!(first > 0, "the first displayed frame is number 1");
        let (screens, received) = mpsc::channel();
        let driver = Driver::Playback {
            script: input.clone(),
            first,
            last,
            screens,
        };
        Self::run_until_ended(run, driver);
        received.try_iter().collect()
    }

    /// Runs a whole program with the input of a recording, as [`play`](Self::play) does with a
    /// script. Returns the screens of its last frame, and the engine with its findings.
    ///
    /// # Panics
    ///
    /// If the program does, or if it reads no input for a minute before the recording has ended.
    pub fn replay(run: fn(Self) -> !, recording: &Recording) -> (Screens, Reference) {
        let (end, received) = mpsc::channel();
        let driver = Driver::Replay {
            recording: recording.clone(),
            reads: 0,
            last_read: 0,
            end,
        };
        Self::run_until_ended(run, driver);
        received.recv().expect("a replay sends its end")
    }

    fn run_until_ended(run: fn(Self) -> !, driver: Driver) {
        let system = Self::with_driver(driver);
        let Err(cause) = panic::catch_unwind(AssertUnwindSafe(|| -> Infallible { run(system) }));
        if !cause.is::<PlaybackEnded>() {
            panic::resume_unwind(cause);
        }
    }

    /// Holds `keys` and the stylus down, for every later call of [`input`](Self::input).
    pub fn set_input(&mut self, keys: Keys, touch: Option<Touch>) {
        self.gpu.held = Some((keys, touch));
    }

    /// What both screens show now.
    pub fn screens(&self) -> Screens {
        self.gpu.screens()
    }

    fn with_driver(driver: Driver) -> Self {
        let clock = Clock {
            frames: Rc::default(),
        };
        let memory = TileMemory::new();
        Self {
            gpu: Engine::new(driver, clock.clone(), memory.clone()),
            screen: Screen::new(memory),
            clock,
            input: Input::default(),
        }
    }
}
