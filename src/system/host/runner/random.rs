//! A player who has no idea.

use crate::input::{Keys, Touch};

/// Mashes keys and drags the stylus, the same way for the same seed.
#[derive(Debug)]
pub struct RandomPlayer {
    state: u64,
    allowed: Keys,
    held: (Keys, Option<Touch>),
    frames_left: u64,
}

impl RandomPlayer {
    /// A player who leaves the keys `except` alone.
    pub fn new(seed: u64, except: Keys) -> Self {
        Self {
            state: seed,
            allowed: Keys::ALL - except,
            held: (Keys::NONE, None),
            frames_left: 0,
        }
    }

    /// What is held in the next frame.
    pub fn next_frame(&mut self) -> (Keys, Option<Touch>) {
        if self.frames_left == 0 {
            // Taps and long holds alike: only a hold takes a camera to the edge of its world.
            let longest = 1 << (self.random() % 10);
            self.frames_left = 1 + self.random() % longest;
            let keys = Keys::from_bits((self.random() & self.random()) as u16) & self.allowed;
            let [x, y, chance, ..] = self.random().to_le_bytes();
            self.held = (keys, (chance < 64).then_some(Touch { x, y: y % 192 }));
        }
        self.frames_left -= 1;
        let [dx, dy, ..] = self.random().to_le_bytes().map(|byte| (byte % 7) as i8 - 3);
        if let Some(Touch { x, y }) = &mut self.held.1 {
            *x = x.saturating_add_signed(dx);
            *y = y.saturating_add_signed(dy).min(191);
        }
        self.held
    }

    /// SplitMix64.
    fn random(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }
}
