//! The 2D engine's arithmetic. docs/notes/screens.md has the formulas and their sources.

use core::cell::Cell;
use std::vec::Vec;

use crate::display::setup::{Layer, OPAQUE, PixelCell, Setup};
use crate::display::{Fade, Placement};
use crate::gx::{Rgb15, SCREEN_HEIGHT, SCREEN_WIDTH};
use crate::reference::{Image, Pixel};

type Banks = [Vec<Cell<u16>>; 4];

impl PixelCell for Cell<u16> {
    fn get(&self) -> u16 {
        self.get()
    }

    fn set(&self, bits: u16) {
        self.set(bits);
    }
}

/// A layer's pixel, with the 32nds of itself and of the one behind it that are shown.
type Weighted = (Pixel, [u32; 2]);

const UNBLENDED: [u32; 2] = [32, 0];

/// The main engine's 3D picture and layers, laid over black, row by row.
pub(super) fn main_picture(
    setup: &Setup,
    scene: &Image,
    banks: &Banks,
) -> impl Iterator<Item = Pixel> {
    let (left_half, blends_3d) = (setup.left_half(), setup.blends_3d());
    let scroll = isize::from(setup.scroll_3d());
    let placed = |placement| -> Vec<Layer> {
        let layers = setup.layers.into_iter().flatten();
        layers
            .filter(|layer| layer.is_visible && layer.placement == placement)
            .collect()
    };
    let (in_front, behind) = (placed(Placement::InFront), placed(Placement::Behind));

    (0..SCREEN_WIDTH * SCREEN_HEIGHT).map(move |index| {
        let (x, y) = (index % SCREEN_WIDTH, index / SCREEN_WIDTH);
        let bitmap = |layer: &Layer| -> Option<Weighted> {
            let [left, top] = layer.scroll.map(usize::from);
            let bits = banks[layer.bank as usize][(y + top) % 256 * 256 + (x + left) % 256].get();
            let blended = setup.blend.weights().map(|weight| 2 * u32::from(weight));
            let weights = if layer.is_blended { blended } else { UNBLENDED };
            (bits & OPAQUE != 0).then(|| (from_2d(bits), weights))
        };
        if let Some((layer, _)) = left_half.filter(|&(_, seam)| x < seam.into()) {
            return mix(setup.layers[layer].iter().filter_map(bitmap));
        }
        let column = x
            .checked_add_signed(scroll)
            .filter(|&column| column < SCREEN_WIDTH);
        let pixel = column.map(|column| scene.pixel(column, y));
        let polygon = pixel.filter(|pixel| pixel.alpha != 0).map(|pixel| {
            let alpha = u32::from(pixel.alpha);
            (
                pixel,
                if blends_3d {
                    [alpha + 1, 31 - alpha]
                } else {
                    UNBLENDED
                },
            )
        });
        let in_front = in_front.iter().filter_map(bitmap);
        mix(in_front
            .chain(polygon)
            .chain(behind.iter().filter_map(bitmap)))
    })
}

/// The hardware mixes the front two pixels of a stack, and never sees a third.
fn mix(mut stack: impl Iterator<Item = Weighted>) -> Pixel {
    let mut next = || stack.next().unwrap_or((from_2d(0), UNBLENDED));
    let ((front, [own, other]), (behind, _)) = (next(), next());
    opaque(front.zip(behind, |front, behind| {
        ((front * own + behind * other + 16) >> 5).min(63)
    }))
}

pub(super) fn faded(pixel: Pixel, fade: Fade) -> Pixel {
    let steps = u32::from(fade.toward_white().unsigned_abs());
    opaque(pixel.zip(pixel, |channel, _| match fade.toward_white() {
        0.. => channel + (((63 - channel) * steps) >> 4),
        _ => (channel * (16 - steps)) >> 4,
    }))
}

/// A new pixel of a bank, with `kept` sixteenths of the old one.
pub(super) fn blur(new: u16, old: u16, kept: u8) -> u16 {
    let kept = u16::from(kept);
    let channel = |shift: u16| {
        let [new, old] = [new, old].map(|bits| bits >> shift & 31);
        ((new * (16 - kept) + old * kept + 8) >> 4) << shift
    };
    OPAQUE | channel(0) | channel(5) | channel(10)
}

/// The 2D engines widen a channel by doubling it, so their white is 62 of 63.
pub(super) fn from_2d(bits: u16) -> Pixel {
    let [red, green, blue] = Rgb15::from_bits(bits).channels().map(|channel| 2 * channel);
    Pixel {
        red,
        green,
        blue,
        alpha: 31,
    }
}

pub(super) fn to_bank(pixel: Pixel) -> u16 {
    let color = Rgb15::saturating_new(pixel.red / 2, pixel.green / 2, pixel.blue / 2);
    color.to_bits() | if pixel.alpha == 0 { 0 } else { OPAQUE }
}

fn opaque(pixel: Pixel) -> Pixel {
    Pixel { alpha: 31, ..pixel }
}
