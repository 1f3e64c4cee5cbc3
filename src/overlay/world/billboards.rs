//! Pictures in the scene that face the camera.
//!
//! The CPU takes each one's middle to view space, where its corners need only additions, and the
//! hardware's position matrix does no more than scale them.

use super::midrange::{MOST_REACH, Midrange, SHIFT};
use crate::cull::{RangeCube, ViewVolume};
use crate::gx::bits::pair;
use crate::gx::layers::Layers;
use crate::gx::{Commands, Faces, Frame, Lights, PolygonAttr, Sink};
use crate::math::{Angle, Camera, Fixed, Mat4x3, Vec3};
use crate::overlay::brush::{Brush, packed};
use crate::overlay::fill::Fill;
use crate::overlay::{Sprite, ids};

/// No larger billboard is drawn: its corners could overflow.
const LARGEST: i32 = 1 << 28;

/// A billboard's width and height, in the world's units. One [`Fixed`] converts to a square, and a
/// pair to a rectangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Size {
    /// The width. Nothing is drawn unless it is over zero, and at most 65,536.
    pub width: Fixed,
    /// The height, likewise.
    pub height: Fixed,
}

impl From<Fixed> for Size {
    #[inline]
    fn from(side: Fixed) -> Self {
        (side, side).into()
    }
}

impl From<(Fixed, Fixed)> for Size {
    #[inline]
    fn from((width, height): (Fixed, Fixed)) -> Self {
        Self { width, height }
    }
}

impl Size {
    /// Half of each side in the units of the midrange, if that covers them.
    #[inline(always)]
    fn midrange_halves(self) -> Option<[i32; 2]> {
        let [across, up] = [self.width, self.height].map(|side| side.to_bits() >> (SHIFT + 1));
        (((across - 1) | (up - 1)) as u32 <= MOST_REACH as u32 / 2).then_some([across, up])
    }

    /// Half of each side, unless one is empty or too large.
    #[inline(always)]
    fn halves(self) -> Option<[i32; 2]> {
        let (width, height) = (self.width.to_bits(), self.height.to_bits());
        let is_drawn = |side: i32| (1..=LARGEST).contains(&side);
        (is_drawn(width) && is_drawn(height)).then_some([width >> 1, height >> 1])
    }
}

/// A quad in view space: the ways from its middle to its right edge, and to its top edge.
#[derive(Clone, Copy)]
struct Axes {
    right: [i32; 2],
    top: [i32; 3],
}

impl Axes {
    /// Half the size of the box round the quad.
    #[inline(always)]
    fn reach(&self) -> [i32; 3] {
        let Self { right, top } = self;
        [
            right[0].abs() + top[0].abs(),
            right[1].abs() + top[1].abs(),
            top[2].abs(),
        ]
    }

    #[inline(always)]
    fn shifted(&self, shift: u32) -> Self {
        let Self { right, top } = self;
        Self {
            right: [right[0] >> shift, right[1] >> shift],
            top: [top[0] >> shift, top[1] >> shift, top[2] >> shift],
        }
    }
}

/// Draws sprites in the scene, facing the camera. [`Frame::billboards`] gives you one.
///
/// Those that are out of view are not sent. Translucent ones blend in the order that you draw them.
#[derive(Debug)]
pub struct Billboards<'a, S> {
    brush: Brush<'a, S>,
    /// A fill that needs nothing but its vertices in the midrange, or [`Fill::NONE`].
    ready: Fill,
    midrange: Midrange,
    camera: &'a Camera,
    /// For what the midrange does not cover.
    volume: Option<ViewVolume>,
    /// How many bits the position matrix now gives back to a vertex.
    shift: Option<u32>,
    /// In view space, the level direction that an upright billboard's width lies along.
    level: Option<[Fixed; 2]>,
    attr: PolygonAttr,
    layers: Layers,
}

