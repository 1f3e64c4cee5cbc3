//! An open overlay: how it begins and ends, and what everything drawn on it goes through.

use super::area::{Area, PackedArea};
use super::depth::{Depths, Range, Slot};
use super::ids::Ids;
use super::span::Span;
use crate::gx::bits::pair;
use crate::gx::{
    Commands, Faces, Frame, MatrixMode, PolygonAttr, PolygonId, PopCount, Sink, Viewport,
};
use crate::overlay::brush::{Brush, Corners, packed};
use crate::overlay::fill::Fill;

/// Opaque quads have the background's usual ID, so that edge marking draws no line against it.
pub(super) const ATTR: PolygonAttr = PolygonAttr::OPAQUE
    .with_faces(Faces::Both)
    .with_far_dots(true)
    .with_id(PolygonId::MAX);

/// Draws in pixels from the top left of the screen. [`Frame::overlay`] gives you one.
///
/// Each thing is drawn over those before it, and blends with them if it is translucent. What is off
/// the screen is not sent.
#[derive(Debug)]
#[doc(alias("HUD", "GL2D"))]
pub struct Overlay<'a, S> {
    pub(super) brush: Brush<'a, S>,
    /// A fill that needs nothing but the next depth step and its vertices, or [`Fill::NONE`].
    pub(super) ready: Fill,
    /// The part of the screen that is drawn.
    pub(super) region: Area,
    pub(super) packed_region: PackedArea,
    pub(super) depths: Depths,
    pub(super) ids: Ids,
}

impl<S: Sink> Frame<'_, S> {
    /// Draws sprites, shapes and text in front of the scene, in either depth mode.
    ///
    /// Call it after the scene's translucent polygons, and not inside
    /// [`with_camera`](Self::with_camera), since the hardware can save only one projection. It
    /// covers the whole screen whatever the viewport is, and a later overlay goes over an earlier.
    ///
    /// ```
    /// use nds_gx::overlay::Sprite;
    /// use nds_gx::prelude::*;
    ///
    /// fn draw_lives(frame: &mut Frame<impl Sink>, heart: &Sprite, lives: i32) {
    ///     frame.overlay(|overlay| {
    ///         for life in 0..lives {
    ///             overlay.sprite(heart, (8 + 18 * life, 8));
    ///         }
    ///     });
    /// }
    /// ```
    ///
    /// # Panics
    ///
    /// If 31 scopes are open.
    #[inline]
    #[track_caller]
    #[doc(alias = "glBegin2D")]
    pub fn overlay<R>(&mut self, draw: impl FnOnce(&mut Overlay<S>) -> R) -> R {
        self.draw_in_pixels(true, draw)
    }

    /// Like [`overlay`](Self::overlay), but behind the scene. Call it before the scene's
    /// translucent polygons, and after [`sky`](Self::sky) if there is one.
    ///
    /// # Panics
    ///
    /// If 31 scopes are open.
    #[inline]
    #[track_caller]
    #[doc(alias = "background")]
    pub fn backdrop<R>(&mut self, draw: impl FnOnce(&mut Overlay<S>) -> R) -> R {
        self.draw_in_pixels(false, draw)
    }

    /// Sets how many steps of the depth buffer this frame's overlays may use. Call it before the
    /// first of them. More steps stack more things, and fewer let the scene come closer to the
    /// camera without showing through.
    ///
    /// | Mode | Default | Most | A step is taken by | The scene must stay beyond |
    /// |---|---|---|---|---|
    /// | Z | 1,536 | 2,048 | each thing drawn | the first 4.7% of the depth range |
    /// | W | 148 | 608 | each thing drawn over another | 0.1 units; 0.25 with 224 steps, 1 with 608 |
    #[inline]
    pub fn set_overlay_depth_steps(&mut self, steps: u16) {
        self.layers.front_free = Some(steps);
    }

    #[inline(always)]
    #[track_caller]
    fn draw_in_pixels<R>(&mut self, is_front: bool, draw: impl FnOnce(&mut Overlay<S>) -> R) -> R {
        self.check_stack_room(1);
        let range = Range::new(is_front, self.unchecked().depth_mode());
        let (mut layers, region) = (self.layers, Area::from(self.layers.region));
        let viewport = enter(self.unchecked(), range);
        let mut overlay = Overlay {
            brush: Brush::new(self.unchecked()),
            ready: Fill::NONE,
            region,
            packed_region: PackedArea::new(&region),
            depths: Depths::new(range, range.free(&layers)),
            ids: Ids::new(&layers),
        };
        let result = draw(&mut overlay);
        overlay.brush.finish();
        range.set_free(&mut layers, overlay.depths.free());
        overlay.ids.hand_on(&mut layers);
        layers.keep_order = true;
        self.layers = layers;
        leave(self.unchecked(), viewport);
        result
    }
}

