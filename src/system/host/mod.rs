//! [`System`] on a PC: the reference draws, and a script plays.

mod engine;
mod options;
mod output;
mod script;
mod video;

use core::cell::Cell;
use std::rc::Rc;
use std::{env, eprintln, println, process};

pub use engine::Engine;
pub use script::{Script, ScriptError};
pub(super) use video::Video;

use super::{Screen, System};
use crate::hw::TICKS_PER_FRAME;
use crate::input::{Input, Keys, Touch};
use options::{Options, USAGE};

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

pub(super) fn read_input(engine: &Engine) -> (Keys, Option<Touch>) {
    let (script, frame) = (&engine.options.input, engine.clock.frames.get());
    (script.keys(frame), script.touch(frame))
}

/// What [`entry!`](crate::entry) calls.
pub fn start(run: fn(System) -> !) -> ! {
    if env::args_os().any(|argument| argument == "--help" || argument == "-h") {
        println!("{USAGE}");
        process::exit(0);
    }
    let options = Options::parse(env::args_os().skip(1)).unwrap_or_else(|message| {
        eprintln!("error: {message}\n\n{USAGE}");
        process::exit(2)
    });
    let clock = Clock {
        frames: Rc::default(),
    };
    let video = Video::new();
    run(System {
        gpu: Engine::new(options, clock.clone(), video.clone()),
        screen: Screen::new(video),
        clock,
        input: Input::default(),
    })
}
