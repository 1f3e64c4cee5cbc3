//! What the engine reports.

use super::FogShift;
use super::bits::{choice, word};

word! {
    /// The rasteriser's switches and error flags. [`RenderSettings`](super::RenderSettings)
    /// sets the switches.
    #[doc(alias("DISP3DCNT", "GFX_CONTROL"))]
    DisplayControl {
        /// Whether textures are drawn.
        texturing / with_texturing: bool @ 0..1,
        /// Whether toon polygons add their table's colour, rather than take it.
        highlight / with_highlight: bool @ 1..2,
        /// Whether the alpha test is on.
        alpha_test / with_alpha_test: bool @ 2..3,
        /// Whether translucent pixels blend.
        blending / with_blending: bool @ 3..4,
        /// Whether edges are smoothed.
        anti_aliasing / with_anti_aliasing: bool @ 4..5,
        /// Whether edges are marked.
        edge_marking / with_edge_marking: bool @ 5..6,
        /// Whether fog changes alpha alone.
        fog_alpha_only / with_fog_alpha_only: bool @ 6..7,
        /// Whether fog is on.
        fog / with_fog: bool @ 7..8,
        /// The spacing of the fog table.
        fog_shift / with_fog_shift: FogShift @ 8..12,
        /// Whether the rasteriser fell behind the screen and lost lines. Writing it clears it.
        line_underflow / with_line_underflow: bool @ 12..13,
        /// Whether polygons were lost because RAM was full. Writing it clears it.
        ram_overflow / with_ram_overflow: bool @ 13..14,
        /// Whether the frame starts from the clear bitmaps.
        clear_bitmap / with_clear_bitmap: bool @ 14..15,
    }
}

choice! {
    /// When the FIFO asks for an interrupt. It asks for as long as the condition holds.
    FifoInterrupt {
        /// Never.
        Never,
        /// While it is less than half full.
        BelowHalf,
        /// While it is empty.
        Empty,
        /// A value without a documented meaning.
        Reserved,
    }
}

word! {
    /// The state of the geometry engine.
    #[doc(alias("GXSTAT", "GFX_STATUS"))]
    GeometryStatus {
        /// Whether a test is queued or running.
        test_busy: bool @ 0..1,
        /// The result of the last box test.
        box_visible: bool @ 1..2,
        /// The number of position matrices pushed.
        position_stack_level: u8 @ 8..13,
        /// The number of projection matrices pushed.
        projection_stack_level: u8 @ 13..14,
        /// Whether a push or a pop is queued or running.
        stack_busy: bool @ 14..15,
        /// Whether a matrix stack has overflowed or underflowed. Writing it clears it.
        stack_error / with_stack_error: bool @ 15..16,
        /// The number of entries in the FIFO, up to 256.
        fifo_entries: u16 @ 16..25,
        /// Whether the FIFO is less than half full.
        fifo_below_half: bool @ 25..26,
        /// Whether the FIFO is empty.
        fifo_empty: bool @ 26..27,
        /// Whether anything is queued or running, or a swap is waiting for V-blank.
        busy: bool @ 27..28,
        /// When the FIFO asks for an interrupt.
        fifo_interrupt / with_fifo_interrupt: FifoInterrupt @ 30..32,
    }
}

/// An amount of polygon and vertex RAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("RAM_COUNT", "GFX_POLYGON_RAM_USAGE", "GFX_VERTEX_RAM_USAGE"))]
pub struct RamCount {
    /// The number of polygons.
    pub polygons: u16,
    /// The number of vertices.
    pub vertices: u16,
}

impl RamCount {
    /// Nothing stored.
    pub const ZERO: Self = Self {
        polygons: 0,
        vertices: 0,
    };
    /// All that a frame can store.
    pub const CAPACITY: Self = Self {
        polygons: 2048,
        vertices: 6144,
    };

    /// The counts in the hardware's word.
    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self {
            polygons: bits as u16 & 0xFFF,
            vertices: (bits >> 16) as u16 & 0x1FFF,
        }
    }
}
