//! Blob shadows and shadow volumes.

use crate::cull::{RangeCube, ViewVolume};
use crate::gx::{Alpha, Faces, Frame, PolygonAttr, PolygonId, PolygonMode, Position, Rgb15, Sink};
use crate::math::{Angle, Camera, Fixed, Mat3, Mat4x3, Vec3};
use crate::overlay::brush::clean_up;
use crate::overlay::{Paint, ids};

/// The corners of a regular polygon of radius 1 at the height `y`, anticlockwise from above.
const fn ring<const N: usize>(y: Fixed) -> [Position; N] {
    let mut ring = [Position::ZERO; N];
    let mut index = 0;
    while index < N {
        let (sin, cos) = Angle::from_bits(((2 * index + 1) * 0x8000 / N) as u16).sin_cos();
        ring[index] = Position::saturating_from_vec3(Vec3::new(sin, y, cos));
        index += 1;
    }
    ring
}

const DISC: [Position; 12] = ring(Fixed::ZERO);
const COLUMN: [[Position; 8]; 2] = [ring(Fixed::ZERO), ring(Fixed::new(-1.0))];

/// Draws shadows. [`Frame::shadows`] gives you one. Those that are out of view are not sent.
#[derive(Debug)]
pub struct Shadows<'f, 'a, S> {
    frame: &'f mut Frame<'a, S>,
    camera: &'f Camera,
    view: ViewVolume,
    paint: Paint,
    caster: PolygonId,
}

impl<'a, S: Sink> Frame<'a, S> {
    /// Draws shadows, which are black and half opaque until you [say otherwise](Shadows::set_paint).
    ///
    /// `camera` is the one that the frame was last given. Positions are in its world, whatever
    /// scope is open. Shadows fall on opaque polygons, so draw them before translucent ones.
    ///
    /// ```
    /// use nds_gx::prelude::*;
    ///
    /// fn draw_shadow(frame: &mut Frame<impl Sink>, camera: &Camera, ground_below: Vec3) {
    ///     frame.shadows(camera, |shadows| shadows.blob(ground_below, Vec3::Y, fx!(0.5)));
    /// }
    /// ```
    ///
    /// # Panics
    ///
    /// If 31 scopes are open.
    #[inline]
    #[track_caller]
    pub fn shadows<R>(
        &mut self,
        camera: &Camera,
        draw: impl FnOnce(&mut Shadows<'_, 'a, S>) -> R,
    ) -> R {
        self.note_placed_from(&camera.view);
        self.layers.keep_order = true;
        let result = self.scope(
            |_| {},
            |frame| {
                draw(&mut Shadows {
                    frame,
                    camera,
                    view: ViewVolume::from_camera(camera),
                    paint: Paint::new(Rgb15::BLACK, Alpha::new(15)),
                    caster: ids::SHADOW,
                })
            },
        );
        clean_up(self.unchecked());
        result
    }
}

