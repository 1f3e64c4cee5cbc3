//! How the rasteriser draws a frame.

use super::bits::bounded;
use super::{Alpha, DepthMode, PolygonId, Rgb15, SwapMode, TranslucentOrder};

bounded! {
    /// A depth as registers take it: the top 15 of the depth buffer's 24 bits. In
    /// [`DepthMode::W`] a step is an eighth of a unit.
    Depth(u16): 15 bits, 0..=0x7FFF
}

bounded! {
    /// The spacing of the fog table: its entries are `0x400 >> shift` [`Depth`] steps apart.
    /// Above 10 the hardware is not well understood, and only decoding gives such a value.
    FogShift(u8): 4 bits, 0..=10
}

bounded! {
    /// How much of a pixel is fog: 127 is all of it.
    FogDensity(u8): 7 bits, 0..=127
}

/// Implements a `const` builder for each field.
macro_rules! builders {
    ($($with:ident($field:ident: $type:ty) $(as $wrap:ident)?;)*) => {$(
        #[doc = concat!("This value with [`", stringify!($field), "`](Self::", stringify!($field), ") set.")]
        #[inline]
        pub const fn $with(mut self, $field: $type) -> Self {
            self.$field = $($wrap)?($field);
            self
        }
    )*};
}

/// Every setting of the rasteriser. A frame has one set of them.
///
/// ```
/// use nds_gx::gx::{RenderSettings, Rgb15};
///
/// const OUTLINED: RenderSettings = RenderSettings::DEFAULT
///     .with_clear_color(Rgb15::new(12, 20, 31))
///     .with_edge_marking([Rgb15::BLACK; 8]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
#[doc(alias = "glEnable")]
pub struct RenderSettings {
    /// What a frame starts from.
    pub clear: Clear,
    /// Whether textures are drawn.
    pub texturing: bool,
    /// Whether translucent pixels blend with what is behind them.
    pub blending: bool,
    /// Whether the edges of opaque polygons are smoothed.
    pub anti_aliasing: bool,
    /// Pixels whose alpha is not above this are not drawn.
    #[doc(alias("ALPHA_TEST_REF", "glAlphaFunc"))]
    pub alpha_test: Option<Alpha>,
    /// The colours of outlines between polygon IDs, one for each eight IDs.
    #[doc(alias("EDGE_COLOR", "glSetOutlineColor"))]
    pub edge_marking: Option<[Rgb15; 8]>,
    /// The fog on polygons that ask for it.
    pub fog: Option<Fog>,
    /// The shading of polygons in [`PolygonMode::Toon`](super::PolygonMode::Toon).
    pub toon: Toon,
    /// Polygons of one pixel are dropped when their w, in eighths, is beyond this.
    #[doc(alias("DISP_1DOT_DEPTH", "glCutoffDepth"))]
    pub one_dot_depth: Depth,
    /// How [`Gpu::draw`](super::Gpu::draw) hands a frame over.
    pub swap: SwapMode,
}

impl RenderSettings {
    /// An opaque black background, with textures and blending on and no other effect.
    pub const DEFAULT: Self = Self {
        clear: Clear::new(Rgb15::BLACK),
        texturing: true,
        blending: true,
        anti_aliasing: false,
        alpha_test: None,
        edge_marking: None,
        fog: None,
        toon: Toon::bands(&[Rgb15::gray(10), Rgb15::WHITE]),
        one_dot_depth: Depth::MAX,
        swap: SwapMode::DEFAULT,
    };

    builders! {
        with_clear(clear: Clear);
        with_texturing(texturing: bool);
        with_blending(blending: bool);
        with_anti_aliasing(anti_aliasing: bool);
        with_alpha_test(alpha_test: Alpha) as Some;
        with_edge_marking(edge_marking: [Rgb15; 8]) as Some;
        with_fog(fog: Fog) as Some;
        with_toon(toon: Toon);
        with_one_dot_depth(one_dot_depth: Depth);
    }

    /// These settings with another background colour.
    #[inline]
    #[doc(alias = "glClearColor")]
    pub const fn with_clear_color(mut self, color: Rgb15) -> Self {
        self.clear.color = color;
        self
    }

