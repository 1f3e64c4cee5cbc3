//! Draws a mesh, without the clusters that the hardware would drop anyway.

use super::layout::Span;
use super::placement::Placement;
use super::runs::ListView;
use super::{Mesh, MeshData, Part};
use crate::gx::{BalancedList, Commands, Faces, Frame, PolygonAttr, Sink, TextureBinding};
use crate::math::{Camera, Transform};

impl Mesh<'_> {
    /// Draws the mesh at `transform` in the world of `camera`, lit by the first light.
    ///
    /// Clusters that are out of view or face away are not sent. That never changes the picture:
    /// even with the mesh out of view, the frame keeps the last part's material and texture, and
    /// the last vertex's colour.
    ///
    /// `camera` is the one that the frame was last given. The mesh is placed from its view, not
    /// from any open [`Frame::with_transform`], and the reference reports such a scope.
    /// [`draw_in`](Self::draw_in) obeys scopes, and is faster for many meshes.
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
        frame.note_placed_from(&camera.view);
        if self.bounds.is_clearly_outside(camera, transform) {
            return self.send_ending(frame, attr, camera, transform);
        }
        let sent = self.draw_visible(frame, &self.data, attr, camera, transform, |_, _| {});
        if !(sent.has_last_cluster && self.ending.is_in_last_cluster) {
            self.send_ending(frame, attr, camera, transform);
        }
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
        self.draw_whole(frame, &self.data, attr, transform);
    }

    /// Sends all of `level`, which is one of this mesh's.
    #[inline]
    pub(super) fn draw_whole(
        &self,
        frame: &mut Frame<impl Sink>,
        level: &MeshData,
        attr: PolygonAttr,
        transform: &Transform,
    ) {
        frame.with_transform(&level.list_transform(transform), |frame| {
            for part in level.parts() {
                self.begin_part(frame, &part, part.attr(attr));
                send(frame, part.list(), || ());
                frame.unchecked().end();
            }
        });
    }

    /// Sends the clusters of `level` that can be seen. `adjust` runs before each part's lists.
    #[inline]
    pub(crate) fn draw_visible<S: Sink>(
        &self,
        frame: &mut Frame<S>,
        level: &MeshData,
        attr: PolygonAttr,
        camera: &Camera,
        transform: &Transform,
        mut adjust: impl FnMut(&mut Frame<S>, &Part),
    ) -> Sent {
        let placement = Placement::new(level, camera, transform);
        let view = ListView::new(placement.clip_matrix(camera), &level.list_cube());
        let mut last_run = None;
        if view.shows_mesh() {
            placement.enter(frame, |frame| {
                for part in level.parts() {
                    let attr = part.attr(attr);
                    let mut runs = view.runs(part.records(), attr.faces() == Faces::Front);
                    let Some(mut run) = runs.next() else { continue };
                    self.begin_part(frame, &part, attr);
                    adjust(frame, &part);
                    // Each run is found while DMA sends the one before.
                    while let Some(next) = send(frame, level.list(run), || runs.next()) {
                        run = next;
                    }
                    frame.unchecked().end();
                    last_run = Some(run);
                }
            });
        }
        Sent {
            has_last_cluster: last_run.is_some_and(|run: Span| run.end == level.commands_end()),
        }
    }

    /// Leaves the state that sending the whole mesh would.
    fn send_ending(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        camera: &Camera,
        transform: &Transform,
    ) {
        let Some(part) = self.data.parts().next_back() else {
            return;
        };
        self.begin_part(frame, &part, part.attr(attr));
        if !self.ending.is_lit() {
            return self.ending.send(frame.unchecked());
        }
        let turn = |sink: &mut _| {
            Commands::load_4x3(sink, &camera.view);
            Commands::multiply_3x3(sink, &transform.rotation);
        };
        frame.scope(turn, |frame| self.ending.send(frame.unchecked()));
    }

    /// Sets the attributes, the material and the texture that a part is drawn with.
    pub(crate) fn begin_part(&self, frame: &mut Frame<impl Sink>, part: &Part, attr: PolygonAttr) {
        frame.set_polygon_attr(attr);
        frame.set_material(part.material());
        match self.binding(part) {
            Some(binding) => frame.set_texture(binding),
            None => frame.clear_texture(),
        }
    }

    /// A part's texture, with its wrapping.
    #[inline]
    pub(crate) fn binding(&self, part: &Part) -> Option<TextureBinding> {
        let binding = TextureBinding::from(self.textures().get(part.texture()?)?);
        let [across, down] = part.wrap();
        let params = binding.params.with_wrap(across, down);
        Some(TextureBinding::new(params, binding.palette))
    }
}

/// What a culled draw has sent.
pub(crate) struct Sent {
    has_last_cluster: bool,
}

/// Sends `list` and runs `work`: both at once, if the list is long enough for DMA to pay.
#[inline]
pub(crate) fn send<R>(
    frame: &mut Frame<impl Sink>,
    list: BalancedList,
    work: impl FnOnce() -> R,
) -> R {
    const DMA_WORDS: usize = 128;
    if list.list().word_count() >= DMA_WORDS {
        return frame.call_during(list, work);
    }
    frame.call(list);
    work()
}
