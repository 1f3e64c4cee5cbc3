//! The pixel buffer, and what a clear leaves in it.

use alloc::vec::Vec;

use super::Setup;
use crate::gx::Memory;
use crate::reference::vram::Reader;
use crate::reference::{Image, Pixel};

/// The number of screen positions.
pub(super) const PIXELS: usize = Image::WIDTH * Image::HEIGHT;

const CLEAR_COLORS: u32 = 0x4_0000;
const CLEAR_DEPTHS: u32 = 0x6_0000;

/// What the engine remembers of one layer of one pixel.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Record {
    pub pixel: Pixel,
    pub depth: u32,
    pub opaque_id: u8,
    /// The ID of the latest translucent polygon; meaningless without `Flags::TRANSLUCENT`.
    pub translucent_id: u8,
    pub coverage: u8,
    pub flags: Flags,
}

/// A record's single bits, packed because the clear's speed depends on the record's size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Flags(u8);

impl Flags {
    /// Written by a back face.
    pub const BACK: Self = Self(1);
    /// Part of an opaque polygon's outline.
    pub const EDGE: Self = Self(2);
    pub const FOG: Self = Self(4);
    /// Written by a translucent pixel since the last opaque one.
    pub const TRANSLUCENT: Self = Self(8);

    #[inline]
    pub const fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    #[inline]
    pub const fn with(self, flag: Self, set: bool) -> Self {
        Self(if set {
            self.0 | flag.0
        } else {
            self.0 & !flag.0
        })
    }
}

/// A 15-bit clear depth as the depth buffer holds it.
pub(super) const fn widen_depth(depth: u16) -> u32 {
    (depth as u32 & 0x7FFF) << 9 | 0x1FF
}

/// The screen's records: the picture, then a second layer for what lies behind its outlines.
///
/// Only anti-aliasing can show the lower layer, so without that there is none.
#[derive(Debug)]
pub(super) struct Buffer(pub Vec<Record>);

impl Buffer {
    pub fn cleared(setup: &Setup, vram: &Reader) -> Self {
        let mut records = Vec::with_capacity(2 * PIXELS);
        // Copying rows is faster than storing records one by one.
        records.resize(Image::WIDTH, setup.clear);
        for _ in 1..Image::HEIGHT {
            records.extend_from_within(..Image::WIDTH);
        }
        if let Some([left, top]) = setup.clear_bitmap {
            for (index, record) in records.iter_mut().enumerate() {
                let [x, y] = (index as u16).to_le_bytes();
                let offset = 2 * u32::from(u16::from_le_bytes([
                    x.wrapping_add(left),
                    y.wrapping_add(top),
                ]));
                let color = vram.halfword(Memory::Texture, CLEAR_COLORS + offset);
                let depth = vram.halfword(Memory::Texture, CLEAR_DEPTHS + offset);
                record.pixel = Pixel::from_direct_color(color);
                record.depth = widen_depth(depth);
                record.flags = Flags::default().with(Flags::FOG, depth >> 15 != 0);
            }
        }
        if setup.anti_aliasing {
            records.resize(2 * PIXELS, Record::default());
        }
        Self(records)
    }

    /// The lower record, if the upper one is an outline through which it can show.
    #[inline(always)]
    pub fn behind_outline(&self, index: usize) -> Option<&Record> {
        self.0
            .get(PIXELS + index)
            .filter(|_| self.0[index].flags.has(Flags::EDGE))
    }
}