impl<'a, S: Sink> Shadows<'_, 'a, S> {
    /// Sets the colour and opacity of later shadows. An alpha of 31 counts as 30.
    #[inline]
    pub fn set_paint(&mut self, paint: impl Into<Paint>) {
        let paint = paint.into();
        self.paint = Paint::new(paint.color(), paint.alpha().min(Alpha::new(30)));
    }

    /// Spares opaque polygons with this ID from later columns and volumes, so that an object does
    /// not shade itself. At first it is 8.
    ///
    /// # Panics
    ///
    /// If `id` is 0, which the hardware keeps for a volume's mask.
    #[inline]
    #[track_caller]
    pub fn set_caster(&mut self, id: PolygonId) {
        assert!(
            id != PolygonId::ZERO,
            "a shadow's caster cannot have the polygon ID 0"
        );
        self.caster = id;
    }

    /// Draws a flat disc of five polygons on the ground at `center`. `normal` is the ground's, of
    /// length 1.
    ///
    /// The disc is raised by about a pixel, so that it does not flicker against the ground. It
    /// overhangs a ledge; a [`column`](Self::column) does not.
    pub fn blob(&mut self, center: Vec3, normal: Vec3, radius: Fixed) {
        let lift = self.pixel_at(center) * Fixed::new(1.5);
        let center = center + normal * lift;
        if radius <= Fixed::ZERO || !self.shows(&RangeCube::around(center, Vec3::splat(radius))) {
            return;
        }
        let [across, along] = match normal.cross(Vec3::Z).checked_normalize() {
            _ if normal == Vec3::Y => [Vec3::X, Vec3::Z],
            Some(across) => [across, across.cross(normal)],
            None => [Vec3::X, Vec3::X.cross(normal)],
        };
        self.place([across * radius, normal, along * radius], center);
        let id = ids::next_for_effect(&mut self.frame.layers);
        draw_cap(self.frame, attr(self.paint).with_id(id), &DISC, false);
    }

    /// Shades whatever is in an upright column that reaches `depth` down from `top`. Unlike a
    /// [`blob`](Self::blob), it follows steps and slopes. It takes up to 14 polygons.
    #[doc(alias = "drop_shadow")]
    pub fn column(&mut self, top: Vec3, radius: Fixed, depth: Fixed) {
        let corner = |side: Fixed, down: Fixed| top + Vec3::new(side, -down, side);
        let bounds = RangeCube::new(corner(radius, Fixed::ZERO), corner(-radius, depth));
        if radius <= Fixed::ZERO || depth <= Fixed::ZERO || !self.shows(&bounds) {
            return;
        }
        self.place(Mat3::from_scale(Vec3::new(radius, depth, radius)).rows, top);
        self.draw_twice(|frame, attr| {
            let [upper, lower] = &COLUMN;
            draw_cap(frame, attr, upper, false);
            draw_cap(frame, attr, lower, true);
            frame.quad_strip(attr, [upper[0], lower[0], upper[1], lower[1]], |strip| {
                for side in 2..=upper.len() {
                    strip.push([upper[side % upper.len()], lower[side % upper.len()]]);
                }
            });
        });
    }

    /// Shades whatever is inside a shape of your own, which lies within the box `bounds`.
    ///
    /// `shape` is called twice, for the hardware's mask and for the shadow. It must draw the same
    /// closed, convex surface each time, facing outwards and with the attributes that it is given.
    /// No shadow shows while the camera is inside the shape.
    #[doc(alias("POLY_SHADOW", "stencil"))]
    pub fn volume(
        &mut self,
        bounds: &RangeCube,
        shape: impl FnMut(&mut Frame<'a, S>, PolygonAttr),
    ) {
        if self.shows(bounds) {
            self.frame.set_view(&self.camera.view);
            self.draw_twice(shape);
        }
    }

    fn draw_twice(&mut self, mut shape: impl FnMut(&mut Frame<'a, S>, PolygonAttr)) {
        // The mask marks what is before the far side, and the near side shades what it then covers.
        for (faces, id) in [(Faces::Back, PolygonId::ZERO), (Faces::Front, self.caster)] {
            self.set_state();
            let attr = attr(self.paint).with_mode(PolygonMode::Shadow);
            shape(self.frame, attr.with_faces(faces).with_id(id));
        }
        self.frame.layers.effect_ids |= 1 << self.caster.get();
    }

    fn shows(&self, bounds: &RangeCube) -> bool {
        !self.paint.is_invisible() && self.view.is_visible(bounds)
    }

    fn place(&mut self, [x, y, z]: [Vec3; 3], origin: Vec3) {
        let model = Mat4x3 {
            rows: [x, y, z, origin],
        };
        self.frame.set_view(&model.then(&self.camera.view));
        self.set_state();
    }

    fn set_state(&mut self) {
        self.frame.clear_texture();
        self.frame.set_color(self.paint.color());
    }

    /// The height of a pixel at `point`, in the world's units.
    fn pixel_at(&self, point: Vec3) -> Fixed {
        let [_, y, z, origin] = &self.camera.projection.rows;
        let w = self.camera.view.transform_point(point).z * z.w + origin.w;
        let half_screen = w.checked_div(y.y).unwrap_or(Fixed::ZERO);
        half_screen.abs() * Fixed::new(1.0 / 96.0)
    }
}

/// A translucent pixel without fog would take the fog off the ground under it.
fn attr(paint: Paint) -> PolygonAttr {
    PolygonAttr::OPAQUE.with_alpha(paint.alpha()).with_fog(true)
}

/// Fills a ring with a strip of quads, which face up unless `is_reversed`.
fn draw_cap(frame: &mut Frame<impl Sink>, attr: PolygonAttr, ring: &[Position], is_reversed: bool) {
    let rung = |index: usize| {
        let (left, right) = (ring[ring.len() - 1 - index], ring[index]);
        if is_reversed {
            [right, left]
        } else {
            [left, right]
        }
    };
    let ([a, b], [c, d]) = (rung(0), rung(1));
    frame.quad_strip(attr, [a, b, c, d], |strip| {
        (2..ring.len() / 2).for_each(|index| strip.push(rung(index)));
    });
}
