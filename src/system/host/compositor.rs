//! The 2D engines, the capture unit and the four large banks, standing in for the hardware.

use core::cell::Cell;
use core::fmt;
use std::vec;
use std::vec::Vec;

use super::layers::{blur, faded, from_2d, main_picture, to_bank};
use super::shown::Screens;
use crate::display::setup::{Capture, Mapping, Setup, Source, Stage, bank_of};
use crate::display::{Bank, Lcd};
use crate::gx::{Gpu, Memory, SCREEN_HEIGHT, SCREEN_WIDTH};
use crate::reference::{Image, Pixel, Reference};
use crate::rt::screen::TileMemory;

const PIXELS_IN_A_BANK: usize = 0x1_0000;

pub(super) struct Compositor {
    pub stage: Stage,
    /// As on the DS, `show_on` acts at once until the program has asked for anything else.
    is_in_use: bool,
    banks: [Vec<Cell<u16>>; 4],
    /// What is being written to a bank during this frame. The screen reads each pixel first.
    capture: Option<(Bank, Vec<u16>)>,
    second_screen: TileMemory,
}

impl Compositor {
    pub fn new(second_screen: TileMemory) -> Self {
        Self {
            stage: Stage::new(Lcd::Top),
            is_in_use: false,
            banks: Bank::LARGE.map(|_| vec![Cell::new(0); PIXELS_IN_A_BANK]),
            capture: None,
            second_screen,
        }
    }

    pub fn setup(&mut self) -> &mut Setup {
        self.is_in_use = true;
        &mut self.stage.wanted
    }

    pub fn show_on(&mut self, lcd: Lcd) {
        self.stage.wanted.lcd = lcd;
        if !self.is_in_use {
            self.stage.shown.lcd = lcd;
        }
    }

    pub fn pixels(&self, bank: Bank) -> &[Cell<u16>] {
        &self.banks[bank as usize]
    }

    /// Passes a V-blank: the last frame's capture is complete, and the wanted setup is shown.
    pub fn begin_frame(&mut self, reference: &mut Reference) {
        if let Some((bank, captured)) = self.capture.take() {
            let pairs = self.pixels(bank).iter().zip(captured);
            pairs.for_each(|(pixel, bits)| pixel.set(bits));
        }
        let before = self.stage.advance();
        self.move_textures(&before, reference);
        let capture = self.stage.shown.capture;
        self.capture = capture.map(|capture| (capture.bank, self.captured(capture, reference)));
    }

    /// The reference has its own texture memory, so a bank that enters it is copied there.
    fn move_textures(&self, before: &Setup, reference: &mut Reference) {
        let mut write = |slot: u8, words: Vec<u32>| {
            let offset = u32::from(slot) * 2 * PIXELS_IN_A_BANK as u32;
            let written = reference.write_vram(Memory::Texture, offset, &words);
            written.expect("texture memory has four slots");
        };
        let moves =
            Bank::LARGE.map(|bank| (bank, before.mapping(bank), self.stage.shown.mapping(bank)));
        let moves = moves.iter().filter(|(_, from, to)| from != to);
        for &(_, from, _) in moves.clone() {
            if let Mapping::Texture { slot } = from {
                write(slot, vec![0; PIXELS_IN_A_BANK / 2]);
            }
        }
        for &(bank, _, to) in moves {
            if let Mapping::Texture { slot } = to {
                let pairs = self.pixels(bank).as_chunks().0.iter();
                let word = |[low, high]: &[Cell<u16>; 2]| {
                    u32::from(low.get()) | u32::from(high.get()) << 16
                };
                write(slot, pairs.map(word).collect());
            }
        }
    }

    fn captured(&self, capture: Capture, reference: &Reference) -> Vec<u16> {
        let scene = reference.render();
        let screen = || main_picture(&self.stage.shown, &scene, &self.banks).map(to_bank);
        match capture.source {
            Source::Screen | Source::BothHalves => screen().collect(),
            Source::Blurred { kept } => {
                let pairs = screen().zip(self.pixels(capture.bank));
                pairs.map(|(new, old)| blur(new, old.get(), kept)).collect()
            }
            Source::Scene(size) => {
                let area = size.viewport();
                let rows = scene
                    .pixels()
                    .chunks(SCREEN_WIDTH)
                    .take(area.height().into());
                let pixels = rows.flat_map(|row| &row[..area.width().into()]);
                pixels.copied().map(to_bank).collect()
            }
        }
    }

    pub fn screens(&self, reference: &Reference) -> Screens {
        let setup = &self.stage.shown;
        let picture_in = |bank| -> Vec<Pixel> {
            let pixels = &self.pixels(bank)[..SCREEN_WIDTH * SCREEN_HEIGHT];
            pixels.iter().map(|pixel| from_2d(pixel.get())).collect()
        };
        let [top, bottom] = [Lcd::Top, Lcd::Bottom].map(|lcd| {
            let picture = match (lcd == setup.main_lcd(), setup.shown_bank()) {
                (true, Some(bank)) => picture_in(bank),
                (true, None) => main_picture(setup, &reference.render(), &self.banks).collect(),
                (false, _) if setup.is_on_both_screens() => picture_in(bank_of(lcd)),
                (false, _) => {
                    let colors = self.second_screen.pixels();
                    colors.map(|color| from_2d(color.to_bits())).collect()
                }
            };
            let pixels = picture.into_iter();
            Image::new(pixels.map(|pixel| faded(pixel, setup.fade(lcd))).collect())
        });
        Screens { top, bottom }
    }
}

impl fmt::Debug for Compositor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stage.fmt(f)
    }
}