/// Saves the matrices and loads the overlay's. Returns the viewport if it had to be changed.
fn enter(sink: &mut impl Sink, range: Range) -> Option<Viewport> {
    sink.matrix_mode(MatrixMode::Projection);
    sink.push_matrix();
    sink.load_4x4(range.projection());
    sink.matrix_mode(MatrixMode::PositionAndDirection);
    sink.push_matrix();
    sink.load_identity();
    let viewport = sink.current_viewport();
    viewport
        .filter(|&viewport| viewport != Viewport::FULL)
        .inspect(|_| sink.viewport(Viewport::FULL))
}

fn leave(sink: &mut impl Sink, viewport: Option<Viewport>) {
    for mode in [MatrixMode::Projection, MatrixMode::PositionAndDirection] {
        sink.matrix_mode(mode);
        sink.pop_matrix(PopCount::ONE);
    }
    if let Some(viewport) = viewport {
        sink.viewport(viewport);
    }
}

impl<S: Sink> Overlay<'_, S> {
    /// Makes `fill` the [ready](Self::ready) one, if it can be.
    #[cold]
    #[inline(never)]
    pub(super) fn make_ready(&mut self, fill: &Fill) -> bool {
        let can_be = self.depths.are_plenty() && !fill.is_translucent() && !fill.is_invisible();
        if can_be {
            self.brush.dip(fill, ATTR);
            self.ready = *fill;
        }
        can_be
    }

    /// Gets ready to draw within `area`, or returns `None` if nothing would show.
    pub(super) fn begin(&mut self, area: &Area, fill: &Fill) -> Option<Slot> {
        // With its depth written, a fade hides the outlines of edge marking too.
        self.begin_with(area, fill, ATTR.with_translucent_depth(true))
    }

    #[inline]
    pub(super) fn begin_with(
        &mut self,
        area: &Area,
        fill: &Fill,
        translucent: PolygonAttr,
    ) -> Option<Slot> {
        let area = area.within(&self.region)?;
        if fill.is_invisible() {
            return None;
        }
        self.ready = Fill::NONE;
        let attr = if fill.is_translucent() {
            translucent.with_id(self.ids.claim(&area))
        } else {
            if self.depths.are_plenty() {
                self.ready = *fill;
            }
            ATTR
        };
        self.brush.dip(fill, attr);
        Some(self.depths.claim(&area))
    }

    /// Draws what the region shows of a textured rectangle. If `is_transposed`, `across` holds the
    /// texture's t and `down` its s.
    pub(super) fn draw_spans(
        &mut self,
        slot: &Slot,
        across: Span,
        down: Span,
        is_transposed: bool,
    ) {
        let (Some(x), Some(y)) = (across.cut(self.region.x), down.cut(self.region.y)) else {
            return;
        };
        let corner =
            |column: usize, row: usize| slot.vertex(packed(x.pixels[column], y.pixels[row]));
        let (mut corners, mut axes) = (
            [corner(0, 0), corner(0, 1), corner(1, 1), corner(1, 0)],
            [x, y],
        );
        if is_transposed {
            corners.swap(1, 3);
            axes.reverse();
        }
        let texels = [0, 1].map(|end| pair(axes[0].texels[end] as i16, axes[1].texels[end] as i16));
        self.brush
            .quad(corners, slot.z, &Corners::new(texels[0], texels[1]));
    }
}
