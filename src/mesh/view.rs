//! A camera prepared once for many meshes.

use super::ending::reset_state;
use super::{Detail, Mesh, MeshData};
use crate::cull::ViewVolume;
use crate::gx::{Frame, PolygonAttr, SCREEN_HEIGHT, Sink};
use crate::math::{Camera, Fixed, Transform, Vec3};

/// What all the meshes of a frame share: the camera, its view volume (frustum), and how much
/// detail is wanted. Make one whenever the camera moves, and pass it to [`Mesh::draw_in`].
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct View {
    camera: Camera,
    volume: ViewVolume,
    /// A point's w is its dot product with the first, plus the second.
    depth: (Vec3, Fixed),
    /// The pixels that one unit covers where w is 1.
    focal_length: Fixed,
    tolerance: Fixed,
}

impl View {
    /// The view of `camera`, which must be the one that the frame is given.
    pub fn new(camera: &Camera) -> Self {
        let [x, y, z, origin] = camera
            .view
            .then_project(&camera.projection)
            .rows
            .map(|row| row.w);
        Self {
            camera: *camera,
            volume: ViewVolume::from_camera(camera),
            depth: (Vec3::new(x, y, z), origin),
            focal_length: camera.projection.rows[1].y.abs() * (SCREEN_HEIGHT as i32 / 2),
            tolerance: Fixed::ONE,
        }
    }

    /// Sets how large the error of a level of detail may be on the screen. The default is one
    /// pixel. More draws fewer polygons, and 0 always draws the full mesh.
    #[inline]
    #[must_use]
    pub const fn with_tolerance(mut self, pixels: Fixed) -> Self {
        self.tolerance = pixels;
        self
    }

    /// The camera that the view was made from.
    #[inline]
    pub const fn camera(&self) -> &Camera {
        &self.camera
    }

    /// The view volume in the world, for culling other things.
    #[inline]
    pub const fn volume(&self) -> &ViewVolume {
        &self.volume
    }

    /// The error in a model's own units that comes to the tolerance, at its nearest point.
    pub(super) fn allowed_error(&self, data: &MeshData, transform: &Transform) -> Fixed {
        let Vec3 { x, y, z } = transform.scale;
        let scale = x.abs().max(y.abs()).max(z.abs());
        let cube = data.range_cube_at(transform);
        let (gradient, (low, high)) = (self.depth.0.to_bits(), cube.to_bits());
        let nearest = |axis: usize| {
            let end = if gradient[axis] < 0 { high } else { low };
            (i64::from(gradient[axis]) * i64::from(end[axis])) >> Fixed::FRACTION_BITS
        };
        let w =
            (nearest(0) + nearest(1) + nearest(2) + self.depth.1.wide()).clamp(0, i32::MAX.into());
        let pixels_per_unit =
            ((self.focal_length.wide() * scale.wide()) >> Fixed::FRACTION_BITS).max(1);
        let bits = crate::math::divider::div64(w * self.tolerance.wide().max(0), pixels_per_unit);
        Fixed::checked_from_wide(bits).unwrap_or(Fixed::MAX)
    }
}

impl Mesh<'_> {
    /// Draws the full mesh at `transform`, lit by the first light. A mesh that is out of view
    /// costs much less than it does in [`draw`](Self::draw).
    ///
    /// Afterwards the frame has no texture, and a white colour and material, whatever was culled.
    /// Inside a scope such as [`Frame::with_transform`], the mesh is placed in that scope's space
    /// and is not culled.
    #[inline]
    pub fn draw_in(&self, frame: &mut Frame<impl Sink>, view: &View, transform: &Transform) {
        self.draw_chosen(frame, PolygonAttr::LIT, view, transform, || 0);
    }

    /// Like [`draw_in`](Self::draw_in), at the level of detail that suits the mesh's size on the
    /// screen. Each object keeps a [`Detail`] of its own from frame to frame.
    #[inline]
    #[doc(alias = "LOD")]
    pub fn draw_detailed(
        &self,
        frame: &mut Frame<impl Sink>,
        view: &View,
        transform: &Transform,
        detail: &mut Detail,
    ) {
        self.draw_chosen(frame, PolygonAttr::LIT, view, transform, || {
            detail.choose(&self.data, view, transform)
        });
    }

    /// Like [`draw_in`](Self::draw_in), with other attributes, as in [`draw_with`](Self::draw_with),
    /// and at a given level of detail. A level past the last is the last.
    #[inline]
    pub fn draw_level(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        view: &View,
        transform: &Transform,
        level: usize,
    ) {
        self.draw_chosen(frame, attr, view, transform, || level);
    }

    #[inline]
    fn draw_chosen(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        view: &View,
        transform: &Transform,
        level: impl FnOnce() -> usize,
    ) {
        if frame.stack_level() > 0 || self.bounds.is_visible(&view.volume, transform) {
            self.send_level(frame, attr, view, transform, level());
        }
        reset_state(frame, attr);
    }

    /// Out of line, so that the test before it stays small.
    #[inline(never)]
    fn send_level(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        view: &View,
        transform: &Transform,
        level: usize,
    ) {
        let Some(level) = self.data.level(level.min(self.data.level_count() - 1)) else {
            return;
        };
        if frame.stack_level() > 0 {
            self.draw_whole(frame, &level, attr, transform);
        } else {
            self.draw_visible(frame, &level, attr, &view.camera, transform, |_, _| {});
        }
    }
}
