//! How to draw a level, and what came of it.

use crate::gx::{PolygonAttr, RamCount};

/// How to draw a level.
///
/// ```
/// # use nds_gx::{level::DrawOptions, prelude::*};
/// // With fog, and leaving room for 100 sprites that are drawn afterwards.
/// const OPTIONS: DrawOptions = DrawOptions::new()
///     .with_attr(PolygonAttr::LIT.with_fog(true))
///     .with_reserve(100, 400);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DrawOptions {
    pub(super) attr: PolygonAttr,
    /// What the frame may hold once the level is drawn.
    pub(super) limit: RamCount,
    pub(super) ticks: u32,
    pub(super) occlusion: bool,
    pub(super) full_detail: bool,
}

impl DrawOptions {
    /// The default of [`with_ticks`](Self::with_ticks). A frame has 560,190.
    pub const DEFAULT_TICKS: u32 = 265_000;

    /// Lit by the first light, with occlusion, in all the RAM that the frame has left.
    pub const fn new() -> Self {
        Self {
            attr: PolygonAttr::LIT,
            limit: RamCount::CAPACITY,
            ticks: Self::DEFAULT_TICKS,
            occlusion: true,
            full_detail: false,
        }
    }

    /// Other lights, fog, an ID, or an alpha to fade by. Materials alter these as
    /// [a mesh's do](crate::mesh::Part::attr). A level that can be seen through hides nothing.
    #[must_use]
    pub const fn with_attr(mut self, attr: PolygonAttr) -> Self {
        self.attr = attr;
        self
    }

    /// Leaves this much RAM for what the game draws afterwards. What it has drawn before is always
    /// allowed for.
    #[must_use]
    #[doc(alias = "budget")]
    pub const fn with_reserve(mut self, polygons: u16, vertices: u16) -> Self {
        self.limit = RamCount {
            polygons: RamCount::CAPACITY.polygons.saturating_sub(polygons),
            vertices: RamCount::CAPACITY.vertices.saturating_sub(vertices),
        };
        self
    }

    /// About how long finding and drawing the level may take, in ticks of the bus. Detail is
    /// lowered to keep to that, and then the objects that look smallest are
    /// [omitted](Drawn::omitted). The 40 or so largest are drawn however little time there is.
    /// Anything over 16 million is no limit.
    #[must_use]
    #[doc(alias = "time")]
    pub const fn with_ticks(mut self, ticks: u32) -> Self {
        const ENDLESS: u32 = 1 << 24;
        self.ticks = if ticks < ENDLESS { ticks } else { ENDLESS };
        self
    }

    /// Whether to skip what is hidden. Without that, only the view culls.
    #[must_use]
    pub const fn with_occlusion(mut self, occlusion: bool) -> Self {
        self.occlusion = occlusion;
        self
    }

    /// Turns simplification and the budget off, to compare pictures on the PC. On a DS, that
    /// overflows the RAM.
    #[must_use]
    pub const fn with_full_detail(mut self, full_detail: bool) -> Self {
        self.full_detail = full_detail;
        self
    }
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// What drawing a level came to. A large object counts once for each piece that it was cut into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Drawn {
    /// The objects that were drawn.
    pub objects: u32,
    /// Those of them that were drawn at less than full detail.
    pub simplified: u32,
    /// The objects that may be visible, but had no room or no time even at their least detail.
    /// A distant group that there was no time to look into counts as at most four.
    pub omitted: u32,
    /// The occluders that were used to find what is hidden.
    pub occluders: u32,
}
