//! Rectangles and lines.

use super::area::Area;
use super::{Overlay, Rect};
use crate::gx::Sink;
use crate::math::divider::div64;
use crate::overlay::Paint;
use crate::overlay::brush::{Corners, packed};
use crate::overlay::fill::Fill;

impl<S: Sink> Overlay<'_, S> {
    /// Fills a rectangle. With [`Rect::SCREEN`] and a translucent paint, this is a fade.
    #[inline]
    #[doc(alias("glBoxFilled", "fill", "fade"))]
    pub fn rect(&mut self, rect: impl Into<Rect>, paint: impl Into<Paint>) {
        self.fill(&rect.into().area(), paint.into());
    }

    /// Draws the outermost pixels of a rectangle, each once.
    #[doc(alias = "glBox")]
    pub fn outline(&mut self, rect: impl Into<Rect>, paint: impl Into<Paint>) {
        let (rect, paint) = (rect.into(), paint.into());
        let area = rect.area();
        if rect.width <= 2 || rect.height <= 2 {
            return self.fill(&area, paint);
        }
        let ([left, right], [top, bottom]) = (area.x, area.y);
        let between = [top.saturating_add(1), bottom - 1];
        for (x, y) in [
            (area.x, [top, between[0]]),
            (area.x, [between[1], bottom]),
            ([left, left.saturating_add(1)], between),
            ([right - 1, right], between),
        ] {
            self.fill(&Area { x, y }, paint);
        }
    }

    fn fill(&mut self, area: &Area, paint: Paint) {
        if let Some(area) = area.within(&self.region)
            && let Some(slot) = self.begin(&area, &Fill::flat(paint))
        {
            let [first, last] = [0, 1].map(|end| packed(area.x[end], area.y[end]));
            let corners = slot.rectangle(&Corners::new(first, last));
            self.brush.quad(corners, slot.z, &Corners::new(0, 0));
        }
    }

    /// Draws a line one pixel wide, from one pixel to another. The hardware may end one that is
    /// nearly diagonal a pixel to the side.
    #[inline]
    #[doc(alias = "glLine")]
    pub fn line(&mut self, from: (i32, i32), to: (i32, i32), paint: impl Into<Paint>) {
        self.draw_line([from.into(), to.into()], paint.into());
    }

    fn draw_line(&mut self, ends: [[i32; 2]; 2], paint: Paint) {
        let Some([[x0, y0], [x1, y1]]) = cut_to_screen(ends) else {
            return;
        };
        let area = Area {
            x: [x0.min(x1), x0.max(x1) + 1],
            y: [y0.min(y1), y0.max(y1) + 1],
        };
        if x0 == x1 || y0 == y1 {
            return self.fill(&area, paint);
        }
        let Some(slot) = self.begin(&area, &Fill::flat(paint)) else {
            return;
        };
        // The hardware's line joins corners of pixels: these are the outer ones.
        let rises = usize::from((x0 < x1) != (y0 < y1));
        let ends = [0, 1].map(|end| slot.vertex(packed(area.x[end], area.y[end ^ rises])));
        self.brush.line(ends, slot.z);
        self.ready = Fill::NONE;
    }
}

/// The part of a line that is on the screen.
fn cut_to_screen(mut ends: [[i32; 2]; 2]) -> Option<[[i32; 2]; 2]> {
    let lasts = [Rect::SCREEN.width - 1, Rect::SCREEN.height - 1];
    for (axis, last) in lasts.into_iter().enumerate() {
        let [from, to] = ends;
        if from[axis].max(to[axis]) < 0 || from[axis].min(to[axis]) > last {
            return None;
        }
        let gap = |a: [i32; 2], b: [i32; 2], axis: usize| i64::from(b[axis]) - i64::from(a[axis]);
        for (end, other) in ends.iter_mut().zip([to, from]) {
            let mut cut = *end;
            cut[axis] = end[axis].clamp(0, last);
            if cut != *end {
                // A share of under 2³¹ + 256 times a gap of under 2³² could pass 63 bits.
                let share = gap(*end, cut, axis).saturating_mul(gap(*end, other, 1 - axis));
                let moved = div64(share, gap(*end, other, axis));
                cut[1 - axis] = (i64::from(end[1 - axis]) + moved) as i32;
                *end = cut;
            }
        }
    }
    Some(ends)
}
