//! A [`Setup`] as writes to the 2D engines, the capture unit and the VRAM banks.
//!
//! Only what changes is written, so that a program under libnds keeps the layers that it has.

use core::fmt;

use super::bitmap::{DIRECT_BITMAP, TWO_BITMAPS, WINDOW_0, set_unscaled};
use super::both_screens;
use super::registers::{self as reg, RW};
use super::{Banks, blanking, scan};
use crate::display::setup::{Capture, Layer, Mapping, Setup, Source, Stage};
use crate::display::{Bank, Fade, Lcd, Placement};
use crate::gx::registers::RegisterWords;

const PIXELS_IN_A_BANK: usize = 0x1_0000;

/// Bits of `DISPCNT`, and of the registers that choose layers.
const MODE: u32 = 7;
const LAYER_3D: u16 = 1;
const FIRST_BITMAP: u16 = 1 << 2;
const ALL_LAYERS: u16 = 0x3F;

/// The screens' state, once a program has asked for any. The code is reached through pointers, so
/// that only such a program carries it.
pub(super) struct Screens {
    pub stage: Stage,
    pub is_due: fn(&Stage) -> bool,
    /// Stands in for [`blanking::pass`].
    pub pass_vblank: fn(&mut Stage, &mut Option<RegisterWords>) -> bool,
    pub assert_free: fn(&Stage, Banks),
}

impl Screens {
    pub fn new() -> Self {
        Self {
            stage: Stage::new(main_lcd()),
            is_due: Stage::is_due,
            pass_vblank: |stage, settings| match stage.is_due() {
                true => blanking::pass_with(settings, || apply(stage)),
                false => blanking::pass(settings),
            },
            assert_free: |stage, banks| stage.wanted.assert_free(|bank| banks.contains(bank)),
        }
    }
}

impl fmt::Debug for Screens {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stage.fmt(f)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Screens {
    fn format(&self, f: defmt::Formatter) {
        defmt::write!(f, "Screens");
    }
}

/// Makes the wanted setup the shown one. It runs as V-blank begins, with interrupts off.
fn apply(stage: &mut Stage) {
    let (before, now) = (&stage.advance(), &stage.shown);
    if before.is_on_both_screens() != now.is_on_both_screens() {
        both_screens::set_up(now.is_on_both_screens());
    }
    for bank in Bank::LARGE {
        if before.mapping(bank) != now.mapping(bank) {
            // SAFETY: no Rust value lives in a bank that the display has claimed.
            unsafe { reg::VRAMCNT[bank as usize].write(bank_control(bank, now.mapping(bank))) };
        }
    }
    set_screens(before, now);
    if (before.layers, before.blend) != (now.layers, now.blend) {
        set_layers(before, now);
    }
    if before.left_half() != now.left_half() {
        set_left_half(before, now);
    }
    if let Some(capture) = now.capture {
        start_capture(capture);
    }
}

/// The pixels of a bank that is the CPU's or a layer's.
pub(super) fn pixels(bank: Bank, mapping: Mapping) -> &'static [RW<u16>] {
    let banks = match mapping {
        Mapping::MainLayer => reg::BG_VRAM.address(),
        _ => reg::LCDC_VRAM.address(),
    };
    let first = (banks + bank as usize * 2 * PIXELS_IN_A_BANK) as *const RW<u16>;
    // SAFETY: this is VRAM, and the cells are volatile.
    unsafe { core::slice::from_raw_parts(first, PIXELS_IN_A_BANK) }
}

fn bank_control(bank: Bank, mapping: Mapping) -> u8 {
    match mapping {
        Mapping::Off => 0,
        Mapping::Cpu => 0x80,
        Mapping::MainLayer => 0x81 | (bank as u8) << 3,
        Mapping::Texture { slot } => 0x83 | slot << 3,
        Mapping::SecondScreen => 0x84,
    }
}

fn set_screens(before: &Setup, now: &Setup) {
    const OUTPUT: u32 = 0xF << 16;
    let output = |setup: &Setup| match setup.shown_bank() {
        Some(bank) => 2 << 16 | (bank as u32) << 18,
        None => 1 << 16,
    };
    let fades = |setup: &Setup| {
        let main = setup.main_lcd();
        [setup.fade(main), setup.fade(main.other())].map(brightness)
    };
    // SAFETY: these registers only change what is shown.
    unsafe {
        if before.main_lcd() != now.main_lcd() {
            show_main_on(now.main_lcd());
        }
        if output(before) != output(now) {
            reg::DISPCNT.modify(|control| control & !OUTPUT | output(now));
        }
        if fades(before) != fades(now) {
            let [main, second] = fades(now);
            reg::MASTER_BRIGHT.write(main);
            reg::DB_MASTER_BRIGHT.write(second);
        }
        if before.scroll_3d() != now.scroll_3d() {
            reg::BGOFS[0].write(now.scroll_3d() as u32 & 0x1FF);
        }
    }
}

