//! Gives each quad a depth that puts it over those before it.
//!
//! The hardware draws opaque polygons in an order of its own, so only depth can stack them. An
//! overlay has a range of depth steps at one end of the buffer, and uses them from far to near.
//! docs/notes/overlays.md derives the numbers.

use super::area::Area;
use super::grid::Grid;
use crate::gx::DepthMode;

use crate::gx::layers::Layers;
use crate::math::Mat4;
use crate::overlay::brush::{Corners, packed};

/// In Z mode w is fixed, at a value that makes a pixel and a depth step whole numbers.
const FIXED_W: i32 = 3 << 14;
/// In W mode, the least w at which every column has an x of its own.
const LEAST_W: u32 = 128;
/// Behind the scene in W mode, a unit of the vertices is this much of w.
const DISTANT_SCALE: i32 = 8192;

/// One end of the depth buffer, in one depth mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Range {
    FrontZ,
    BehindZ,
    FrontW,
    BehindW,
}

impl Range {
    #[inline]
    pub fn new(is_front: bool, mode: DepthMode) -> Self {
        match (is_front, mode) {
            (true, DepthMode::Z) => Self::FrontZ,
            (false, DepthMode::Z) => Self::BehindZ,
            (true, DepthMode::W) => Self::FrontW,
            (false, DepthMode::W) => Self::BehindW,
        }
    }

    /// The steps that a frame has by default, and at most.
    const fn steps(self) -> [u16; 2] {
        match self {
            // One for each quad that vertex RAM holds.
            Self::FrontZ => [1536, 2048],
            Self::BehindZ => [2047; 2],
            // Up to a w of 0.1, and of 1.
            Self::FrontW => [148, 608],
            Self::BehindW => [480; 2],
        }
    }

    /// The steps that the frame's earlier overlays have left.
    #[inline]
    pub fn free(self, layers: &Layers) -> u16 {
        let [default, most] = self.steps();
        match self {
            Self::FrontZ | Self::FrontW => layers.front_free.unwrap_or(default).min(most),
            Self::BehindZ | Self::BehindW => most.saturating_sub(layers.behind_taken),
        }
    }

    #[inline]
    pub fn set_free(self, layers: &mut Layers, free: u16) {
        match self {
            Self::FrontZ | Self::FrontW => layers.front_free = Some(free),
            Self::BehindZ | Self::BehindW => layers.behind_taken = self.steps()[1] - free,
        }
    }

    /// The projection for vertices from [`Slot`].
    pub fn projection(self) -> &'static Mat4 {
        const ONE: i32 = 1 << 12;
        const fn fixed_w(z_of_step_0: i32) -> Mat4 {
            let [x, y, z] = [FIXED_W / 128, -FIXED_W / 96, FIXED_W >> 14];
            #[rustfmt::skip]
            let elements = [
                x * ONE, 0, 0, 0,
                0, y * ONE, 0, 0,
                0, 0, z * ONE, 0,
                -FIXED_W, FIXED_W, z_of_step_0, FIXED_W,
            ];
            Mat4::from_bits(elements)
        }
        const fn varying_w(scale: i32) -> Mat4 {
            let s = scale * ONE;
            Mat4::from_bits([s, 0, 0, 0, 0, -s, 0, 0, -s, s, 0, s, 0, 0, 0, 0])
        }
        match self {
            Self::FrontZ => const { &fixed_w(3 - FIXED_W) },
            Self::BehindZ => const { &fixed_w(FIXED_W - 3 * Self::BehindZ.steps()[1] as i32) },
            Self::FrontW => const { &varying_w(1) },
            Self::BehindW => const { &varying_w(DISTANT_SCALE) },
        }
    }

    /// Step 0 is the nearest. In W mode, only a w for which the hardware interpolates linearly
    /// will do: any other could miss a texel.
    #[inline]
    fn slot(self, step: u32) -> Slot {
        let w = match self {
            Self::FrontZ | Self::BehindZ => return Slot::in_pixels(step),
            Self::FrontW if step < LEAST_W => LEAST_W + step,
            Self::FrontW => 2 * LEAST_W + 8 * (step - LEAST_W),
            Self::BehindW => LEAST_W + 4 * step,
        };
        Slot {
            z: w,
            scale: Some([w << 9, (w << 11) / 3]),
        }
    }
}

