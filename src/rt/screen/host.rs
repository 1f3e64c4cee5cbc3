//! The second screen's memory, and the picture that the 2D hardware would make of it.

use core::cell::RefCell;
use core::fmt;
use std::rc::Rc;

use super::layout::{BITMAP_MAP, MAP_ROW_WORDS, TEXT_MAP, TILE_WORDS, WORDS};
use crate::gx::{Rgb15, SCREEN_HEIGHT, SCREEN_WIDTH};

/// Shared between the `Screen`, which writes it, and the `Engine`, which saves its picture.
#[derive(Clone)]
pub(crate) struct TileMemory(Rc<RefCell<State>>);

struct State {
    words: [u32; WORDS],
    colors: [u16; 256],
    shows_bitmap: bool,
}

impl TileMemory {
    pub(crate) fn new() -> Self {
        Self(Rc::new(RefCell::new(State {
            words: [0; _],
            colors: [0; _],
            shows_bitmap: false,
        })))
    }

    pub(crate) fn show(&mut self, bitmap: bool) {
        self.0.borrow_mut().shows_bitmap = bitmap;
    }

    pub(crate) fn word(&self, index: usize) -> u32 {
        self.0.borrow().words[index]
    }

    pub(crate) fn set_word(&mut self, index: usize, value: u32) {
        self.0.borrow_mut().words[index] = value;
    }

    pub(crate) fn set_color(&mut self, index: usize, color: u16) {
        self.0.borrow_mut().colors[index] = color;
    }

    /// Row by row.
    pub(crate) fn pixels(&self) -> impl Iterator<Item = Rgb15> {
        let state = self.0.borrow();
        (0..SCREEN_WIDTH * SCREEN_HEIGHT).map(move |index| {
            let (x, y) = (index % SCREEN_WIDTH, index / SCREEN_WIDTH);
            let bitmap = || state.layer(BITMAP_MAP, x, y).filter(|_| state.shows_bitmap);
            let color = state.layer(TEXT_MAP, x, y).or_else(bitmap).unwrap_or(0);
            Rgb15::from_bits(state.colors[color])
        })
    }
}

impl State {
    /// The colour's index in the layer with this map, unless the layer is transparent there.
    fn layer(&self, map: usize, x: usize, y: usize) -> Option<usize> {
        let pair = self.words[map + y / 8 * MAP_ROW_WORDS + x / 16];
        let cell = (pair >> (x / 8 % 2 * 16)) as usize & 0xFFFF;
        let row = self.words[(cell & 0x3FF) * TILE_WORDS + y % 8];
        let ink = (row >> (x % 8 * 4)) as usize & 0xF;
        (ink != 0).then_some((cell >> 12) * 16 + ink)
    }
}

impl fmt::Debug for TileMemory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TileMemory").finish_non_exhaustive()
    }
}
