//! A level from one camera: what is hidden, and the calls that draw.

use core::fmt;

use super::painter::Painter;
use super::sight::Sight;
use super::tables::Tables;
use super::{DrawOptions, Drawn, Level, draw};
use crate::cull::RangeCube;
use crate::gx::{Alpha, Faces, Frame, Gpu, MatrixSlot};
use crate::math::Camera;
use crate::mesh;

/// A level as one camera sees it. It knows what the level's walls hide.
///
/// It takes under 3 KiB, so keep it on the stack for the frame, and do not move it about.
///
/// ```
/// # use nds_gx::{level::Level, prelude::*};
/// fn draw(frame: &mut Frame<impl Gpu>, level: &Level, camera: &Camera, chest: &Mesh) {
///     frame.set_camera(camera);
///     let view = level.view(camera);
///     view.draw_mesh(frame, chest, &Transform::at(vec3!(4, 0, 9)));
///     view.draw_level(frame);
/// }
/// ```
#[doc(alias("occlusion", "PVS"))]
pub struct View<'l> {
    sight: Sight<'l>,
    pub(super) options: DrawOptions,
}

impl Level<'_> {
    /// Draws the level, lit by the first light, in the RAM that the frame has left.
    ///
    /// This is [`view`](Self::view) and [`View::draw_level`].
    #[inline]
    pub fn draw(&self, frame: &mut Frame<impl Gpu>, camera: &Camera) -> Drawn {
        self.draw_with(frame, camera, DrawOptions::new())
    }

    /// Like [`draw`](Self::draw), with other attributes or a reserve.
    #[inline]
    pub fn draw_with(
        &self,
        frame: &mut Frame<impl Gpu>,
        camera: &Camera,
        options: DrawOptions,
    ) -> Drawn {
        self.view_with(camera, options).draw_level(frame)
    }

    /// Finds what the level hides from `camera`.
    #[inline(always)]
    pub fn view(&self, camera: &Camera) -> View<'_> {
        self.view_with(camera, DrawOptions::new())
    }

    /// Like [`view`](Self::view), with other attributes or a reserve.
    // Inlined, it would leave a second copy of the view on the caller's stack.
    #[inline(never)]
    pub fn view_with(&self, camera: &Camera, options: DrawOptions) -> View<'_> {
        let mut view = View {
            sight: Sight::new(self, camera),
            options,
        };
        let is_solid = options.attr.alpha() == Alpha::OPAQUE
            && matches!(options.attr.faces(), Faces::Front | Faces::Both);
        if options.occlusion && is_solid {
            view.sight.find_occluders((options.ticks / 3) as i32);
        }
        view
    }
}

impl View<'_> {
    /// Whether anything in `cube` may show: it is in view, and the level does not hide all of it.
    #[inline]
    #[doc(alias("is_hidden", "is_occluded"))]
    pub fn is_visible(&self, cube: &RangeCube) -> bool {
        self.sight.is_visible(cube)
    }

    /// The same camera, for drawing [meshes](mesh::Mesh::draw_level) in ways of your own.
    #[inline]
    pub const fn meshes(&self) -> &mesh::View {
        &self.sight.meshes
    }

    /// Draws the level in the RAM that the frame has left, less any
    /// [reserve](DrawOptions::with_reserve). It never overflows the RAM.
    ///
    /// The level is placed from the camera, not from any open [`Frame::with_transform`]. The frame
    /// is left with the camera's projection, and with some material and texture of the level's.
    pub fn draw_level(&self, frame: &mut Frame<impl Gpu>) -> Drawn {
        let tables = Tables::new(self.sight.level);
        frame.check_stack_room(2);
        let drawn = frame.scope(
            |_| {},
            |frame| {
                let slot = MatrixSlot::new(frame.stack_level());
                let mut painter =
                    Painter::begin(frame.unchecked(), slot, &self.sight, &tables, &self.options);
                let drawn = if self.options.full_detail {
                    draw::in_full(&mut painter, &self.sight, &tables)
                } else {
                    draw::within_budget(&mut painter, &self.sight, &tables, &self.options)
                };
                painter.end(self.meshes().camera());
                drawn
            },
        );
        Drawn {
            occluders: self.sight.effort.occluders,
            ..drawn
        }
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View")
            .field("camera", self.meshes().camera())
            .field("occluders", &self.sight.effort.occluders)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for View<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "View {{ occluders: {}, .. }}",
            self.sight.effort.occluders
        );
    }
}