#[inline(always)]
pub(crate) fn show_main_on(lcd: Lcd) {
    let on_top = u16::from(lcd == Lcd::Top) << 15;
    // SAFETY: this only changes what is shown.
    unsafe { reg::POWCNT1.modify(|power| power & 0x7FFF | on_top) };
}

fn main_lcd() -> Lcd {
    match reg::POWCNT1.read() >> 15 {
        0 => Lcd::Bottom,
        _ => Lcd::Top,
    }
}

fn brightness(fade: Fade) -> u16 {
    match fade.toward_white() {
        0 => 0,
        up @ 1.. => 1 << 14 | up as u16,
        down => 2 << 14 | -down as u16,
    }
}

fn set_layers(before: &Setup, now: &Setup) {
    const ALPHA_BLENDING: u16 = 1 << 6;
    let (mut shown, mut blended) = (0, LAYER_3D);
    for (index, layer) in now.layers.iter().enumerate() {
        if let Some(layer) = layer {
            set_bitmap(index, layer);
            shown |= u16::from(layer.is_visible) * (FIRST_BITMAP << index);
            blended |= u16::from(layer.is_blended) * (FIRST_BITMAP << index);
        }
    }
    let ours = (0..2).filter(|&index| before.layers[index].or(now.layers[index]).is_some());
    let ours = ours.fold(0, |bits, index| bits | FIRST_BITMAP << index);
    let effect = match now.blends_3d() {
        true => ALL_LAYERS << 8 | ALPHA_BLENDING | blended,
        false => 0,
    };
    // SAFETY: these registers only change what is shown.
    unsafe {
        reg::DISPCNT.modify(|control| {
            control & !(MODE | u32::from(ours) << 8) | TWO_BITMAPS | u32::from(shown) << 8
        });
        // Between the layers in front, and those behind.
        reg::BGCNT[0].write(1);
        reg::BLDCNT.write(effect);
        reg::BLDALPHA.write(u16::from_le_bytes(now.blend.weights()));
    }
}

fn set_bitmap(index: usize, layer: &Layer) {
    const WRAPS: u16 = 1 << 13;
    let priority = match layer.placement {
        Placement::InFront => 0,
        Placement::Behind => 2,
    };
    let start_in_16_kib = 8 * layer.bank as u16;
    let control = DIRECT_BITMAP | WRAPS | start_in_16_kib << 8 | priority;
    // SAFETY: this only changes what is shown.
    unsafe { reg::BGCNT[2 + index].write(control) };
    set_unscaled(&reg::BG_AFFINE[index], layer.scroll);
}

/// Shows the picture of the first pass left of the seam, and everything else right of it.
fn set_left_half(before: &Setup, now: &Setup) {
    let bit = |(index, _)| FIRST_BITMAP << index;
    let switches = |half: Option<_>| half.map_or(0, |half| WINDOW_0 | u32::from(bit(half)) << 8);
    let (off, on) = (switches(before.left_half()), switches(now.left_half()));
    // SAFETY: these registers only change what is shown.
    unsafe {
        reg::DISPCNT.modify(|control| control & !off | on);
        if let Some(half @ (_, seam)) = now.left_half() {
            // A window cannot reach the right edge from the left one.
            let right = if seam < 256 { !bit(half) } else { bit(half) };
            reg::WIN0H.write(seam.min(255));
            reg::WIN0V.write(192);
            reg::WININ.write(bit(half));
            reg::WINOUT.write(right & ALL_LAYERS);
        }
    }
}

fn start_capture(Capture { bank, source }: Capture) {
    const BUSY: u32 = 1 << 31;
    const WHOLE_SCREEN: u32 = 3 << 20;
    const ONLY_3D: u32 = 1 << 24;
    const BLENDED: u32 = 2 << 29;
    let source = match source {
        Source::Screen | Source::BothHalves => WHOLE_SCREEN,
        Source::Blurred { kept } => {
            WHOLE_SCREEN | BLENDED | u32::from(kept) << 8 | u32::from(16 - kept)
        }
        Source::Scene(size) => ONLY_3D | (size as u32) << 20,
    };
    // The hardware clears the flag of the capture before at some time in this line.
    while reg::DISPCAPCNT.read() & BUSY != 0 && scan::line() == scan::VBLANK {}
    // SAFETY: the capture writes only to a bank that the display has claimed.
    unsafe { reg::DISPCAPCNT.write(BUSY | source | (bank as u32) << 16) };
}
