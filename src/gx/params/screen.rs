//! The viewport, and how a frame is handed over.

use crate::gx::bits::{choice, word};
use crate::gx::{SCREEN_HEIGHT, SCREEN_WIDTH};

const LAST_ROW: u8 = SCREEN_HEIGHT as u8 - 1;

/// The rectangle of the screen that the view volume fills.
///
/// It is measured in pixels from the top left, like the touch screen. libnds' `glViewport`
/// measures from the bottom.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
pub struct Viewport(u32);

impl Viewport {
    /// The whole screen.
    pub const FULL: Self = Self::new(0, 0, SCREEN_WIDTH as u16, SCREEN_HEIGHT as u16);

    /// A viewport from its top left corner and its size.
    ///
    /// # Panics
    ///
    /// If it is empty or leaves the screen. In a constant, that is a compile error.
    #[inline]
    #[track_caller]
    pub const fn new(left: u16, top: u16, width: u16, height: u16) -> Self {
        Self::checked_new(left, top, width, height)
            .expect("a Viewport must not be empty, and must lie inside 256x192")
    }

    /// A viewport from its top left corner and its size, or `None` if it is empty or leaves
    /// the screen.
    #[inline]
    pub const fn checked_new(left: u16, top: u16, width: u16, height: u16) -> Option<Self> {
        let (right, bottom) = (
            left as usize + width as usize,
            top as usize + height as usize,
        );
        if width == 0 || height == 0 || right > SCREEN_WIDTH || bottom > SCREEN_HEIGHT {
            return None;
        }
        let low = (SCREEN_HEIGHT - bottom) as u8;
        Some(Self(u32::from_le_bytes([
            left as u8,
            low,
            (right - 1) as u8,
            LAST_ROW - top as u8,
        ])))
    }

    /// The hardware's word as a viewport.
    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// The hardware's word.
    #[inline]
    pub const fn to_bits(self) -> u32 {
        self.0
    }

    /// The first column.
    #[inline]
    pub const fn left(self) -> u16 {
        self.0 as u8 as u16
    }

    /// The first row.
    #[inline]
    pub const fn top(self) -> u16 {
        let [.., high] = self.0.to_le_bytes();
        LAST_ROW.wrapping_sub(high) as u16
    }

    /// The number of columns.
    #[inline]
    pub const fn width(self) -> u16 {
        let [left, _, right, _] = self.0.to_le_bytes();
        (right as u16 + 1).wrapping_sub(left as u16) & 0x1FF
    }

    /// The number of rows.
    #[inline]
    pub const fn height(self) -> u16 {
        let [_, low, _, high] = self.0.to_le_bytes();
        high.wrapping_sub(low).wrapping_add(1) as u16
    }
}

impl Default for Viewport {
    fn default() -> Self {
        Self::FULL
    }
}

impl core::fmt::Debug for Viewport {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(
            f,
            "Viewport({}x{} at {}, {})",
            self.width(),
            self.height(),
            self.left(),
            self.top()
        )
    }
}

choice! {
    /// The order in which translucent polygons are drawn.
    TranslucentOrder {
        /// By their place on the screen, top first.
        ByRow,
        /// As they were sent.
        #[doc(alias = "GL_TRANS_MANUALSORT")]
        AsSent,
    }
}

choice! {
    /// What the depth buffer holds.
    DepthMode {
        /// z / w, which is fine near the camera and coarse far from it.
        Z,
        /// w, which is the distance in a perspective view and useless in a parallel one.
        #[doc(alias = "GL_WBUFFERING")]
        W,
    }
}

word! {
    /// How a frame is handed over to the rasteriser.
    #[derive(Default)]
    SwapMode {
        /// The order of translucent polygons.
        translucent_order / with_translucent_order: TranslucentOrder @ 0..1,
        /// The depth mode of the polygons sent *after* the swap.
        depth_mode / with_depth_mode: DepthMode @ 1..2,
    }
}

impl SwapMode {
    /// Translucent polygons by row, and Z depth.
    pub const DEFAULT: Self = Self(0);
}
