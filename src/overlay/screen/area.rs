//! Rectangles of pixels.

use crate::gx::{SCREEN_HEIGHT, SCREEN_WIDTH, Viewport};
use crate::overlay::brush::{Corners, packed};

/// A rectangle of pixels, measured from the top left of the screen. It may lie partly or wholly
/// off the screen. The tuple `(x, y, width, height)` converts to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Rect {
    /// The first column.
    pub x: i32,
    /// The first row.
    pub y: i32,
    /// The number of columns. With none or fewer, the rectangle is empty.
    pub width: i32,
    /// The number of rows, likewise.
    pub height: i32,
}

impl Rect {
    /// The whole screen.
    pub const SCREEN: Self = Self::new(0, 0, SCREEN_WIDTH as i32, SCREEN_HEIGHT as i32);

    /// A rectangle from its top left corner and its size.
    #[inline]
    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    /// Whether a pixel, such as the one that is touched, is in the rectangle.
    #[inline]
    pub const fn contains(&self, (x, y): (i32, i32)) -> bool {
        let Area {
            x: [left, right],
            y: [top, bottom],
        } = self.area();
        left <= x && x < right && top <= y && y < bottom
    }

    #[inline]
    pub(super) const fn area(&self) -> Area {
        Area {
            x: [self.x, self.x.saturating_add(self.width)],
            y: [self.y, self.y.saturating_add(self.height)],
        }
    }
}

impl From<(i32, i32, i32, i32)> for Rect {
    #[inline]
    fn from((x, y, width, height): (i32, i32, i32, i32)) -> Self {
        Self::new(x, y, width, height)
    }
}

/// A rectangle by its edges: on each axis, the first pixel and the one after the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Area {
    pub x: [i32; 2],
    pub y: [i32; 2],
}

impl Area {
    /// What this shares with `other`, unless that is nothing.
    #[inline]
    pub fn within(&self, other: &Self) -> Option<Self> {
        let x = [self.x[0].max(other.x[0]), self.x[1].min(other.x[1])];
        let y = [self.y[0].max(other.y[0]), self.y[1].min(other.y[1])];
        (x[0] < x[1] && y[0] < y[1]).then_some(Self { x, y })
    }
}

impl From<Viewport> for Area {
    #[inline]
    fn from(viewport: Viewport) -> Self {
        let [x, y] = [viewport.left(), viewport.top()].map(i32::from);
        let rect = Rect::new(x, y, viewport.width().into(), viewport.height().into());
        rect.area()
    }
}

/// An area of the screen by its packed corners, which tests both axes at once.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub(super) struct PackedArea([u32; 2]);

impl PackedArea {
    #[inline]
    pub fn new(area: &Area) -> Self {
        Self([0, 1].map(|end| packed(area.x[end], area.y[end])))
    }

    /// Whether a rectangle of pixels is wholly inside. Every coordinate must be within ±16,000.
    #[inline(always)]
    pub fn holds(self, pixels: &Corners) -> bool {
        let [least, most] = self.0;
        let gaps = pixels.first.wrapping_sub(least) | most.wrapping_sub(pixels.last);
        (gaps | gaps << 16) as i32 >= 0
    }
}
