//! Draws a mesh, without the clusters that the hardware would drop anyway.

use super::runs::{Runs, View};
use super::{Mesh, Part};
use crate::gx::{BalancedList, Commands, Faces, Frame, PolygonAttr, Sink, TextureBinding};
use crate::math::{Camera, Mat4x3, Transform};

impl Mesh<'_> {
    /// Draws the mesh at `transform` in the world of `camera`, lit by the first light.
    ///
    /// Clusters that are out of view or face away are not sent. That never changes the picture.
    ///
    /// `camera` is the one that the frame was last given. The mesh is placed from its view, not
    /// from any open [`Frame::with_transform`]. The frame keeps the last part's material and
    /// texture.
    #[inline]
    pub fn draw(&self, frame: &mut Frame<impl Sink>, camera: &Camera, transform: &Transform) {
        self.draw_with(frame, PolygonAttr::LIT, camera, transform);
    }

    /// Like [`draw`](Self::draw), with other lights, fog, an ID, or an alpha to fade by.
    /// [`Part::attr`] says how each material alters `attr`.
    pub fn draw_with(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        camera: &Camera,
        transform: &Transform,
    ) {
        // The hardware is given this very product, so the culler sees the matrix that it has.
        let transform = self.data.list_transform(transform);
        let unscaled = transform.unscaled().then(&camera.view);
        let ([x, y, z, origin], scale) = (unscaled.rows, transform.scale);
        let scaled = Mat4x3 {
            rows: [x * scale.x, y * scale.y, z * scale.z, origin],
        };
        let view = View::new(
            scaled.then_project(&camera.projection),
            &self.data.list_cube(),
        );
        if !view.shows_mesh() {
            return;
        }
        let place = |sink: &mut _| {
            Commands::load_4x3(sink, &unscaled);
            Commands::scale(sink, scale);
        };
        frame.scope(place, |frame| {
            for part in self.data.parts() {
                let attr = part.attr(attr);
                self.draw_runs(
                    frame,
                    &part,
                    attr,
                    view.runs(part.records(), attr.faces() == Faces::Front),
                );
            }
        });
    }

    /// Sends the whole mesh, at `transform` in the frame's current space.
    ///
    /// This takes the least of the CPU for a small mesh that a
    /// [`Hierarchy`](crate::cull::Hierarchy) has already found visible, and it nests in scopes.
    pub fn draw_unculled(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        transform: &Transform,
    ) {
        frame.with_transform(&self.data.list_transform(transform), |frame| {
            for part in self.data.parts() {
                self.begin_part(frame, &part, part.attr(attr));
                send(frame, part.list(), || ());
                frame.unchecked().end();
            }
        });
    }

    /// Finds each run while DMA sends the one before.
    fn draw_runs(
        &self,
        frame: &mut Frame<impl Sink>,
        part: &Part,
        attr: PolygonAttr,
        mut runs: Runs,
    ) {
        let Some(mut run) = runs.next() else { return };
        self.begin_part(frame, part, attr);
        while let Some(next) = send(frame, self.data.list(run), || runs.next()) {
            run = next;
        }
        frame.unchecked().end();
    }

    fn begin_part(&self, frame: &mut Frame<impl Sink>, part: &Part, attr: PolygonAttr) {
        frame.set_polygon_attr(attr);
        frame.set_material(part.material());
        match part.texture().and_then(|index| self.textures.get(index)) {
            Some(texture) => {
                let (binding, [across, down]) = (TextureBinding::from(texture), part.wrap());
                frame.set_texture(TextureBinding::new(
                    binding.params.with_wrap(across, down),
                    binding.palette,
                ));
            }
            None => frame.clear_texture(),
        }
    }
}

/// Sends `list` and runs `work`: both at once, if the list is long enough for DMA to pay.
#[inline]
fn send<R>(frame: &mut Frame<impl Sink>, list: BalancedList, work: impl FnOnce() -> R) -> R {
    const DMA_WORDS: usize = 128;
    if list.list().word_count() >= DMA_WORDS {
        return frame.call_during(list, work);
    }
    frame.call(list);
    work()
}