/// Keeps later backdrops in front of a sky, which has the last Z step, or a w over 1,024.
pub(in crate::overlay) fn reserve_for_sky(layers: &mut Layers, mode: DepthMode) {
    let range = Range::new(false, mode);
    let nearer = match mode {
        DepthMode::Z => range.steps()[1] - 1,
        DepthMode::W => 97,
    };
    range.set_free(layers, range.free(layers).min(nearer));
}

/// A depth step, and how to write vertices at it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// The vertices' z.
    pub z: u32,
    /// Their units to a pixel, across and down, with 16 fraction bits. `None` for exactly one.
    scale: Option<[u32; 2]>,
}

impl Slot {
    #[inline(always)]
    pub const fn in_pixels(z: u32) -> Self {
        Self { z, scale: None }
    }

    /// The vertex word for a packed point on the screen. It is rounded up, as the hardware will
    /// round down.
    #[inline(always)]
    pub fn vertex(&self, point: u32) -> u32 {
        let Some([across, down]) = self.scale else {
            return point;
        };
        ((point & 0xFFFF) * across + 0xFFFF) >> 16 | ((point >> 16) * down + 0xFFFF) & 0xFFFF_0000
    }

    /// The vertex words for a rectangle of pixels on the screen.
    #[inline(always)]
    pub fn rectangle(&self, pixels: &Corners) -> [u32; 4] {
        match self.scale {
            None => pixels.all(),
            Some(_) => Corners::new(self.vertex(pixels.first), self.vertex(pixels.last)).all(),
        }
    }

    /// The corners `center` + `a`, + `b`, − `a` and − `b`, which may be off the screen.
    #[inline(always)]
    pub fn parallelogram(&self, center: [i32; 2], a: [i32; 2], b: [i32; 2]) -> [u32; 4] {
        // Scaling the corners one by one could make a thin quad cross itself.
        let [[x, y], [ax, ay], [bx, by]] = match self.scale {
            None => [center, a, b],
            Some(scale) => [center, a, b].map(|point| {
                [0, 1].map(|axis| {
                    let scaled = (i64::from(point[axis]) * i64::from(scale[axis]) + 0xFFFF) >> 16;
                    scaled.clamp(-0x3FFF, 0x3FFF) as i32
                })
            }),
        };
        // While its sign bit is flipped, a negative x does not borrow from y.
        const SIGN: u32 = 0x8000;
        let (middle, a, b) = (
            packed(x, y).wrapping_add(SIGN),
            packed(ax, ay),
            packed(bx, by),
        );
        [
            middle.wrapping_add(a) ^ SIGN,
            middle.wrapping_add(b) ^ SIGN,
            middle.wrapping_sub(a) ^ SIGN,
            middle.wrapping_sub(b) ^ SIGN,
        ]
    }
}

/// Hands out one overlay's steps.
#[derive(Debug)]
pub(super) struct Depths {
    range: Range,
    /// The nearest step in use. Those below it are free. It goes on below zero when they run out.
    nearest: i32,
    nearest_in_cell: Grid<u16>,
}

impl Depths {
    #[inline(always)]
    pub fn new(range: Range, free: u16) -> Self {
        Self {
            range,
            nearest: free.into(),
            nearest_in_cell: Grid::new(free),
        }
    }

    /// Whether there are steps enough for every quad to have its own, wherever it is.
    #[inline(always)]
    pub fn are_plenty(&self) -> bool {
        self.range == Range::FrontZ
    }

    /// The next step, where they [are plenty](Self::are_plenty).
    #[inline(always)]
    pub fn next(&mut self) -> Slot {
        self.nearest -= 1;
        Slot::in_pixels(self.nearest.max(0) as u32)
    }

    /// A step nearer than all that `area` may overlap.
    #[inline]
    pub fn claim(&mut self, area: &Area) -> Slot {
        if self.are_plenty() {
            return self.next();
        }
        let mut under = u16::MAX;
        let cells = &mut self.nearest_in_cell;
        cells.visit(area, |step| under = under.min(*step));
        let step = under.saturating_sub(1);
        cells.visit(area, |cell| *cell = step);
        self.nearest = self.nearest.min(step.into());
        self.range.slot(step.into())
    }

    #[inline]
    pub fn free(&self) -> u16 {
        self.nearest.max(0) as u16
    }
}
