//! How text looks.

use crate::gx::{Alpha, Rgb15};
use crate::overlay::Paint;

/// Which part of each line is at the x that the text is drawn at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Align {
    /// Its left end.
    #[default]
    Left,
    /// Its middle.
    Center,
    /// Its right end.
    Right,
}

impl Align {
    /// How far a line of `width` pixels starts to the left of its anchor.
    #[inline]
    pub(in crate::overlay) fn overhang(self, width: i32) -> i32 {
        match self {
            Self::Left => 0,
            Self::Center => width / 2,
            Self::Right => width,
        }
    }
}

/// The colour, size and layout of text, for [`Overlay::text_with`](crate::overlay::Overlay::text_with).
///
/// ```
/// use nds_gx::overlay::{Align, TextStyle};
/// use nds_gx::prelude::*;
///
/// const TITLE: TextStyle = TextStyle::new()
///     .with_color(Rgb15::YELLOW)
///     .with_shadow(Rgb15::BLACK)
///     .with_scale(2)
///     .with_align(Align::Center);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct TextStyle {
    pub(in crate::overlay) paint: Paint,
    shadow: Option<Rgb15>,
    pub(in crate::overlay) scale: i32,
    pub(in crate::overlay) align: Align,
    pub(super) wrap: Option<i32>,
}

impl TextStyle {
    /// White, opaque, at the font's own size, aligned left and not wrapped.
    pub const fn new() -> Self {
        Self {
            paint: Paint::WHITE,
            shadow: None,
            scale: 1,
            align: Align::Left,
            wrap: None,
        }
    }

    /// Multiplies the font's colours by `color`.
    pub const fn with_color(mut self, color: Rgb15) -> Self {
        self.paint = Paint::new(color, self.paint.alpha());
        self
    }

    /// Sets the opacity. At zero, nothing is drawn.
    pub const fn with_alpha(mut self, alpha: Alpha) -> Self {
        self.paint = Paint::new(self.paint.color(), alpha);
        self
    }

    /// Puts a copy in `color` underneath, a texel down and to the right. That doubles the polygons.
    pub const fn with_shadow(mut self, color: Rgb15) -> Self {
        self.shadow = Some(color);
        self
    }

    /// Draws each texel `scale` pixels wide and high.
    ///
    /// # Panics
    ///
    /// If `scale` is zero. In a constant, that is a compile error.
    #[track_caller]
    pub const fn with_scale(mut self, scale: u8) -> Self {
        assert!(scale != 0, "the scale of text must be at least 1");
        self.scale = scale as i32;
        self
    }

    /// Sets which part of each line is at the text's x.
    pub const fn with_align(mut self, align: Align) -> Self {
        self.align = align;
        self
    }

    /// Breaks lines so that none is wider than `width` pixels: at a space or after a hyphen if it
    /// can, and otherwise between two characters.
    #[doc(alias = "word_wrap")]
    pub const fn with_wrap(mut self, width: i32) -> Self {
        self.wrap = Some(width);
        self
    }

    /// Whether a line must be read to its end before any of it is drawn.
    #[inline]
    pub(in crate::overlay) fn needs_whole_lines(&self) -> bool {
        self.align != Align::Left || self.wrap.is_some()
    }

    pub(in crate::overlay) fn shadow(&self) -> Option<Paint> {
        self.shadow
            .map(|color| Paint::new(color, self.paint.alpha()))
    }
}

impl Default for TextStyle {
    fn default() -> Self {
        Self::new()
    }
}
