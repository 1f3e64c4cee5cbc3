//! Where a program's input comes from.

use super::random::RandomPlayer;
use super::window::Window;
use crate::input::{Keys, Touch};
use crate::system::host::script::Script;

/// Whoever plays while no recording does. Its frames are those that the screens show.
#[derive(Debug)]
pub struct Player {
    script: Script,
    random: Option<RandomPlayer>,
    /// What is held in the current frame.
    pub held: (Keys, Option<Touch>),
    frame: u32,
}

impl Player {
    /// Follows `script`, or plays at random with the keys not in `except`.
    pub fn new(script: Script, seed: Option<u64>, except: Keys) -> Self {
        Self {
            script,
            random: seed.map(|seed| RandomPlayer::new(seed, except)),
            held: (Keys::NONE, None),
            frame: 0,
        }
    }

    /// Decides what to hold in the next frame, together with whoever is at `window`.
    pub fn next_frame(&mut self, window: Option<&mut Window>) {
        let (keys, touch) = match &mut self.random {
            Some(random) => random.next_frame(),
            None => (self.script.keys(self.frame), self.script.touch(self.frame)),
        };
        let (live_keys, live_touch) = window.map(Window::controls).unwrap_or_default();
        self.held = (keys | live_keys, live_touch.or(touch));
        self.frame = self.frame.wrapping_add(1);
    }
}
