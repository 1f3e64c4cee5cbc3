//! The second 2D engine, showing a captured picture.
//!
//! It reaches bank C only as a layer, and bank D only as sprites. Both are set up once: whichever
//! bank is not mapped reads as transparent.

use super::bitmap::{DIRECT_BITMAP, TWO_BITMAPS, WINDOW_0, set_unscaled};
use super::registers as reg;

const LAYER_2_AND_SPRITES: u16 = 1 << 2 | 1 << 4;
const SPRITES_FROM_A_WIDE_BITMAP: u32 = 1 << 5;
const DISPLAY_ON: u32 = 1 << 16;
const SWITCHES: u32 = DISPLAY_ON
    | TWO_BITMAPS
    | SPRITES_FROM_A_WIDE_BITMAP
    | (LAYER_2_AND_SPRITES as u32) << 8
    | WINDOW_0;
/// The bits of `DB_DISPCNT` that change.
const TAKEN: u32 = SWITCHES | 3 << 16 | 0xFF;

/// Those bits as the program had them, which under libnds can be anything.
static mut BEFORE: u32 = 0;

/// Starts or stops showing it. Interrupts must be off.
pub(super) fn set_up(is_on: bool) {
    #[cfg(rt)]
    match is_on {
        true => super::text_bank::park(),
        false => super::text_bank::show(),
    }
    // SAFETY: these registers only change what is shown, and nothing else uses the static.
    unsafe {
        if !is_on {
            return reg::DB_DISPCNT.modify(|control| control & !TAKEN | BEFORE);
        }
        const POWER: u16 = 1 << 9;
        reg::POWCNT1.modify(|power| power | POWER);
        BEFORE = reg::DB_DISPCNT.read() & TAKEN;
        reg::DB_DISPCNT.modify(|control| control & !TAKEN | SWITCHES);
        reg::DB_BGCNT[2].write(DIRECT_BITMAP);
        // Everything is outside an empty window, which hides the text without switching it off.
        reg::DB_WIN0H.write(0);
        reg::DB_WIN0V.write(0);
        reg::DB_WININ.write(LAYER_2_AND_SPRITES);
        reg::DB_WINOUT.write(LAYER_2_AND_SPRITES);
        for (index, [place, picture]) in (0..).zip(reg::DB_OAM.iter()) {
            let attributes = sprite(index);
            place.write(attributes[0]);
            picture.write(attributes[1]);
        }
    }
    set_unscaled(&reg::DB_BG_AFFINE[0], [0, 0]);
}

/// Twelve bitmap sprites of 64×64 cover the screen. The others are hidden.
fn sprite(index: u32) -> [u32; 2] {
    const HIDDEN: u32 = 1 << 9;
    const BITMAP: u32 = 3 << 10;
    const LARGEST: u32 = 3 << 30;
    const OPAQUE: u32 = 15 << 12;
    let (x, y) = (index % 4 * 64, index / 4 * 64);
    match index {
        ..12 => [
            BITMAP | LARGEST | x << 16 | y,
            OPAQUE | (y / 8 * 32 + x / 8),
        ],
        _ => [HIDDEN, 0],
    }
}