impl<S: Sink> Frame<'_, S> {
    /// Draws sprites that face the camera.
    ///
    /// `camera` is the one that the frame was last given. Positions are in its world, whatever
    /// scope is open.
    ///
    /// ```
    /// use nds_gx::overlay::Sprite;
    /// use nds_gx::prelude::*;
    ///
    /// fn draw_wood(frame: &mut Frame<impl Sink>, camera: &Camera, tree: &Sprite, roots: &[Vec3]) {
    ///     frame.billboards(camera, |billboards| {
    ///         for &root in roots {
    ///             billboards.upright(tree, root, (fx!(2), fx!(3)));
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
    pub fn billboards<R>(
        &mut self,
        camera: &Camera,
        draw: impl FnOnce(&mut Billboards<S>) -> R,
    ) -> R {
        self.note_placed_from(&camera.view);
        self.layers.keep_order = true;
        self.scope(
            |_| {},
            |frame| {
                let layers = frame.layers;
                let mut billboards = Billboards {
                    brush: Brush::new(frame.unchecked()),
                    ready: Fill::NONE,
                    midrange: Midrange::new(camera),
                    camera,
                    volume: None,
                    shift: None,
                    level: None,
                    attr: PolygonAttr::OPAQUE.with_faces(Faces::Both).with_fog(true),
                    layers,
                };
                let result = draw(&mut billboards);
                billboards.brush.finish();
                frame.layers = billboards.layers;
                result
            },
        )
    }
}

