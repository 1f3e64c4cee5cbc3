//! The screens' part of [`Hardware`].

use super::Hardware;
use super::compositor::{self, Screens};
use super::registers::RW;
use crate::display::setup::{Backend, PixelCell, Setup};
use crate::display::{Bank, Lcd, Video};

impl Hardware {
    /// Puts the 3D picture on `lcd`, and the second screen's on the other.
    ///
    /// Once a program has used [`display`](crate::display), this waits for the next frame, as
    /// everything there does.
    #[doc(alias("lcdMainOnTop", "lcdMainOnBottom"))]
    #[inline]
    pub fn show_on(&mut self, lcd: Lcd) {
        match &mut self.screens {
            Some(screens) => screens.stage.wanted.lcd = lcd,
            None => compositor::show_main_on(lcd),
        }
    }
}

impl Video for Hardware {}

impl Backend for Hardware {
    type Pixel = RW<u16>;

    fn setup(&mut self) -> &mut Setup {
        let screens = self.screens.get_or_insert_with(Screens::new);
        &mut screens.stage.wanted
    }

    fn holds_textures(&self, bank: Bank) -> bool {
        self.banks().contains(bank)
    }

    fn pixels(&self, bank: Bank) -> &[RW<u16>] {
        let screens = self.screens.as_ref();
        screens.map_or(&[], |screens| {
            compositor::pixels(bank, screens.stage.shown.mapping(bank))
        })
    }
}

impl PixelCell for RW<u16> {
    #[inline(always)]
    fn get(&self) -> u16 {
        self.read()
    }

    #[inline(always)]
    fn set(&self, bits: u16) {
        // SAFETY: these cells are only ever those of a bank that the display has claimed.
        unsafe { self.write(bits) }
    }
}
