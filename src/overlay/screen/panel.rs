//! Nine-slice panels.

use super::span::Span;
use super::{Overlay, Rect};
use crate::gx::Sink;
use crate::overlay::Sprite;
use crate::overlay::sprite::TEXEL;

/// A sprite that fills a rectangle of any size without distorting its border: the corners stay as
/// they are, the edges stretch along their length, and the middle stretches both ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("nine_slice", "nine_patch"))]
pub struct Panel {
    sprite: Sprite,
    /// Left and right, then top and bottom.
    borders: [[i32; 2]; 2],
}

impl Panel {
    /// A panel whose border is `border` texels wide all round.
    ///
    /// # Panics
    ///
    /// As [`with_borders`](Self::with_borders) does.
    #[inline]
    #[track_caller]
    pub const fn new(sprite: Sprite, border: u32) -> Self {
        Self::with_borders(sprite, [border; 4])
    }

    /// A panel whose borders are so many texels wide at the left, top, right and bottom.
    ///
    /// # Panics
    ///
    /// If they leave the sprite no middle.
    #[inline]
    #[track_caller]
    pub const fn with_borders(sprite: Sprite, [left, top, right, bottom]: [u32; 4]) -> Self {
        assert!(
            sprite.size == 0
                || left.saturating_add(right) < sprite.width()
                    && top.saturating_add(bottom) < sprite.height(),
            "a panel's borders must leave it a middle"
        );
        Self {
            sprite,
            borders: [[left as i32, right as i32], [top as i32, bottom as i32]],
        }
    }

    /// The three slices along an axis. In too few pixels, the borders lose their inner texels.
    fn slices(&self, axis: usize, [first, end]: [i32; 2]) -> [Span; 3] {
        let ([before, after], room) = (self.borders[axis], end - first);
        let before = before.min((room - after).max(room / 2));
        let after = after.min(room - before);
        let [start, finish] = self.sprite.edges()[axis];
        let texel = (finish - start).signum() * TEXEL;
        let pixels = [first, first + before, end - after, end];
        let texels = [
            start,
            start + before * texel,
            finish - after * texel,
            finish,
        ];
        [0, 1, 2].map(|slice| Span {
            pixels: [pixels[slice], pixels[slice + 1]],
            texels: [texels[slice], texels[slice + 1]],
        })
    }
}

impl<S: Sink> Overlay<'_, S> {
    /// Fills a rectangle with a panel, in nine quads.
    pub fn panel(&mut self, panel: &Panel, rect: impl Into<Rect>) {
        let area = rect.into().area();
        let Some(slot) = self.begin(&area, &panel.sprite.fill) else {
            return;
        };
        let columns = panel.slices(0, area.x);
        for row in panel.slices(1, area.y) {
            for column in columns {
                self.draw_spans(&slot, column, row, false);
            }
        }
    }
}
