//! The player of a headless run.

use nds_gx::input::{Keys, Touch};
use nds_gx::system::Script;

use super::Options;
use crate::emulator::Controls;

pub enum Player {
    Scripted(Script),
    Random(RandomPlayer),
}

impl Player {
    pub fn new(options: &Options) -> Self {
        match options.random_input {
            Some(seed) => Self::Random(RandomPlayer::new(
                seed,
                Keys::ALL - options.except.unwrap_or_default(),
            )),
            None => Self::Scripted(options.input.clone().unwrap_or_default()),
        }
    }

    /// Call this for each frame in turn.
    pub fn controls(&mut self, frame: u32) -> Controls {
        match self {
            Self::Scripted(script) => Controls {
                keys: script.keys(frame),
                touch: script.touch(frame),
            },
            Self::Random(random) => random.next_frame(),
        }
    }
}

/// Mashes keys and drags the stylus, the same way for the same seed.
pub struct RandomPlayer {
    state: u64,
    allowed: Keys,
    controls: Controls,
    frames_left: u64,
}

impl RandomPlayer {
    fn new(seed: u64, allowed: Keys) -> Self {
        Self {
            state: seed,
            allowed,
            controls: Controls::RELEASED,
            frames_left: 0,
        }
    }

    fn next_frame(&mut self) -> Controls {
        if self.frames_left == 0 {
            // Taps and long holds alike: only a hold takes a camera to the edge of its world.
            let longest = 1 << (self.random() % 10);
            self.frames_left = 1 + self.random() % longest;
            let keys = Keys::from_bits((self.random() & self.random()) as u16) & self.allowed;
            let [x, y, chance, ..] = self.random().to_le_bytes();
            let touch = (chance < 64).then_some(Touch { x, y: y % 192 });
            self.controls = Controls { keys, touch };
        }
        self.frames_left -= 1;
        let [dx, dy, ..] = self.random().to_le_bytes().map(|byte| (byte % 7) as i8 - 3);
        if let Some(Touch { x, y }) = &mut self.controls.touch {
            *x = x.saturating_add_signed(dx);
            *y = y.saturating_add_signed(dy).min(191);
        }
        self.controls
    }

    /// SplitMix64.
    fn random(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }
}