impl<S: Sink> Billboards<'_, S> {
    /// Sets the attributes of later billboards, such as their fog, or the ID of opaque ones. At
    /// first they take fog and have the ID 0. They are never lit, and the sprite gives the alpha.
    #[inline]
    pub fn set_attr(&mut self, attr: PolygonAttr) {
        self.attr = attr.with_faces(Faces::Both).with_lights(Lights::NONE);
        self.ready = Fill::NONE;
    }

    /// Draws a sprite that is square to the view from every side, as a spark or a ball is.
    #[inline]
    pub fn spherical(&mut self, sprite: &Sprite, center: Vec3, size: impl Into<Size>) {
        let size = size.into();
        let is_done = size.midrange_halves().is_some_and(|halves| {
            sprite.fill == self.ready
                && self.spherical_in_midrange(sprite, center, halves, |_| true)
        });
        if !is_done {
            let Vec3 { x, y, z } = center;
            self.spherical_in_general(sprite, x, y, z, size);
        }
    }

    /// It takes the center in parts, or the caller would copy it to memory even when this is not called.
    #[cold]
    #[inline(never)]
    fn spherical_in_general(&mut self, sprite: &Sprite, x: Fixed, y: Fixed, z: Fixed, size: Size) {
        let center = Vec3::new(x, y, z);
        let is_done = size.midrange_halves().is_some_and(|halves| {
            self.spherical_in_midrange(sprite, center, halves, |this| this.dip(sprite, SHIFT))
        });
        if !is_done {
            self.turned(sprite, center, size, Angle::ZERO);
        }
    }

    /// Draws or culls a billboard, or returns `false` if the midrange does not cover it.
    #[inline(always)]
    fn spherical_in_midrange(
        &mut self,
        sprite: &Sprite,
        center: Vec3,
        [across, up]: [i32; 2],
        get_ready: impl FnOnce(&mut Self) -> bool,
    ) -> bool {
        let [x, y, z] = self.midrange.place(center);
        if !self.midrange.covers(z) {
            return false;
        }
        if self.midrange.shows([x, y, z], [across, up]) && get_ready(self) {
            let (left, right, top) = (x - across, x + across, y + up);
            let (first, last, drop) = (point(left, top), point(right, top), packed(0, -2 * up));
            let corners = [
                first,
                first.wrapping_add(drop),
                last.wrapping_add(drop),
                last,
            ];
            self.brush.quad(corners, z as u32, &sprite.inset);
        }
        true
    }

    /// Like [`spherical`](Self::spherical), turned clockwise on the screen.
    #[inline]
    pub fn turned(&mut self, sprite: &Sprite, center: Vec3, size: impl Into<Size>, angle: Angle) {
        if let Some([across, up]) = size.into().halves() {
            let (sin, cos) = angle.sin_cos();
            let axes = Axes {
                right: [times(across, cos), -times(across, sin)],
                top: [times(up, sin), times(up, cos), 0],
            };
            self.draw(sprite, &center, &axes);
        }
    }

    /// Draws a sprite that stands on `foot` and turns only about the world's y axis, as a tree or a
    /// person does.
    #[inline]
    #[doc(alias = "cylindrical")]
    pub fn upright(&mut self, sprite: &Sprite, foot: Vec3, size: impl Into<Size>) {
        if let Some([across, up]) = size.into().halves() {
            let [level_x, level_y] = self.level.unwrap_or_else(|| self.find_level());
            let Vec3 { x, y, z } = self.camera.view.rows[1];
            let axes = Axes {
                right: [times(across, level_x), times(across, level_y)],
                top: [times(up, x), times(up, y), times(up, z)],
            };
            self.draw(
                sprite,
                &foot.with_y(foot.y.saturating_add(Fixed::from_bits(up))),
                &axes,
            );
        }
    }

    #[cold]
    fn find_level(&mut self) -> [Fixed; 2] {
        let up = self.camera.view.rows[1];
        let level = Vec3::new(up.y, -up.x, Fixed::ZERO).checked_normalize();
        let Vec3 { x, y, .. } = level.unwrap_or(Vec3::X);
        *self.level.insert([x, y])
    }

    #[inline(never)]
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.billboard")
    )]
    fn draw(&mut self, sprite: &Sprite, center: &Vec3, axes: &Axes) {
        let (midrange, coarse) = (&self.midrange, axes.shifted(SHIFT));
        let ([across, up, deep], [x, y, z]) = (coarse.reach(), midrange.place(*center));
        if (across | up | deep) as u32 > MOST_REACH as u32 || !midrange.covers(z) {
            return self.draw_anywhere(sprite, *center, axes);
        }
        let slack = midrange.slack(deep);
        if midrange.shows([x, y, z], [across + slack, up + slack])
            && (sprite.fill == self.ready || self.dip(sprite, SHIFT))
        {
            self.send(sprite, [x, y, z], &coarse);
        }
    }

    #[inline(never)]
    fn draw_anywhere(&mut self, sprite: &Sprite, center: Vec3, axes: &Axes) {
        let (camera, reach) = (self.camera, axes.reach());
        let radius = Fixed::from_bits(reach.into_iter().fold(0, i32::saturating_add));
        let volume = self
            .volume
            .get_or_insert_with(|| ViewVolume::from_camera(camera));
        if !volume.is_visible(&RangeCube::point(center).grown(radius)) {
            return;
        }
        let [x, y, z] = camera.view.transform_point(center).to_bits();
        let farthest = x.unsigned_abs().max(y.unsigned_abs()).max(z.unsigned_abs());
        let bits = farthest.saturating_add(radius.to_bits() as u32 + 4).ilog2() + 1;
        // A vertex has 15 bits and a sign. Few shifts are used, as each change costs a matrix.
        let shift = bits.saturating_sub(15).next_multiple_of(2);
        if shift <= 16 && self.dip(sprite, shift) {
            self.send(
                sprite,
                [x >> shift, y >> shift, z >> shift],
                &axes.shifted(shift),
            );
        }
    }

    #[inline(always)]
    fn send(&mut self, sprite: &Sprite, [x, y, z]: [i32; 3], Axes { right, top }: &Axes) {
        let edge = |x: i32, y: i32| {
            [
                point(x - right[0], y - right[1]),
                point(x + right[0], y + right[1]),
            ]
        };
        let ([a, d], [b, c]) = (edge(x + top[0], y + top[1]), edge(x - top[0], y - top[1]));
        let depths = [(z + top[2]) as u32, (z - top[2]) as u32];
        self.brush.leaning([a, b, c, d], depths, &sprite.inset);
    }

    /// Gets ready for a sprite whose vertices have lost `shift` bits, unless it would not show.
    #[inline(never)]
    fn dip(&mut self, sprite: &Sprite, shift: u32) -> bool {
        if sprite.fill.is_invisible() {
            return false;
        }
        if self.shift.replace(shift) != Some(shift) {
            let scale = Vec3::splat(Fixed::from_bits(Fixed::ONE.to_bits() << shift));
            self.brush.sink().load_4x3(&Mat4x3::from_scale(scale));
        }
        let mut attr = self.attr;
        self.ready = Fill::NONE;
        if sprite.fill.is_translucent() {
            attr = attr.with_id(ids::next_for_effect(&mut self.layers));
        } else if shift == SHIFT {
            self.ready = sprite.fill;
        }
        self.brush.dip(&sprite.fill, attr);
        true
    }
}

#[inline(always)]
fn times(length: i32, ratio: Fixed) -> i32 {
    (Fixed::from_bits(length) * ratio).to_bits()
}

#[inline(always)]
fn point(x: i32, y: i32) -> u32 {
    pair(x as i16, y as i16)
}