    /// These settings with another depth mode.
    #[inline]
    pub const fn with_depth_mode(mut self, mode: DepthMode) -> Self {
        self.swap = self.swap.with_depth_mode(mode);
        self
    }

    /// These settings with another order for translucent polygons.
    #[inline]
    pub const fn with_translucent_order(mut self, order: TranslucentOrder) -> Self {
        self.swap = self.swap.with_translucent_order(order);
        self
    }
}

impl Default for RenderSettings {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// What a frame starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
#[doc(alias("CLEAR_COLOR", "CLEAR_DEPTH"))]
pub struct Clear {
    /// The background's colour.
    pub color: Rgb15,
    /// Its opacity. At zero, the 2D layers behind show.
    pub alpha: Alpha,
    /// Its polygon ID, for edge marking.
    pub id: PolygonId,
    /// Its depth.
    pub depth: Depth,
    /// Whether fog applies to it.
    pub fog: bool,
    /// Start from two 256×256 bitmaps instead, scrolled by this x and y: colours in texture
    /// slot 2, and depths with fog flags in slot 3.
    #[doc(alias = "CLRIMAGE_OFFSET")]
    pub bitmap: Option<[u8; 2]>,
}

impl Clear {
    /// An opaque background without fog, behind everything, with the polygon ID 63.
    #[inline]
    pub const fn new(color: Rgb15) -> Self {
        Self {
            color,
            alpha: Alpha::OPAQUE,
            id: PolygonId::MAX,
            depth: Depth::MAX,
            fog: false,
            bitmap: None,
        }
    }

    builders! {
        with_alpha(alpha: Alpha);
        with_id(id: PolygonId);
        with_depth(depth: Depth);
        with_fog(fog: bool);
        with_bitmap(bitmap: [u8; 2]) as Some;
    }
}

/// Fog, as a table of densities by depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
#[doc(alias("FOG_COLOR", "FOG_OFFSET", "FOG_TABLE"))]
pub struct Fog {
    /// The fog's colour.
    pub color: Rgb15,
    /// Its opacity. Below 31, the distance fades into the 2D layers behind.
    pub alpha: Alpha,
    /// Whether it leaves colours alone and changes only alpha.
    pub alpha_only: bool,
    /// The depth at which the table starts.
    pub offset: Depth,
    /// The spacing of the table.
    pub shift: FogShift,
    /// Entry `i` is the density `i + 1` spaces past the offset. The ends extend outwards.
    pub densities: [FogDensity; 32],
}

impl Fog {
    /// Opaque fog that thickens evenly over the table's 32 spaces.
    pub const fn new(color: Rgb15, offset: Depth, shift: FogShift) -> Self {
        let mut densities = [FogDensity::ZERO; 32];
        let mut index = 0;
        while index < densities.len() {
            densities[index] = FogDensity::new((index * 127 / 31) as u8);
            index += 1;
        }
        Self {
            color,
            alpha: Alpha::OPAQUE,
            alpha_only: false,
            offset,
            shift,
            densities,
        }
    }

    builders! {
        with_alpha(alpha: Alpha);
        with_alpha_only(alpha_only: bool);
        with_densities(densities: [FogDensity; 32]);
    }
}

/// Shading in bands: a polygon's lit red channel picks a colour from a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
#[doc(alias("TOON_TABLE", "glSetToonTable"))]
pub struct Toon {
    /// The colour for each level of red.
    pub table: [Rgb15; 32],
    /// Whether that colour is added as a highlight, rather than used as the shade.
    pub highlight: bool,
}

impl Toon {
    /// Equal bands of `colors`, from dark to light.
    ///
    /// # Panics
    ///
    /// Unless there are 1 to 32 colours. In a constant, that is a compile error.
    #[track_caller]
    pub const fn bands(colors: &[Rgb15]) -> Self {
        assert!(
            matches!(colors.len(), 1..=32),
            "a toon table has 1 to 32 bands"
        );
        let mut table = [Rgb15::BLACK; 32];
        let mut index = 0;
        while index < table.len() {
            table[index] = colors[index * colors.len() / 32];
            index += 1;
        }
        Self {
            table,
            highlight: false,
        }
    }

    builders! {
        with_highlight(highlight: bool);
    }
}
